namespace BdHost.Kernel.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("rk45")]
    [InlineData("rk4")]
    [InlineData("euler")]
    public void A_step_that_ends_on_a_discontinuity_uses_the_values_before_it(string solver)
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 1, Solver = solver, MaxStep = 0.25 });
        Assert.Equal(0.7, (diagram.Step(0.3) >> diagram.Integrator(0)).Final(), 1e-14);
    }

    [Fact]
    public void Rows_and_ticks_within_rounding_of_an_edge_see_the_value_after_it()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 1.2, OutputInterval = 0.3 });
        Results results = (diagram.Step(0.9) >> diagram.Hold(new Clock(0.3))).Run();

        Assert.Equal([0, 0.3, 0.6, 0.9, 1.2], results.Times);
        Assert.Equal([0, 0, 0, 1, 1], results["y"]);
    }

    [Fact]
    public void A_million_ticks_do_not_drift()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 1000, OutputInterval = 1000 });
        diagram.Watch("y", diagram.Source(t => t) >> diagram.Hold(new Clock(0.001)));
        Simulation run = diagram.Compile().Start();

        run.Finish();

        Assert.Equal((1_000_000, 1000.0), (run.Statistics.Ticks, run["y"]));
    }

    [Fact]
    public void Holds_change_together_and_latches_follow_the_data()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 3, OutputInterval = 1 });
        (PlacedBlock last, PlacedBlock middle) = (diagram.Latch(new Clock(0.5)), diagram.Latch(new Clock(1)));
        Plug held = diagram.Source(t => t) >> diagram.Hold(new Clock(1)) >> diagram.Hold(new Clock(1));

        Assert.Equal([0, 0, 1, 2], (held >> middle >> last).Run()["y"]);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("rk45")]
    [InlineData("radau")]
    public void The_rows_asked_for_never_change_the_steps(string solver)
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 100, Solver = solver });
        PlacedBlock x = diagram.Integrator(1), rate = diagram.Zip((u, y) => u - y * y * y);
        (rate[0], rate[1], x[0]) = (diagram.Source(t => Expr.Sin(30 * t) * Expr.Cos(t)), x, rate);
        Model model = diagram.Compile();
        (long, double) Run(Experiment rows)
        {
            Simulation run = model.Start(new RunOptions { Experiment = rows });
            run.Finish();
            return (run.Statistics.Steps, run["x"]);
        }

        Assert.Equal(Run(new Experiment()), Run(new Experiment { OutputInterval = 1.37 }));
    }

    [Fact]
    public void A_fast_clock_gives_the_same_bits_whether_or_not_every_step_is_watched()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 8 });
        PlacedBlock x = diagram.Integrator(1), gap = diagram.Zip((u, y) => u - y.Map(Expr.Sin)),
        drive = diagram.Zip((a, b) => a + b);
        (drive[0], drive[1]) = (diagram.Step(3.0005), diagram.Source(t => Expr.Cos(t)) >> diagram.Hold(new Clock(0.7)));
        (gap[0], gap[1]) = (drive, x);
        _ = gap >> diagram.Hold(new Clock(0.001)) >> diagram.Latch(new Clock(0.001)) >> diagram.Latch(new Clock(0.001)) >> x;
        diagram.Watch("x", x);
        Model model = diagram.Compile();
        (double, long, long) Run(double? interval)
        {
            Simulation run = model.Start(new RunOptions { Experiment = new() { OutputInterval = interval } });
            run.Finish();
            return (run["x"], run.Statistics.Steps, run.Statistics.Ticks);
        }

        Assert.Equal(Run(null), Run(0.9));
        Assert.NotNull(model.Programs.Steps.TickOf(1));
    }

    [Fact]
    public void A_run_can_start_late_and_give_rows_at_listed_times()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { StartTime = -1, OutputTimes = [-0.5, 2] });
        Results results = diagram.Ode(1, x => x).Run();

        Assert.Equal([-0.5, 2], results.Times);
        Assert.Equal(Math.Exp(3), results["y"][1], 1e-7);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, -0.5)]
    [InlineData(3, -1.0 / 6)]
    [InlineData(4, 5.0 / 24)]
    public void A_delay_equation_follows_the_method_of_steps(double time, double expected)
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = time, MaxStep = 10 });
        PlacedBlock x = diagram.Integrator(1);
        Assert.Equal(expected, (x >> diagram.Delay(1, 1) >> diagram.Map(u => -u) >> x).Final(), 1e-12);
    }

    [Fact]
    public void A_delay_keeps_jumps_sharp_and_fast_waves_whole()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 20, OutputInterval = 0.1 });
        diagram.Watch("wave", diagram.Source(t => Expr.Sin(200 * t)) >> diagram.Delay(0.35, 0));
        Results results = (diagram.Step(0.1) >> diagram.Delay(0.2, 0) >> diagram.Delay(0.1, 0)).Run();

        Assert.Equal([0, 0, 0, 0, 1, 1], results["y"].Take(6));
        Assert.All(results.Times.Index().Skip(4),
            row => Assert.Equal(Math.Sin(200 * (row.Item - 0.35)), results["wave"][row.Index], 1e-9));
    }

    [Fact]
    public void A_display_resolves_what_rows_and_steps_would_miss()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 1, OutputInterval = 1 });
        diagram.Define("scope", block =>
        {
            Expr passed = block.InstantsPassed(0.5);
            block.Display(
                () => Signal.Vector(Expr.Sin(2000 * Math.PI * block.Time), passed),
                recording => new Figure
                {
                    Curves = [new Curve(recording.Times, recording.Element(0)),
                    new Curve(recording.Times, recording.Element(1))]
                });
        });
        Simulation run = diagram.Compile().Start(new RunOptions { RecordFigures = true });

        run.Finish();

        IReadOnlyList<Curve> curves = Assert.Single(run.Figures()).Figure.Curves;
        Assert.InRange(curves[0].Y.Max(), 0.999, 1);
        Assert.Equal([0, 1], curves[1].X.Zip(curves[1].Y).Where(point => point.First == 0.5).Select(point => point.Second));
    }

    [Fact]
    public void A_long_recording_is_thinned_but_keeps_its_spike()
    {
        var store = new SampleStore(1, 1);
        for (int i = 0; i < 1_000_000; i++)
        {
            store.Add(i, [i == 1234 ? 9 : Math.Sin(i)]);
        }

        Assert.InRange(store.Count, 10_000, 250_000);
        Assert.Contains(9, store.ToRecording(0).Element(0));
    }
}
