using BdHost.Blocks.Core;
using BdHost.Blocks.Linalg;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Core.Tests;

/// <summary>Runs scripts, and compares their results with closed forms.</summary>
internal static class Scripts
{
    private static readonly Catalog s_catalog = new(new CorePlugin(), new LinalgPlugin());

    public static Diagram Load(string script) => new ModelLoader(s_catalog).LoadScript(script);

    /// <summary>
    /// Compiles a script for a run of four seconds at tight tolerances, with rows that miss every round number.
    /// </summary>
    public static Model Compile(string script) =>
        Load($"experiment(T=4, dt=0.0731, rtol=1e-10, atol=1e-12)\n{script}").Compile();

    public static Results Run(string script) => Compile(script).Run();

    /// <summary>Runs one expression, which is watched as y.</summary>
    public static Results Watch(string expression) => Run($"watch(y={expression})");

    /// <summary>Every column of an expression at t = 1.</summary>
    public static double[] ValueOf(string expression)
    {
        Results results = Load($"t = TIME()\nwatch(y={expression})\nexperiment(T=1, times=[1])").Compile().Run();
        return [.. results.Columns.Select(column => results[column][^1])];
    }

    public static string ErrorOf(string script) => Assert.ThrowsAny<ModelException>(() => Run(script)).Message;

    public static Results Follows(
        this Results results, Func<double, double> expected, string column = "y", double tolerance = 1e-8)
    {
        Assert.True(results.Times.Count > 1);
        foreach ((double t, double actual) in results.Times.Zip(results[column]))
        {
            Assert.True(Math.Abs(actual - expected(t)) <= tolerance, $"{column}({t}) is {actual}, not {expected(t)}");
        }

        return results;
    }

    public static void AssertNear(double[] expected, double[] actual, double tolerance = 1e-12) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
