namespace BdHost.Cli.Tests;

public sealed class ControlPictureTests : Sandbox
{
    private const string Loop = "s = tf('s')\nL = 10 / (s * (s + 1) * (s + 5))\n";

    [Fact]
    public void ARunWritesEachPictureThatItsScriptDraws()
    {
        string script =
            Write("m.bds", Loop + "bode(L)\nnyquist(4 * L)\nroot_locus(L, file='../locus.png')\npzmap(L)\nstep(feedback(L))");

        Outcome outcome = Bdhost("run", script, "--plots", At("p"), "--plot-format", "svg", "--report", At("r.html"));

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Equal(
            ["bode.svg", "locus.svg", "nyquist.svg", "pzmap.svg", "step.svg"],
                Directory.GetFiles(At("p")).Select(Path.GetFileName).Order());
        string bode = File.ReadAllText(At("p/bode.svg"));
        Assert.All(["GM 9.54 dB at 2.236 rad/s", "Gain (dB)", "Phase (deg)", "0.1"], text => Assert.Contains(text, bode));
        Assert.Contains("2 unstable poles", File.ReadAllText(At("p/nyquist.svg")));
        Assert.Contains("Phase (deg)", File.ReadAllText(At("r.html")));
    }

    [Fact]
    public void TheTerminalLabelsALogarithmicAxisWithItsValues()
    {
        var figure = new Figure { LogX = true, Curves = [new Curve([0.01, 1, 100, -5], [0, 1, 0, 7])] };

        List<string> lines =
            new TextChart(figure with { Below = figure with { Title = "lower" } }, 80, 12, hasColour: false).Lines();

        Assert.Equal(
            2, lines.Count(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["0.01", "0.1", "1", "10", "100"]));
    }

    [Theory]
    [InlineData(0, 1, "1 2 5 10")]
    [InlineData(12, -12, "1e-12 1e-8 1e-4 1 10000 1e8 1e12")]
    [InlineData(0.48, 0.6, "3.2 3.4 3.6 3.8")]
    public void ALogarithmicAxisHasRoundLabelsAtAnyLength(double from, double to, string labels) =>
        Assert.Equal(labels, string.Join(' ', LogAxis.Ticks(from, to, 6).Select(tick => tick.Label).Where(label => label != "")));
}
