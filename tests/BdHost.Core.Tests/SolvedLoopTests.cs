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

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-20, 1e-30)]
    [InlineData(1e15, 1e-9)]
    [InlineData(1e-9, 1e25)]
    public void Diodes_survive_jumps_in_their_supply_in_any_units(double volt, double ampere)
    {
        string parts = FormattableString.Invariant($"""
            {Solve}V, A = {volt}, {ampere}
            R = 1000 * V / A
            supply = V * PIECEWISE((0, 400), (1, 5), (1.5, -300), (2, 24), (2.5, 0), (3, 1e4))
            def diode():
                return FUNCTION(lambda v: 1e-14 * A * (np.exp(v / (0.025 * V)) - 1))
            watch(s=supply / V)

            """);
        static double Current(double v) => 1e-14 * (Math.Exp(v / 0.025) - 1);
        static void AssertBalanced(double supply, double drops) => Assert.Equal(supply, drops, 1e-10 * (1 + Math.Abs(supply)));

        // Which signal of a loop is the unknown depends on where the loop is entered.
        foreach (string watch in new[] { "watch(v=v / V, i=i / A)", "watch(i=i / A, v=v / V)" })
        {
            var one = Run($"{parts}i = diode()\nv = supply - R * i\ni[0] = v\n{watch}");
            Assert.All(one["s"].Zip(one["v"]), at => AssertBalanced(at.First, at.Second + 1000 * Current(at.Second)));
        }

        var two = Run(parts + """
            i, j = diode(), diode()
            u = supply - R * (i + j)
            w = u - R / 100 * j
            i[0], j[0] = u, w
            watch(u=u / V, w=w / V)
            """);
        Assert.All(two["s"].Zip(two["u"], two["w"]), at =>
        {
            Assert.Equal(at.First, at.Second + 1000 * (Current(at.Second) + Current(at.Third)), 1e-7 * (1 + Math.Abs(at.First)));
            Assert.Equal(at.Second, at.Third + 10 * Current(at.Third), 1e-7 * (1 + Math.Abs(at.First)));
        });
    }

    [Theory]
    [InlineData("1e-30 * np.cos(1e30 * u)", 0.7390851332151607e-30)]
    [InlineData("u - np.log(u - 5)", 6)]
    [InlineData("u - np.tanh(u - 700)", 700)]
    public void A_root_is_found_far_from_the_start_or_at_a_tiny_scale(string function, double root) =>
        Assert.Equal(1, Solution($"y = FUNCTION(lambda u: {function})\ny >> y")[0] / root, 1e-13);

    [Theory]
    [InlineData("u + 1e-3 / (u - 2)")]
    [InlineData("u + 1")]
    [InlineData("u + 2 + np.sin(u)")]
    [InlineData("1e-20 * (1 + 1e40 * u * u)")]
    public void A_loop_with_no_solution_is_an_error(string function) =>
        Assert.Contains("no solution", ErrorOf($"{Solve}y = FUNCTION(lambda u: {function})\ny >> y\nwatch(y=y)"));

    private static double[] Solution(string loop)
    {
        var results = Run($"{Solve}{loop}\nwatch(y=y)");
        return [.. results.Columns.Select(column => results[column][0])];
    }
}
