using System.Xml.Linq;
using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli.Tests;

/// <summary>Watched signals are plotted from the dense output, however few the rows are.</summary>
public sealed class WatchedPlotTests : ShellSandbox
{
    private const string Coarse = """
        wave = WAVEFORM("sine", freq=0.5)
        watch(jump=STEP(T=1.5), wave=wave, held=TIME() >> ZOH(clock(0.7)))
        experiment(T=4, dt=1)

        """;

    [Fact]
    public void AJumpIsVerticalASampledSignalIsStairsAndAWaveIsSmooth()
    {
        Curve[] curves = [.. FiguresOf(Coarse).Select(figure => Assert.Single(figure.Curves))];
        Assert.Equal(["jump", "wave", "held"], curves.Select(curve => curve.Label));
        Assert.Equal([1.5], Jumps(curves[0]));
        Assert.Equal([0.7, 1.4, 2.1, 2.8, 3.5], Jumps(curves[2]), (a, b) => Math.Abs(a - b) < 1e-12);

        // Half way between two samples, a straight line is farthest from the wave.
        Curve wave = curves[1];
        Assert.All(Enumerable.Range(1, wave.X.Count - 1), i =>
            Assert.Equal(Math.Sin(Math.PI * (wave.X[i - 1] + wave.X[i]) / 2), (wave.Y[i - 1] + wave.Y[i]) / 2, 1e-3));
    }

    [Theory]
    [InlineData("x = TIME()\nx >> SCOPE(name='view')", "view")]
    [InlineData("x = TIME()\nx >> SCOPE(name='view')\nwatch(y=x, z=2 * x)", "view,z,y")]
    [InlineData("x = TIME()\nx >> SCOPE(name='view')\nx >> WATCH()", "view,x")]
    [InlineData("x = INTEGRATOR()\nx[0] = 1 - x", "x")]
    public void ResultsArePlottedUnlessTheyAreJustWhatTheScopesShow(string script, string titles) =>
        Assert.Equal(titles.Split(','), FiguresOf(script).Select(figure => figure.Title));

    [Fact]
    public void WhatIsLeftOutOfManySignalsIsSaid()
    {
        Figure[] figures = FiguresOf("for i in range(13):\n    watch(**{f's{i}': CONSTANT(np.zeros(17 - i))})");
        Assert.Equal("s0: the first 16 of 17 elements", figures[0].Title);
        Assert.Equal("s11 (only the first 12 of 13 signals are plotted)", figures[^1].Title);
    }

    [Fact]
    public void RunDrawsThemInOnePicture()
    {
        Outcome run = Bdhost("run", Write("m.bds", Coarse), "--plots", At("plots"), "--plot-format", "svg", "--out", At("m.csv"));
        Assert.Contains($"plot: {At("plots/watched.svg")}", run.Out);
        IEnumerable<string> texts = XDocument.Load(At("plots/watched.svg")).Descendants().Select(text => text.Value.Trim());
        Assert.Superset(new HashSet<string> { "jump", "wave", "held", "Time (s)" }, texts.ToHashSet());
    }

    [Theory]
    [InlineData("--out")]
    [InlineData("--report")]
    [InlineData("--stats")]
    public void ARunThatSavesAFileDrawsThemOnlyIfAsked(string option) =>
        Assert.DoesNotContain("plot:", Bdhost("run", Write("m.bds", Coarse), option, At("file")).Out);

    [Fact]
    public void TheShellPlotsWhatLiesBetweenTheRowsEvenOfAnEarlierRun()
    {
        // Every row of the wave is zero.
        string first = Pipe($"{Coarse}first = run(T=2)\nplot(first, 'wave')\n").Out;
        Assert.Matches(@"(?m)^ *1(\.0)? ┤ +[\u2801-\u28ff]", first);
        Assert.Equal(first, Pipe($"{Coarse}first = run(T=2)\na = resume(T=3)\nb = run()\nplot(first, 'wave')\n").Out);
    }

    /// <summary>The times at which a curve changes. It must do so at once, and be level everywhere else.</summary>
    private static double[] Jumps(Curve curve)
    {
        int[] changes = [.. Enumerable.Range(1, curve.X.Count - 1).Where(i => curve.Y[i] != curve.Y[i - 1])];
        Assert.All(changes, i => Assert.Equal(curve.X[i - 1], curve.X[i]));
        return Array.ConvertAll(changes, i => curve.X[i]);
    }

    private Figure[] FiguresOf(string script)
    {
        Catalog catalog = PluginLoader.Load(Path.Combine(ProgramFolder, "plugins", "BdHost.Blocks.Core"));
        CompiledModel model = new ModelLoader(catalog).Load(Write("m.bds", script)).CompileForPlugins();
        return [.. model.Run(new RunRequest { RecordFigures = true }).Run.Figures.Select(one => one.Figure)];
    }
}
