using BdHost.Kernel;

namespace BdHost.Core.Tests;

/// <summary>The compiled loop of steps and ticks, alone and in the lanes of a sweep, against the stepper's own.</summary>
public class QuietStepTests
{
    private const string Ball = """
        k = param(0.1)
        speed = INTEGRATOR()
        y = speed >> INTEGRATOR(x0=1)
        speed[0] = -9.81 - k * speed
        def bounce(event, state):
            state[speed] = 2 - 0.5 * state[speed]
        connect(y, EVENT("-", bounce))
        shown = speed
        """;

    private const string Delays = """
        k = param(0.6)
        y = INTEGRATOR()
        shown = (k * (WAVEFORM("sine", freq=0.2) - y)) >> DELAY(0.7)
        y[0] = shown - 0.3 * (y >> DELAY(0.45))
        """;

    private const string SampledLoop = """
        k = param(0.6)
        y = INTEGRATOR()
        slow = (WAVEFORM("square", freq=0.11) - y) >> ZOH(clock(0.5))
        shown = (8 * k * (slow - y)) >> CLIP(-1, 1) >> ZOH(clock(0.002 + 0.001 * k))
        y[0] = shown - y
        connect(y, STOP(lambda y: y > 100))
        """;

    private const string Thermostat = """
        k = param(0.6)
        y = INTEGRATOR()
        shown = y >> RELAY(low=0.3, high=0.5, off=1, on=0)
        y[0] = shown - k * y
        """;

    private const string Ending = "\nconnect(shown, SCOPE())\nwatch(y=y)\nexperiment(T=20, dt=3)";

    [Theory]
    [InlineData(Ball)]
    [InlineData(Delays)]
    [InlineData(SampledLoop)]
    [InlineData(Thermostat)]
    public void Quiet_steps_are_the_steppers_own_to_the_bit(string script)
    {
        Model model = Scripts.Load(script + Ending).Compile();
        (Results Rows, Curve Plot, long Steps) Run(bool isPaced)
        {
            var rows = new Results();
            using Simulation run = model.Start(new RunOptions { Rows = rows, RecordFigures = true });

            // A paced run must be shown each step, so it takes none quietly.
            run.Pace = isPaced ? _ => { } : null;
            run.Finish();
            return (rows, run.Figures()[0].Figure.Curves[0], run.Statistics.Steps);
        }

        (var quiet, var paced) = (Run(isPaced: false), Run(isPaced: true));

        Assert.Equal(paced.Steps, quiet.Steps);
        Assert.Equal(paced.Rows["y"], quiet.Rows["y"]);
        Assert.Equal(paced.Plot.X, quiet.Plot.X);
        Assert.Equal(paced.Plot.Y, quiet.Plot.Y);
    }

    [Theory]
    [InlineData(Ball)]
    [InlineData(SampledLoop)]
    [InlineData(Thermostat)]
    public void Runs_in_lanes_agree_with_runs_alone(string script)
    {
        Model model = Scripts.Load(script + Ending + "\nexperiment(rtol=1e-10)").Compile();
        double[] values = [.. Enumerable.Range(0, 19).Select(i => 0.3 + 0.05 * i)];
        SweepRow[] With(string solver) =>
        [
            .. new Sweep(model) { Threads = 1, Experiment = new() { Solver = solver } }
                .Vary("k", values).Report(Summary.Maximum, "y").Report(Summary.Integral, "y").Run(),
        ];

        foreach ((SweepRow inLane, SweepRow alone) in With("rk45").Zip(With("dop853")))
        {
            Scripts.AssertNear([.. alone.Values], [.. inLane.Values], 1e-6);
        }
    }

    [Fact]
    public void Each_lane_ticks_at_its_own_period()
    {
        Model model = Scripts.Load("""
            period = param(0.01)
            y = INTEGRATOR(x0=1)
            y[0] = -y >> ZOH(clock(period))
            watch(y=y)
            experiment(T=1)
            """).Compile();
        int[] tickCounts = [.. Enumerable.Range(10, 30)];

        SweepRow[] rows = [.. new Sweep(model) { Threads = 1 }.Vary("period", [.. tickCounts.Select(n => 1.0 / n)]).Run()];

        // The hold gives zero until its first tick, and each later period is a step of Euler's method.
        Scripts.AssertNear([.. tickCounts.Select(n => Math.Pow(1 - 1.0 / n, n - 1))], [.. rows.Select(row => row.Values[0])]);
    }
}
