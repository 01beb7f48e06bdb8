using System.Globalization;
using System.Text;
using BdHost.Hosting;

namespace BdHost.Cli.Tests;

/// <summary>Runs the shell in this process, with lines for its input.</summary>
public abstract class ShellSandbox : Sandbox
{
    /// <summary>x' = K (1 - x) from 0, so that x = 1 - exp(-K t).</summary>
    protected const string Lag = """
        K = param(2)
        x = INTEGRATOR(0)
        x[0] = K * (1 - x)
        watch(y=x)
        experiment(dt=0.25, rtol=1e-10, atol=1e-12)

        """;

    protected static double[] Numbers(Outcome outcome) => outcome.Status == 0
        ? Array.ConvertAll(outcome.Out.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries),
            word => double.Parse(word, CultureInfo.InvariantCulture))
        : throw new InvalidOperationException(outcome.Error);

    protected static void AssertNear(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-8);

    /// <summary>A path in the scratch folder, as a script spells it.</summary>
    protected string Quoted(string path) => $"'{At(path).Replace('\\', '/')}'";

    protected Outcome Pipe(string lines)
    {
        (var output, var error) = (new MemoryStream(), new StringWriter());
        var terminal = new Terminal(() => output, () => error) { Input = new StringReader(lines) };
        int status = CommandLine.Run([], terminal, new Installation(ProgramFolder, At("user"), PathVariable));
        return new Outcome(status, Encoding.UTF8.GetString(output.ToArray()).ReplaceLineEndings("\n"), error.ToString());
    }
}
