namespace BdHost.Kernel.Tests;

public class SimulationTests
{
    private readonly Diagram _diagram = Blocks.NewDiagram(new Experiment { EndTime = 2, OutputInterval = 0.5 });

    [Fact]
    public void One_model_serves_many_threads_with_their_own_params()
    {
        Signal rate = _diagram.Param("rate", 1);
        _diagram.Ode(2 * rate, x => -(rate * rate) * x);
        Model model = _diagram.Compile();

        Parallel.For(1, 9, i => Assert.Equal(
            i / 2.0 * Math.Exp(-i * i / 8.0),
            model.Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["rate"] = i / 4.0 } })["x"][^1],
            1e-9));
    }

    [Fact]
    public void A_param_set_in_mid_run_acts_from_then_on()
    {
        Signal flow = _diagram.Param("flow", 1);
        _diagram.Ode(flow, _ => flow);
        Simulation run = _diagram.Compile().Start();

        run.Set("flow", 2);
        run.AdvanceTo(1);
        run.Set("flow", -1);
        run.AdvanceTo(4);

        Assert.Equal(2 + 2 - 3, run["x"], 1e-12);
    }

    [Fact]
    public void A_param_that_shaped_the_diagram_cannot_be_set()
    {
        _diagram.Ode(new double[(int)_diagram.Param("size", 2).Scalar.ToDouble()], x => -x);
        Assert.Contains(
            "shapes the diagram", Assert.Throws<ModelException>(() => _diagram.Compile().Start().Set("size", 3)).Message);
    }

    [Fact]
    public void A_snapshot_puts_back_states_clocks_delays_and_events()
    {
        PlacedBlock x = _diagram.Integrator(1);
        _ = x >> _diagram.Delay(0.7, 1) >> _diagram.Hold(new Clock(0.13)) >> _diagram.Map(u => -2 * u) >> x;
        _diagram.Watch("x", x);
        _diagram.Watch("n", x >> _diagram.Counter(Crossing.Either));
        Model model = _diagram.Compile();
        (Simulation first, Simulation second) = (model.Start(), model.Start());

        first.AdvanceTo(1.9);
        second.Restore(first.Save());
        first.AdvanceTo(6);
        second.AdvanceTo(6);

        Assert.Equal(first["x"], second["x"], 1e-10);
        Assert.Equal(first["n"], second["n"]);
        Assert.InRange(first["n"], 3, 5);
    }

    [Fact]
    public void A_cancelled_run_can_go_on()
    {
        _diagram.Ode(new double[] { 0, 1 }, x => Signal.Vector(100 * x[1], -100 * x[0]));
        using var cancellation = new CancellationTokenSource();
        Simulation run = _diagram.Compile().Start(new RunOptions { Progress = new CancelAfter(1, cancellation) });

        Assert.Throws<OperationCanceledException>(() => run.Finish(cancellation.Token));
        Assert.InRange(run.Time, 1, 1.5);
        run.Finish();

        Assert.Equal(Math.Sin(200), run["x[0]"], 1e-7);
    }

    [Fact]
    public void Steps_ticks_and_events_allocate_nothing()
    {
        PlacedBlock wave = _diagram.Ode(new double[] { 0, 1 }, x => Signal.Vector(20 * x[1], -20 * x[0]));
        Plug first = wave >> _diagram.Map(x => x[0] + Expr.Locate(x[1] > 0.5));
        _diagram.Watch("n", first >> _diagram.Counter(Crossing.Either));
        _diagram.Watch("held", first >> _diagram.Hold(new Clock(0.01)) >> _diagram.Latch(new Clock(0.02)));
        Simulation run = _diagram.Compile().Start();

        // A run compiles some more once it has proved to be long.
        run.AdvanceTo(40);

        long before = GC.GetAllocatedBytesForCurrentThread();
        run.AdvanceTo(60);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
        Assert.InRange(run.Statistics.Events, 100, 1000);
    }

    private sealed class CancelAfter(double time, CancellationTokenSource cancellation) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value > time)
            {
                cancellation.Cancel();
            }
        }
    }
}
