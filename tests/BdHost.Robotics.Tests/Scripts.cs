using BdHost.Blocks.Core;
using BdHost.Language;

namespace BdHost.Robotics.Tests;

internal static class Scripts
{
    private static readonly Catalog s_catalog =
        new(new CorePlugin(), new SpatialPlugin(), new RoboticsPlugin(), new VisionPlugin());

    public static string Examples { get; } = Path.Combine(AppContext.BaseDirectory, "examples");

    public static Diagram Load(string script) =>
        new ModelLoader(s_catalog).LoadScript(script, Path.Combine(Examples, "script.bds"));

    public static Results Run(string script, double end = 1, double dt = 0.25) =>
        Load(FormattableString.Invariant($"{script}\nexperiment(T={end}, dt={dt}, rtol=1e-10, atol=1e-12)\n")).Compile().Run();

    public static string Failure(string script) => Assert.ThrowsAny<ModelException>(() => Run(script)).Message;

    public static Figure Draw(string script)
    {
        Simulation run = Load(script).Compile().Start(new RunOptions { RecordFigures = true });
        run.Finish();
        return Assert.Single(run.Figures()).Figure;
    }

    /// <summary>Every element of a watched signal, in one row.</summary>
    public static double[] At(this Results results, string name, Index row) =>
        [.. results.Columns.Where(column => column.Split('[')[0] == name).Select(column => results[column][row])];

    public static Signal Vector(params double[] values) => values;

    public static void Near(Signal expected, Signal actual, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Count, actual.Count);
        Assert.All(expected.ToArray().Zip(actual.ToArray()), pair =>
        {
            Assert.True(double.IsFinite(pair.Second));
            Assert.Equal(pair.First, pair.Second, tolerance);
        });
    }

    /// <summary>Holds a watched signal to a function of time, in every row.</summary>
    public static void Follows(this Results results, string name, Func<double, Signal> expected, double tolerance = 1e-8)
    {
        Assert.NotEmpty(results.Times);
        Assert.All(results.Times.Index(), row => Near(expected(row.Item), results.At(name, row.Index), tolerance));
    }

    public static Signal Slope(Func<double, Signal> function, double step = 1e-5) =>
        (Signal.Vector(function(step).Elements) - Signal.Vector(function(-step).Elements)) / (2 * step);
}
