using BdHost.Kernel;
using static System.Math;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class LookupTests
{
    [Theory]
    [InlineData("CONSTANT([-1, 0.5, 2, 3, 5]) >> LOOKUP([0, 1, 3], [1, 3, 2])", new[] { 1, 2, 2.5, 2, 2 })]
    [InlineData("CONSTANT([-1, 0.5, 2, 3, 5]) >> LOOKUP([3, 1, 0], [2, 3, 1])", new[] { 1, 2, 2.5, 2, 2 })]
    [InlineData("CONSTANT([-1, 5]) >> LOOKUP(np.array([0, 1, 3]), [1, 3, 2], outside='extrapolate')", new[] { -1.0, 1 })]
    [InlineData("t >> LOOKUP([0, 4], [[0, 8], [4, 0]], outside='error')", new[] { 1.0, 6 })]
    public void A_table_of_one_input_is_a_polyline(string expression, double[] expected) =>
        AssertNear(expected, ValueOf(expression));

    [Fact]
    public void A_bilinear_function_is_reproduced_and_extrapolated() => Run("""
        a, b = [0, 1, 3], [2, 1, 0.5]
        table = LOOKUP([a, b], [[1 + x + 2 * y + x * y for y in b] for x in a], outside="extrapolate")
        table[0] = TIME()
        table[1] = 3 - TIME()
        watch(y=table)
        """).Follows(t => 1 + t + 2 * (3 - t) + t * (3 - t));

    [Fact]
    public void A_narrow_peak_is_not_stepped_over() =>
        Watch("TIME() >> LOOKUP([1, 1.0001, 1.0002], [0, 1e4, 0]) >> INTEGRATOR()").Follows(t => t > 1 ? 1 : 0);

    [Fact]
    public void A_param_among_the_values_changes_without_a_new_compile() =>
        Compile("k = param(1)\nwatch(y=TIME() >> LOOKUP([0, 1, 2], [0, k, 0]))")
            .Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["k"] = 3 } })
            .Follows(t => 3 * Max(0, 1 - Abs(t - 1)));

    [Theory]
    [InlineData("LOOKUP([0, 2.5], [1, 2], outside='error')", "t = 2.5", "outside the table, which runs from 0 to 2.5")]
    [InlineData("LOOKUP([0, 2, 1], [1, 2, 3])", "LOOKUP", "ascend or descend")]
    [InlineData("LOOKUP([0, 1], [1, 2, 3])", "LOOKUP", "each of the 2 points")]
    [InlineData("LOOKUP([[0, 1, 2], [0, 1]], [[1, 2, 3], [4, 5, 6]])", "LOOKUP", "3 rows of 2")]
    public void A_fault_is_explained(string block, string where, string cause)
    {
        string message = ErrorOf($"watch(y=TIME() >> {block})");
        Assert.Contains(where, message);
        Assert.Contains(cause, message);
    }
}
