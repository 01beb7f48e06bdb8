namespace BdHost.Kernel.Tests;

public class CompilerTests
{
    private readonly Diagram _diagram = Blocks.NewDiagram(new Experiment { EndTime = 1, OutputInterval = 0.5 });

    [Fact]
    public void Every_fault_is_reported_in_one_go()
    {
        _diagram.Map(u => u, "open");
        PlacedBlock twice = _diagram.Map(u => u, "twice");
        _diagram.Connect(_diagram.Source(_ => 1), twice, twice);
        _diagram.Source(_ => 1, "short")[3] = twice;
        _diagram.Integrator(new double[2], "narrow")[0] = _diagram.Source(_ => new double[3]);
        PlacedBlock loop = _diagram.Map(u => u, "loop");
        loop[0] = loop;
        _diagram.Define("broken", _ => throw new ModelException("no good"));

        IReadOnlyList<Diagnostic> problems = Assert.Throws<DiagnosticException>(_diagram.Compile).Diagnostics;

        Assert.Equal(["broken", "loop", "narrow", "open", "short", "twice"], problems.Select(problem => problem.Block).Order());
        Assert.All(problems, problem => Assert.True(problem.Location?.Line > 0));
    }

    [Fact]
    public void A_loop_is_named_in_the_order_of_its_flow()
    {
        (PlacedBlock a, PlacedBlock c, PlacedBlock b) =
            (_diagram.Map(u => u, "a"), _diagram.Map(u => u, "c"), _diagram.Map(u => u, "b"));
        Assert.Contains("algebraic loop: a -> b -> c -> a", (a >> b >> c >> a).Failure());
    }

    [Fact]
    public void Feedthrough_is_judged_port_by_port()
    {
        PlacedBlock mass = _diagram.Define("mass", block =>
        {
            Input force = block.Input();
            ContinuousState speed = block.State("v", 1);
            speed.Derivative(() => force.Value);
            block.Output("v", () => speed.Value);
            block.Output("a", () => force.Value);
        });
        mass[0] = mass["v"] >> _diagram.Map(v => -v);

        Assert.Equal(-Math.Exp(-1), mass["a"].Final(), 1e-9);
    }

    [Fact]
    public void A_deferred_input_is_feedthrough_only_if_it_is_used()
    {
        PlacedBlock lazy = _diagram.Define("lazy", block =>
        {
            Input u = block.Input();
            block.Output(() => ModelFunction.Of((t, _) => 2 * t).Evaluate((Signal)block.Time, Signal.Deferred(() => u.Value)));
        });
        Assert.Equal(2, (lazy >> lazy).Final());
    }

    [Fact]
    public void A_long_chain_written_backwards_does_not_overflow_the_stack()
    {
        const int Length = 20_000;
        PlacedBlock last = _diagram.Map(u => u + 1), first = last;
        for (int i = 1; i < Length; i++)
        {
            PlacedBlock before = _diagram.Map(u => u + 1);
            first[0] = before;
            first = before;
        }

        first[0] = _diagram.Source(t => t);
        Assert.Equal(Length + 1, last.Final());
    }

    [Fact]
    public void Each_use_of_a_subsystem_has_its_own_state_and_a_dotted_name()
    {
        Diagram inner = Blocks.NewDiagram();
        _ = inner.Define("in", block => block.SubsystemInputs(1)) >> inner.Integrator(0) >> inner.Define(
            "out", block => block.SubsystemOutputs(1));
        Plug output = _diagram.Source(_ => 2) >> _diagram.Subsystem(inner, "first") >> _diagram.Subsystem(inner, "second");

        Assert.Equal(1, output.Final(), 1e-12);
        Assert.Equal(["first.x", "second.x"], _diagram.Compile().States);
    }

    [Fact]
    public void The_plan_puts_each_block_after_those_that_it_needs()
    {
        PlacedBlock second = _diagram.Map(u => u, "second"), first = _diagram.Map(u => u, "first"), x = _diagram.Integrator(1);
        _ = x >> first >> second >> x;

        Assert.Equal(
            [("x", 0), ("first", 1), ("second", 2)], _diagram.Compile().Plan.Blocks.Select(block => (block.Name, block.Stage)));
    }

    [Fact]
    public void An_open_output_is_a_warning_and_states_are_the_results_of_last_resort()
    {
        _diagram.Ode(new double[] { 1, 2 }, x => -x);

        Model model = _diagram.Compile();

        Assert.Equal(["x[0]", "x[1]"], model.Columns);
        Assert.Equal(Severity.Warning, Assert.Single(model.Warnings).Severity);
    }

    [Fact]
    public void An_object_travels_on_a_wire()
    {
        Plug text = _diagram.Source(t => ObjectSignal.FromOutput(new Repeat().Apply([t], 1)[0]));
        Assert.Equal([0, 5, 10], (text >> _diagram.Map(u => new Measure().Apply(u.Elements, 1)[0])).Run()["y"]);
    }

    [Fact]
    public void A_slope_is_found_through_states_and_delays()
    {
        Plug growth =
            _diagram.Ode(1, x => x) >> _diagram.Delay(0.25, 1) >> _diagram.Map(u => Expr.TimeDerivative((u * u).Scalar));
        Assert.Equal(2 * Math.Exp(1.5), growth.Final(), 1e-6);
    }

    [Fact]
    public void Coupled_loops_on_vectors_are_solved_on_request()
    {
        _diagram.Experiment = _diagram.Experiment with { SolveAlgebraicLoops = true };
        PlacedBlock a = _diagram.Zip((t, b) => Signal.Vector(t.Scalar - 3 * b[1], 1 - b[0] * b[0] * b[0]), "a");
        PlacedBlock b = _diagram.Zip((u, own) => u - own, "b");
        a[0] = _diagram.Source(t => 2 * t);
        (a[1], b[0], b[1]) = (b, a, b);
        _diagram.Watch("b", b);

        Results results = _diagram.Compile().Run();

        // 2 b0 = 2 - 3 b1 and 2 b1 = 1 - b0^3 at t = 1.
        (double b0, double b1) = (results["b[0]"][^1], results["b[1]"][^1]);
        Assert.Equal(2, 2 * b0 + 3 * b1, 1e-12);
        Assert.Equal(1, 2 * b1 + b0 * b0 * b0, 1e-12);
    }

    [Fact]
    public void A_loop_with_no_solution_ends_the_run_by_name()
    {
        _diagram.Experiment = _diagram.Experiment with { SolveAlgebraicLoops = true };
        PlacedBlock square = _diagram.Map(y => y * y + 1, "square");
        Assert.Contains("no solution of the algebraic loop square -> square", (square >> square).Failure());
    }

    private sealed class Repeat : OpaqueFunction
    {
        public override bool IsPure => false;

        public override void Evaluate(OpaqueCall arguments) =>
            arguments.SetObject(0, new string('*', (int)(10 * arguments.Inputs[0])));
    }

    private sealed class Measure : OpaqueFunction
    {
        public override bool IsPure => false;

        public override void Evaluate(OpaqueCall arguments) => arguments.Outputs[0] = ((string)arguments.GetObject(0)!).Length;
    }
}
