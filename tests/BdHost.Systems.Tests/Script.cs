using BdHost.Blocks.Core;
using BdHost.Blocks.Systems;
using BdHost.Language;

namespace BdHost.Systems.Tests;

/// <summary>Runs model scripts with the core and systems plugins.</summary>
internal static class Script
{
    public static Catalog Catalog { get; } = new(new CorePlugin(), new SystemsPlugin());

    public static Model Compile(string text, double end = 2, double interval = 0.125) => new ModelLoader(Catalog)
        .LoadScript(FormattableString.Invariant($"{text}\nexperiment(T={end}, dt={interval}, rtol=1e-10, atol=1e-12)")).Compile();

    public static Results Run(string text, double end = 2, double interval = 0.125) => Compile(text, end, interval).Run();

    public static string Failure(string text) => Assert.ThrowsAny<ModelException>(() => Run(text)).Message;

    /// <summary>What a script prints.</summary>
    public static string Output(string text)
    {
        using var log = new StringWriter { NewLine = "\n" };
        new ModelLoader(Catalog) { Log = log }.LoadScript(text);
        return log.ToString().TrimEnd();
    }

    public static void Follows(this Results results, string column, Func<double, double> exact, double tolerance = 1e-8)
    {
        Assert.True(results.Times.Count > 2);
        Assert.All(results.Times.Zip(results[column]), row => Assert.Equal(exact(row.First), row.Second, tolerance));
    }

    public static void IsNear(this Signal actual, Signal expected, double tolerance = 1e-11)
    {
        Assert.Equal(expected.Shape, actual.Shape);
        Assert.All(expected.ToArray().Zip(actual.ToArray()),
            pair => Assert.Equal(pair.First, pair.Second, tolerance * Math.Max(1, Math.Abs(pair.First))));
    }
}
