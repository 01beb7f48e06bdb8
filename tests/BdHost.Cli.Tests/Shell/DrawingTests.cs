using CsCheck;

namespace BdHost.Cli.Tests;

public sealed class DrawingTests
{
    private static readonly Gen<double> s_number = Gen.OneOf(Gen.Double, Gen.Double.Special, Gen.Double[-2, 2]);

    [Fact]
    public void OneSpikeAmongAMillionPointsIsDrawnWhereItIs()
    {
        double[] x = [.. Enumerable.Range(0, 1_000_001).Select(i => i / 1e5)];
        double[] y = new double[x.Length];
        y[400_003] = 8;
        List<string> lines = new TextChart(new Figure { Curves = [new(x, y) { Label = "spiky" }] }, 80, 13, false).Lines();

        Assert.Matches("^8 ┤ +[\u2801-\u28ff]$", lines[0]);
        Assert.Equal(lines[^2].IndexOf('4'), lines[0].Length - 1);
        Assert.Contains("spiky", lines[^1]);
    }

    [Fact]
    public void AnyNumbersFitAnyWindow() =>
        Gen.Select(s_number.Array[0, 6].Array[2], Gen.Int[5, 130], Gen.Bool).ForAll(
            (data, width, isSquare) =>
            {
                Curve curve = new(data[0], data[1]) { Label = "a rather long name" };
                var figure = new Figure { Curves = [curve, curve], XLabel = "time", Title = "A title", EqualScales = isSquare };
                List<string> lines = new TextChart(figure, width, 9, false).Lines();
                Assert.All(lines, line => Assert.InRange(line.Length, 0, width));
            },
            cases: 500);

    [Theory]
    [InlineData(79, "run ██████████░░░░░░░░░░░░░░░░░░░░░░░░░░░░░░  25%  30 s left")]
    [InlineData(20, " 25%  30 s left")]
    public void TheBarFitsItsWindow(int width, string expected) =>
        Assert.Equal(expected, ProgressBar.Line("run", 0.25, TimeSpan.FromSeconds(10), width));

    [Fact]
    public void ThePacerWaitsAndCountsEachFallBehindOnce()
    {
        var clock = new HandClock();
        var pacer = new Pacer(10, clock, wait => (clock.Now += wait) > TimeSpan.Zero);
        pacer.WaitFor(10);
        pacer.WaitFor(11);
        Assert.Equal((1, 0), (Math.Round(clock.Now.TotalSeconds, 2), pacer.Overruns));

        clock.Now += TimeSpan.FromSeconds(0.5);
        Array.ForEach([11.1, 11.2, 12], time => pacer.WaitFor(time));
        clock.Now += TimeSpan.FromSeconds(0.2);
        pacer.WaitFor(12.1);
        Assert.Equal((2, 0.4), (pacer.Overruns, Math.Round(pacer.WorstLag, 2)));
    }

    private sealed class HandClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
