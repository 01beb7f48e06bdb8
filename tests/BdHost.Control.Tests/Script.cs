using System.Globalization;
using BdHost.Blocks.Core;
using BdHost.Blocks.Systems;
using BdHost.Language;

namespace BdHost.Control.Tests;

/// <summary>Runs scripts with the core, systems and control plugins.</summary>
internal static class Script
{
    public static Catalog Catalog { get; } = new(new CorePlugin(), new SystemsPlugin(), new ControlPlugin());

    public static Diagram Load(string text, TextWriter? log = null) =>
        new ModelLoader(Catalog) { Log = log ?? TextWriter.Null }.LoadScript(text);

    /// <summary>What a script prints.</summary>
    public static string Output(string text)
    {
        using var log = new StringWriter { NewLine = "\n" };
        Load(text, log);
        return log.ToString().TrimEnd();
    }

    /// <summary>The numbers in the value of a script's last line, where <c>s</c> is the Laplace variable.</summary>
    public static double[] Numbers(string text)
    {
        int last = text.LastIndexOf('\n') + 1;
        string printed = Output($"s = tf('s')\n{text[..last]}print(*np.ravel({text[last..]}).tolist())");
        return [.. printed.Split('\n')[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.Parse(word.Replace("inf", "Infinity"), CultureInfo.InvariantCulture))];
    }

    public static string Failure(string text) =>
        Assert.ThrowsAny<ModelException>(() => Load($"s = tf('s')\n{text}").Compile().Run()).Message;

    /// <summary>Each number is within a fraction of the one expected. Zeros, infinities and NaN must match exactly.</summary>
    public static void AreNear(this IReadOnlyList<double> actual, IReadOnlyList<double> expected, double fraction = 1e-10)
    {
        Assert.Equal(expected.Count, actual.Count);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(
            pair.First, pair.Second, double.IsFinite(pair.First) ? fraction * Math.Abs(pair.First) : 0));
    }
}
