namespace BdHost.Kernel.Tests;

public class EventTests
{
    [Theory]
    [InlineData(Crossing.Rising, 159)]
    [InlineData(Crossing.Falling, 159)]
    [InlineData(Crossing.Either, 318)]
    public void Every_brief_crossing_within_one_step_is_found(Crossing direction, int expected)
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 10, MaxStep = 10 });
        Assert.Equal(expected, (diagram.Source(t => Expr.Sin(100 * t) - 0.9999) >> diagram.Counter(direction)).Final());
    }

    [Fact]
    public void Leaving_zero_is_not_a_crossing()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 4 });
        Assert.Equal(1, (diagram.Source(t => Expr.Sin(t)) >> diagram.Counter(Crossing.Either)).Final());
    }

    [Fact]
    public void A_jump_across_zero_is_a_crossing()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 2, OutputInterval = 1 });
        Assert.Equal([0, 1, 1], (diagram.Step(1) >> diagram.Map(u => u - 0.5) >> diagram.Counter(Crossing.Rising)).Run()["y"]);
    }

    [Theory]
    [InlineData(Crossing.Falling, 0)]
    [InlineData(Crossing.Either, 0)]
    [InlineData(Crossing.Either, 100)]
    public void A_ball_bounces_as_the_closed_form_says(Crossing direction, double floor)
    {
        // Dropped from 1 under g = 2 it lands at t = 1, 2, 2.5 and 2.75, and tops the next bounce at 2.8125.
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 2.8125, MaxStep = 10 });
        Assert.Equal(floor + 1.0 / 256, Ball(diagram, floor, 0.5, direction).Run()["y[0]"][^1], 1e-10);
    }

    [Theory]
    [InlineData(0, 0.5, Crossing.Falling)]
    [InlineData(0, 0.01, Crossing.Either)]
    [InlineData(1, 0.9, Crossing.Either)]
    [InlineData(1000, 0.7, Crossing.Falling)]
    [InlineData(-3, 0.99, Crossing.Falling)]
    public void A_ball_past_its_Zeno_point_ends_the_run_above_the_floor(double floor, double restitution, Crossing direction)
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 500 });
        diagram.Watch("y", Ball(diagram, floor, restitution, direction));
        var results = new Results();

        var failure =
            Assert.Throws<DiagnosticException>(() => diagram.Compile().Start(new RunOptions { Rows = results }).Finish());

        Assert.Contains("pile up", failure.Message);
        Assert.Equal("ball", failure.Diagnostics[0].Block);
        Assert.Equal((1 + restitution) / (1 - restitution), results.Times[^1], 1e-3);
        Assert.InRange(results["y[0]"].Min(), floor - 1e-9, floor + 1e-9);
    }

    [Fact]
    public void A_located_switch_is_exact_under_a_loose_tolerance()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { EndTime = 3, RelativeTolerance = 0.1, MaxStep = 3 });
        Plug stairs = diagram.Source(t => Expr.Locate(Expr.Floor(1.5 * t) + (t > 0.7)));
        Assert.Equal((1 + 2 + 3) / 1.5 + 4 / 3.0 + 2.3, (stairs >> diagram.Integrator(0)).Final(), 1e-12);
    }

    [Fact]
    public void A_marked_switch_that_would_chatter_slides() => Assert.Equal(
        0.3, Blocks.NewDiagram().Ode(1, x => Expr.Select(Expr.Locate(x.Scalar > 0.3), -1, 1)).Final(), 1e-15);

    [Fact]
    public void A_stop_gives_one_last_row_at_its_instant()
    {
        Diagram diagram = Blocks.NewDiagram(new Experiment { OutputInterval = 0.5 });
        Results results =
            diagram.Ode(1, x => x, (block, x) => block.When(() => x.Value.Scalar > 2, update => update.Stop())).Run();

        Assert.Equal(3, results.Times.Count);
        Assert.Equal(Math.Log(2), results.Times[^1], 1e-9);
    }

    [Fact]
    public void Simultaneous_handlers_all_read_before_any_writes()
    {
        Diagram diagram = Blocks.NewDiagram();
        PlacedBlock pair = diagram.Define("pair", block =>
        {
            (HeldState a, HeldState b) = (block.HeldState("a", 1), block.HeldState("b", 2));
            block.OnCrossing(() => block.Time - 0.3, Crossing.Rising, update => update[a] = b.Value);
            block.OnCrossing(() => block.Time - 3 * 0.1, Crossing.Rising, update => update[b] = a.Value);
            block.Output(() => 10 * a.Value + b.Value);
        });
        Assert.Equal(21, pair.Final());
    }

    [Fact]
    public void Simultaneous_handlers_that_disagree_are_an_error()
    {
        PlacedBlock torn = Blocks.NewDiagram().Ode(0, _ => 1, (block, x) =>
        {
            block.OnCrossing(() => x.Value - 1, Crossing.Rising, update => update[x] = 5);
            block.OnCrossing(() => x.Value - 1, Crossing.Rising, update => update[x] = 6);
        });
        Assert.Contains("different values at the same instant", torn.Failure());
    }

    private static PlacedBlock Ball(Diagram diagram, double floor, double restitution, Crossing direction) => diagram.Ode(
        new[] { floor + 1, 0 },
        x => Signal.Vector(x[1], -2),
        (block, x) => block.OnCrossing(
            () => x.Value[0] - floor, direction, update => update[x] = Signal.Vector(x.Value[0], -restitution * x.Value[1])),
        "ball");
}
