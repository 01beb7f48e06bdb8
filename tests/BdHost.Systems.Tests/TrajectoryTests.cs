using BdHost.Blocks.Systems;

namespace BdHost.Systems.Tests;

public class TrajectoryTests
{
    [Fact]
    public void Each_kind_fills_the_gaps_and_holds_the_ends()
    {
        Results results = Script.Run("""
            t = np.array([0.25, 0.5, 1, 1.125, 1.75])
            watch(cubic=TRAJECTORY(t, t ** 3), linear=TRAJECTORY([0.5, 1.5], [[0, 1], [2, 0]], "linear"),
                  previous=TRAJECTORY([0.5, 1], [3, 4], kind="previous"))
            """);
        results.Follows("cubic", t => Math.Pow(Math.Clamp(t, 0.25, 1.75), 3), 1e-13);
        results.Follows("linear[1]", t => Math.Clamp(1.5 - t, 0, 1), 1e-13);
        results.Follows("previous", t => t < 1 ? 3 : 4, 0);
    }

    [Fact]
    public void A_narrow_spike_is_not_stepped_over() => Script
        .Run("watch(y=TRAJECTORY([0, 1.3, 1.3001, 1.3002], [0, 0, 1e4, 0], 'linear') >> INTEGRATOR())")
        .Follows("y", t => t < 1.3 ? 0 : 1);

    [Fact]
    public void Matrices_are_played_back_from_a_list_or_by_a_layout()
    {
        Results results = Script.Run("""
            watch(M=TRAJECTORY([0, 2], [np.zeros((2, 3)), np.arange(6).reshape(2, 3)]),
                  S=TRAJECTORY([0, 2], [[0, 0, 0], [2, 4, 6]], layout=[[0, 1], [1, 2]]))
            """);
        results.Follows("M[1][0]", t => 1.5 * t);
        results.Follows("S[1][0]", t => 2 * t);
        results.Follows("S[1][1]", t => 3 * t);
    }

    [Fact]
    public void A_long_log_is_played_back()
    {
        double[] times = [.. Enumerable.Range(0, 200_001).Select(i => i * 1e-5)];
        var diagram = new Diagram(Script.Catalog) { Experiment = new Experiment { EndTime = 2, OutputInterval = 0.0123457 } };
        diagram.Watch("y", diagram.Add(new Trajectory { Times = times, Values = Array.ConvertAll(times, Math.Sin) }));
        diagram.Compile().Run().Follows("y", Math.Sin, 1e-12);
    }

    [Theory]
    [InlineData("TRAJECTORY([0, 1])", "either t and values")]
    [InlineData("TRAJECTORY([0, 1], [1, 2, 3])", "2 samples")]
    [InlineData("TRAJECTORY([1, 0], [1, 2])", "ascending")]
    [InlineData("TRAJECTORY([0, 1], [np.eye(2), np.eye(3)])", "sample 1 is a 3x3 matrix")]
    [InlineData("TRAJECTORY([0, 1], [1, 2], layout=[0, 1])", "layout names column 1")]
    [InlineData("TRAJECTORY([0, 1, 1, 1], [1, 2, 3, 4])", "three different samples are at 1")]
    [InlineData("TRAJECTORY([0, 1], [1, 2], unit='ms')", "either t and values")]
    [InlineData("TRAJECTORY('absent.csv')", "no such file")]
    [InlineData("TRAJECTORY(file='absent.csv')", "no such file")]
    public void Mistakes_are_explained(string block, string cause) => Assert.Contains(cause, Script.Failure($"watch(y={block})"));

    [Theory]
    [InlineData("TRAJECTORY([0, 0.5, 1, 1, 1.5, 1.5, 2], [0, 0.5, 1, 3, 2.5, 2.5, 2], 'linear')")]
    [InlineData("TRAJECTORY([0, 0.5, 1, 1, 1.2, 1.5, 2], [0, 0.5, 1, 3, 2.8, 2.5, 2])")]
    [InlineData("TRAJECTORY([5, 6, 6, 7], [0, 1, 3, 2], 'pchip', start=0)")]
    [InlineData("INTERPOLATE([0, 1, 1, 2], [0, 1, 3, 2], time=True)")]
    [InlineData("INTERPOLATE([3, 1, 1, 0], [1, 3, 1, 0], time=True, kind='cubic')")]
    public void Two_samples_at_one_time_are_a_jump(string block)
    {
        Results results = Script.Run($"u = {block}\nwatch(u=u, area=u >> INTEGRATOR())");
        results.Follows("u", t => t < 1 ? t : 4 - t, 1e-13);
        results.Follows("area", t => t < 1 ? t * t / 2 : 4 * t - t * t / 2 - 3, 1e-13);
    }

    [Fact]
    public void A_jump_in_a_table_of_a_signal_is_located() => Script
        .Run("watch(y=TIME() >> INTERPOLATE([0, 0.3, 0.3, 3], [0, 0, 1, 1]) >> INTEGRATOR())")
        .Follows("y", t => Math.Max(0, t - 0.3), 1e-12);

    [Fact]
    public void A_staircase_takes_the_later_of_two_samples() => Script
        .Run("watch(y=TRAJECTORY([0, 0, 1, 1, 2], [9, 1, 7, 3, 3], 'previous') >> INTEGRATOR())")
        .Follows("y", t => t < 1 ? t : 3 * t - 2, 1e-13);

    // The values are those of SciPy's PchipInterpolator.
    [Fact]
    public void Pchip_agrees_with_SciPy() =>
        Signal.From(
            Script.Run("watch(y=TRAJECTORY([0, 0.4, 0.7, 1.6, 2], [0, 1, 4, 3, 8], 'pchip'))", interval: 0.3)["y"].ToArray())
            .IsNear(new double[] { 0, 0.6121323529412, 3.313725490196, 3.873799725652, 3.417009602195, 3.034293552812,
                4.665598290598 });

    [Fact]
    public void A_spline_that_swings_far_beyond_its_samples_is_warned_of()
    {
        Diagnostic warning = Assert.Single(Script.Compile("watch(y=TRAJECTORY([0, 5, 5.01, 10], [0, 0, 10, 10]))").Warnings);
        Assert.Contains("between 0 and 10, but the cubic spline through them swings from -192", warning.Message);
        Assert.Empty(Script.Compile("watch(y=TRAJECTORY([0, 5, 5.01, 10], [0, 0, 10, 10], 'pchip'))").Warnings);
        Assert.Empty(Script.Compile("watch(y=TRAJECTORY(range(8), [0, 0, 0, 0, 10, 10, 10, 10]))").Warnings);
    }

    [Theory]
    [InlineData("[1e9, 2e9]", 1)]
    [InlineData("[-2, 0]", 1)]
    [InlineData("[1, 9]", 0)]
    [InlineData("[1e9, 2e9], start=0", 0)]
    public void Samples_outside_the_run_are_warned_of(string times, int expected)
    {
        List<Diagnostic> warnings = [];
        Script.Compile($"watch(y=TRAJECTORY(values=[1, 2], t={times}))").Run(new RunOptions { Warn = warnings.Add });
        Assert.Equal(expected, warnings.Count(warning => warning.Message.Contains("outside the run")));
    }

    [Fact]
    public void Each_column_passes_through_the_samples_that_it_has()
    {
        var diagram = new Diagram(Script.Catalog) { Experiment = new Experiment { EndTime = 2, OutputInterval = 0.25 } };
        var file = new TextFile("log.csv", "t,a,b\n0,0,\n0,,4\n0.5,NaN,3\n1,1,\n2,0,0\n");
        diagram.Watch(
            "y", diagram.Add(new Trajectory { File = file, Kind = TrajectoryKind.Linear, Missing = MissingCells.Skip }));
        Results results = diagram.Compile().Run();
        results.Follows("y[0]", t => 1 - Math.Abs(t - 1));
        results.Follows("y[1]", t => 4 - 2 * t);
    }
}
