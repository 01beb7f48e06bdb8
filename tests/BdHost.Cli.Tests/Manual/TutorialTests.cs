using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>
/// The tutorial's scripts are those of examples/motor, whose log was made from the values that are expected here.
/// </summary>
public sealed partial class TutorialTests : Sandbox
{
    private const double R = 2.4, L = 0.004, K = 0.042, J = 6e-5, B = 2e-5;

    private static readonly string s_page = File.ReadAllText(Repository.At("docs/motor-tutorial.md"));

    [Fact]
    public void ThePageQuotesTheWholeOfTheExample()
    {
        string quoted = string.Concat(Script().Matches(s_page).Select(script => script.Groups[1].Value));

        Assert.Equal(Lines(Example("motor.bds") + Example("design.bds")), Lines(quoted));
    }

    [Fact]
    public void TheCommandFindsTheMotorThatMadeTheLog()
    {
        string[] words = Command().Match(s_page).Groups[1].Value.Split([' ', '\\', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Outcome fit = Bdhost(
            [.. words.Select(word => word.StartsWith("examples/", StringComparison.Ordinal) ? Repository.At(word) : word)]);

        Assert.Equal((0, ""), (fit.Status, fit.Error));
        Assert.All(fit.Out.Split('\n').Skip(1).Zip([R, L, K, J, B]), row =>
        {
            string[] cells = row.First.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            Assert.Equal(row.Second, Number(cells[1]), 3 * Number(cells[2]));
        });
    }

    [Fact]
    public void TheDesignHasItsMarginsAndReachesTheDemand()
    {
        Outcome run = Bdhost("run", Repository.At("examples/motor/design.bds"), "--out", "-", "--no-plots");

        // The zero cancels the slow pole, which leaves an integrator, the fast pole, and the hold's delay of half a period.
        double sum = R / L + B / J;
        double fast = (sum + Math.Sqrt(sum * sum - 4 * (R * B + K * K) / (L * J))) / 2;
        double expected = 90 - double.RadiansToDegrees(new Complex(fast, 60).Phase + 60 * 0.005 / 2);
        Match margins = Margins().Match(run.Error);
        Assert.Equal(expected, Number(margins.Groups[1].Value), 1.0);
        Assert.Contains(margins.Value, s_page);
        Assert.Equal(80, run.Rows[^1][1], 0.5);
        Assert.Equal(12, run.Rows.Max(row => row[2]));
    }

    private static string Example(string name) => File.ReadAllText(Repository.At($"examples/motor/{name}"));

    private static IEnumerable<string> Lines(string script) =>
        script.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => !line.StartsWith('#'));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^```python[^\n]*\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Script();

    [GeneratedRegex(@"^\$ bdhost (fit .*?)^param", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Command();

    [GeneratedRegex(@"gain margin [\d.]+, phase margin (\d+) degrees at 60 rad/s")]
    private static partial Regex Margins();
}
