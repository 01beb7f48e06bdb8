using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class FunctionTests
{
    [Theory]
    [InlineData("CONSTANT([1, 2]) >> GAIN([3, 4])", 3.0, 8.0)]
    [InlineData("CONSTANT([1, 2]) >> GAIN(np.array([3, 4]))", 11.0)]
    [InlineData("CONSTANT([1, 2]) >> GAIN([[1, 2], [3, 4]])", 7.0, 10.0)]
    [InlineData("CONSTANT([1, 2]) >> GAIN([[1, 2], [3, 4]], premul=True)", 5.0, 11.0)]
    [InlineData("t >> SUM('-')", -1.0)]
    [InlineData("(4 * t) >> SUM('+', mode='cr')", 4 - Math.Tau)]
    [InlineData("(t * np.array([4, -1, 4])) >> SUM('+', mode='rCL')", 4.0, Math.Tau - 1, Math.Tau - 4)]
    [InlineData("(t * np.array([[4, 1], [4, -1]])) >> SUM('+', mode='cl')", 4 - Math.Tau, 1.0, Math.Tau - 4, 1.0)]
    [InlineData("(t * np.array([[1, 2], [4, 8]])) >> PROD('/')", 1.0, 0.5, 0.25, 0.125)]
    [InlineData("(t * np.array([[1, 2], [0, 4]])) >> PROD('/', matrix=True)", 1.0, -0.5, 0.0, 0.25)]
    [InlineData("CONSTANT([1, 2]) >> DEMUX(2) >> PROD('*/', matrix=True)", 0.5)]
    [InlineData("(t * np.array([2, 3])) >> POW(2)", 4.0, 9.0)]
    [InlineData("(t * np.array([[1, 1], [0, 1]])) >> POW(-5, matrix=True)", 1.0, -5.0, 0.0, 1.0)]
    [InlineData("(t * np.array([[5, 4], [4, 5]])) >> POW(0.5, matrix=True)", 2.0, 1.0, 1.0, 2.0)]
    [InlineData("(t * np.array([[4, 1], [0, 4]])) >> POW(1.5, matrix=True)", 8.0, 3.0, 0.0, 8.0)]
    [InlineData("(t * np.array([[0, -2], [2, 0]])) >> POW(-0.5, matrix=True)", 0.5, 0.5, -0.5, 0.5)]
    [InlineData("(t * np.array([-2, 0.5, 9])) >> CLIP(-1, [1, 1, 2])", -1.0, 0.5, 2.0)]
    [InlineData("t >> FUNCTION(lambda u, a, b=0: a * u + b, fargs=[2], fkwargs={'b': 5})", 7.0)]
    [InlineData("t >> FUNCTION(lambda u, a: a * u, args=[2], kwargs={})", 2.0)]
    [InlineData("t >> FUNCTION(lambda u: (u, 2 * u), nout=2) >> MUX(2)", 1.0, 2.0)]
    [InlineData("t >> FUNCTION([lambda u: -u, lambda u: u > 0]) >> MUX(2)", -1.0, 1.0)]
    [InlineData("t >> INTERPOLATE(x=[4, 0], y=[[8, 0], [0, 4]])", 2.0, 3.0)]
    [InlineData("t >> INTERPOLATE(xy=[(0, 1), (0.5, 2), (inf, 2)])", 2.0)]
    [InlineData("t >> INTERPOLATE([0, 1, 2], [5, 6, 7], kind='previous')", 6.0)]
    [InlineData("t >> INTERPOLATE([0, 1, 2], [5, 6, 7], kind='next')", 6.0)]
    [InlineData("t >> INTERPOLATE([0, 0.9, 2], [5, 6, 7], kind='next')", 7.0)]
    [InlineData("t >> INTERPOLATE([0, 2], [5, 6], kind='nearest')", 5.0)]
    [InlineData("t >> INTERPOLATE([0, 1.9], [5, 6], kind='nearest')", 6.0)]
    [InlineData("CONSTANT([[1, 2], [3, 4]]) >> MUX()", 1.0, 2.0, 3.0, 4.0)]
    [InlineData("(CONSTANT([[1, 2], [3, 4]]) >> DEMUX(2))[1]", 3.0, 4.0)]
    [InlineData("CONSTANT([1, 2]) >> DEMUX(2) >> DICT(['a', 'b']) >> ITEM('b')", 2.0)]
    [InlineData("CONSTANT([1, 2, 3]) >> INDEX(-1)", 3.0)]
    [InlineData("CONSTANT([1, 2, 3]) >> INDEX([2, 0])", 3.0, 1.0)]
    [InlineData("CONSTANT([1, 2, 3]) >> INDEX('::-2')", 3.0, 1.0)]
    [InlineData("CONSTANT([1, 2, 3]) >> INDEX(slice(1, None))", 2.0, 3.0)]
    [InlineData("t >> SUBSYSTEM(lambda: INPORT(1) >> GAIN(3) >> OUTPORT(1))", 3.0)]
    public void A_block_without_state_gives_its_value(string expression, params double[] expected) =>
        AssertNear(expected, ValueOf(expression));

    [Fact]
    public void A_table_of_time_is_integrated_across_its_corners() =>
        Watch("INTERPOLATE([0, 1, inf], [0, 2, 2], time=True) >> INTEGRATOR()")
            .Follows(t => t < 1 ? t * t : 2 * t - 1, tolerance: 1e-12);

    [Fact]
    public void The_jumps_of_a_staircase_table_are_located() =>
        Watch("TIME() >> INTERPOLATE(np.arange(6), np.arange(6), kind='zero') >> INTEGRATOR()")
            .Follows(StaircaseArea, tolerance: 1e-12);

    [Fact]
    public void A_function_that_ignores_an_input_has_no_feedthrough_from_it() => Run("""
        f = FUNCTION(lambda used, ignored: 2 * used, nin=2)
        f[0] = TIME()
        f[1] = f
        watch(y=f)
        """).Follows(t => 2 * t);

    [Fact]
    public void A_persistent_function_keeps_its_first_input_and_a_running_peak() => Run("""
        def track(u, memory):
            if "first" not in memory:
                memory["first"] = u
                memory["peak"] = [u, "kept"]
            memory["peak"][0] = max(memory["peak"][0], u)
            return u - memory["first"], memory["peak"][0]

        f = WAVEFORM("triangle", 0.25, offset=3) >> FUNCTION(track, nout=2, persistent=True)
        watch(y=f[0], peak=f[1])
        """).Follows(t => t < 1 ? t : t < 3 ? 2 - t : t - 4).Follows(t => 3 + Math.Min(t, 1), "peak");

    [Fact]
    public void A_persistent_list_that_grows_is_refused() => Assert.Contains("'history' cannot be compiled", ErrorOf("""
        def remember(u, memory):
            memory["history"] = memory.get("history", []) + [u]
            return u

        watch(y=TIME() >> FUNCTION(remember, persistent=True))
        """));

    internal static double StaircaseArea(double t) => Math.Floor(t) * (t - (Math.Floor(t) + 1) / 2);
}
