using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class SolvedLoopTests
{
    private const string Solve = "experiment(algebraic_loops='solve')\n";

    [Theory]
    [InlineData("[1, 2]", new[] { 1.0 / 6, 2.0 / 3 })]
    [InlineData("[[1], [2]]", new[] { 1.0 / 6, 2.0 / 3 })]
    [InlineData("[[1, 0], [0, 1]]", new[] { 0.5, -1.0 / 6, 0, 1.0 / 3 })]
    public void A_loop_through_a_gain_matrix_has_the_shape_of_its_input(string demand, double[] expected) =>
        AssertNear(
            expected,
            Solution($"y = SUM('+-')\ny[0] = CONSTANT(np.array({demand}))\ny[1] = np.array([[1, 1], [0, 2]]) * y"));

    [Fact]
    public void A_long_vector_is_found_where_a_scalar_does_not_fit() =>
        AssertNear(
            [.. Enumerable.Repeat(0.5, 30)],
            Solution("y = SUM('+-')\ny[0] = CONSTANT(np.ones(30))\ny[1] = y >> FUNCTION(lambda u: np.eye(30) @ u)"));

    [Theory]
    [InlineData("u")]
    [InlineData("u + 1e-200")]
    public void An_infinite_slope_at_the_start_is_not_taken_for_a_solution(string radicand) =>
        AssertNear([1], Solution($"y = FUNCTION(lambda u: 2 - np.sqrt({radicand}))\ny >> y"));

    private static double[] Solution(string loop)
    {
        var results = Run($"{Solve}{loop}\nwatch(y=y)");
        return [.. results.Columns.Select(column => results[column][0])];
    }
}
