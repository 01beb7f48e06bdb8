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
    [InlineData("TRAJECTORY(file='absent.csv')", "no such file")]
    public void Mistakes_are_explained(string block, string cause) => Assert.Contains(cause, Script.Failure($"watch(y={block})"));

    [Theory]
    [InlineData("t,y\n0,-1.5\n2,1234.5\n")]
    [InlineData("T;y\n0;-1,5\n2;1234,5")]
    [InlineData("t;y\n0;-1.5\n2;1234.5")]
    [InlineData("time\ty\n0\t-1,5\n2\t1,2345E3\n")]
    [InlineData("  t    y\n  0  -1.5\n  2\t1234.5  \n")]
    [InlineData("\"Time (s)\", \"flow, in \"\"m3\"\"\"\n\"0\", \"-1,5\"\n\"2\", \"+1234,5\"\n")]
    [InlineData("Time series of a valve\n2024 run\n\nt,y,\n,,\n0,\u22121.5,\n\n2,1234.5,\n,,\n")]
    [InlineData("sep=;\nt;y\n0;-1,5\n2;1234,5\n")]
    [InlineData("# t y\n0 -1.5\n# a note\n2 1234.5\n")]
    [InlineData("t,y\n# time in seconds\n0,-1.5\n2,1234.5\n")]
    public void Files_read_alike_however_they_were_saved(string text) => Play(text).Follows("y", t => -1.5 + 618 * t);

    [Theory]
    [InlineData("", "log.csv: the file is empty")]
    [InlineData("0,1\n1,2\n", "log.csv:1: the numbers need a header")]
    [InlineData("y,t\n0,1\n", "log.csv:1: the numbers need a header")]
    [InlineData("t,y\n\n", "log.csv:1: there are no samples")]
    [InlineData("time [ms],y\n0,1\n", "log.csv:1: times must be in seconds")]
    [InlineData("t,a,b\n0,,1\n", "log.csv:2: the cell of column \"a\" is missing")]
    [InlineData("t,a,b\n0,1,2\n1,2", "log.csv:3: the cell of column \"b\" is missing; the file seems to be cut off")]
    [InlineData("t,y\n0,\"1", "log.csv:2: a quote is not closed")]
    [InlineData("t,y\n0,1,5\n", "log.csv:2: the row has 3 cells")]
    [InlineData("t,y\n0,1\n\n2,1\n1,1\n", "log.csv:5: times must ascend, but 1 follows 2")]
    [InlineData("t,y\n0,1\n0,2\n", "log.csv:3: times must ascend")]
    [InlineData("t,y\ns,m\n0,1\n", "log.csv:2: \"s\" in column \"t\" is not a number")]
    [InlineData("t,y\n#N/A,1\n1,2\n", "log.csv:2: \"#N/A\" in column \"t\" is not a number")]
    [InlineData("t,y\n0,NaN\n", "log.csv:2: \"NaN\" in column \"y\" is not a finite number")]
    [InlineData("t;y\n0;1.234,5\n", "separators of thousands")]
    [InlineData("t;y\n0,5;1\n1;1.234\n", "log.csv:3: \"1.234\" in column \"y\" has a point, but \"0,5\" on line 2 has a comma")]
    [InlineData("t;y\n0;999\n1;1.234\n", "log.csv:3: the mark in \"1.234\" could set off decimals or thousands")]
    [InlineData("t\ty\n0\t1,234\n", "log.csv:2: the mark in \"1,234\"")]
    public void Faulty_files_are_refused_with_line_and_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<ModelException>(() => Play(text)).Message);

    [Fact]
    public void Naming_the_decimal_mark_settles_a_doubt() => Play("t\ty\n0\t1,234\n", ",").Follows("y", _ => 1.234);

    private static Results Play(string text, string? decimalMark = null)
    {
        var diagram = new Diagram(Script.Catalog) { Experiment = new Experiment { EndTime = 2, OutputInterval = 0.5 } };
        diagram.Watch("y", diagram.Add(new Trajectory { File = new TextFile("log.csv", text), DecimalMark = decimalMark }));
        return diagram.Compile().Run();
    }
}
