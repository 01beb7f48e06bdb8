using System.Xml.Linq;

namespace BdHost.Fmi.Tests;

public sealed class ModelExchangeTests : FmuTest
{
    [NativeTheory]
    [InlineData(2, "rk45")]
    [InlineData(3, "radau")]
    [InlineData(2, "bdf")]
    [InlineData(3, "dop853")]
    public void A_loop_through_an_output_without_feedthrough_is_integrated(int version, string solver)
    {
        Pack("lag", version);

        Results results = Run($$"""
            m = FMU("m.fmu", values={"k": 2, "x": 3, "gain": 5})
            m.u = 1 - 2 * m.x
            watch(x=m.x, y=m.y)
            experiment(solver="{{solver}}")
            """);

        static double X(double t) => 0.25 + 2.75 * Math.Exp(-4 * t);
        Follows(results, "x", X, 1e-7);
        Follows(results, "y", t => X(t) * X(t) + 5 * (1 - 2 * X(t)), 1e-6);
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void A_loop_through_declared_feedthrough_is_refused_or_solved(int version)
    {
        Pack("lag", version);
        const string Loop = "m = FMU('m.fmu', values={'k': 0})\nm.u = -m.y\nwatch(x=m.x, y=m.y)\n";

        Assert.Contains("algebraic loop", Failure(Loop));

        // u = -x² / 2.
        Follows(Run(Loop + "experiment(algebraic_loops='solve')"), "x", t => 2 / (2 + t));
    }

    [NativeTheory]
    [InlineData("False")]
    [InlineData("{'y': []}")]
    public void Absent_dependencies_mean_all_unless_the_user_knows_better(string feedthrough)
    {
        Pack("lag", 2, description => description.Descendants().Attributes("dependencies").Remove());
        static string Loop(string more) => $"m = FMU('m.fmu', values={{'k': 0, 'gain': 0}}{more})\nm.u = -m.y\nwatch(x=m.x)";

        Assert.Contains("algebraic loop", Failure(Loop("")));
        Follows(Run(Loop($", feedthrough={feedthrough}")), "x", t => 1 / (1 + t));
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void State_events_are_located_and_may_reset_states(int version)
    {
        Pack("ball", version);

        Results results = Run("m = FMU('m.fmu', outputs=['s'])\nwatch(s=m.s)\nexperiment(T=2.4, dt=0.1)");

        // It lands at 1 with a speed of 2, and again at 2.
        Follows(results, "s[0]", t => t < 1 ? 1 - t * t : t < 2 ? (t - 1) * (2 - t) : (t - 2) * (2.5 - t));
        Assert.Equal(0.5 - 2 * 0.4, results["s[1]"][^1], 1e-8);
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void Time_events_need_no_states_and_a_row_on_one_shows_what_follows_it(int version)
    {
        Pack("stair", version);

        Results results = Run("""
            m = FMU("m.fmu", values={"period": 0.1, "increment": 1, "enabled": True, "held": 0})
            watch(count=m.count, odd=m.odd)
            experiment(dt=0.05)
            """);

        // The FMU adds up its periods, so its events and the rows differ by rounding. It ends the run at the tenth.
        Assert.Equal(Enumerable.Range(0, 21).Select(row => (double)(row / 2)), results["count"]);
        Assert.Equal(results["count"].Select(count => count % 2), results["odd"]);
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void Discrete_inputs_change_at_located_events(int version)
    {
        Pack("stair", version);

        Results results = Run("""
            m = FMU("m.fmu", values={"period": 0.5})
            m.increment = TIME() * 1.6
            m.enabled = STEP(T=0.75)
            m.held = STEP(T=1.1)
            watch(count=m.count)
            """);

        Assert.Equal([0, 0, 0, 0, 2, 2, 4, 4, 7], results["count"]);
        Assert.Empty(Warnings);
    }

    [NativeFact]
    public void A_continuous_signal_on_a_discrete_real_input_is_pointed_out()
    {
        Pack("stair", 3);

        Run("m = FMU('m.fmu', values={'increment': 1, 'enabled': 1})\nm.held = TIME()\nwatch(count=m.count)");

        Assert.Contains("'held' is discrete", Assert.Single(Warnings));
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void A_completed_step_may_ask_for_an_event_and_other_blocks_instants_cause_none(int version)
    {
        Pack("talker", version);
        using Simulation run = Load("m = FMU('m.fmu', values={'fault': 'counts steps'})\nwatch(n=m.events, tick=STEP(T=0.3))")
            .Compile().Start();

        run.Finish();

        Assert.Equal(run.Statistics.Steps + 1, run["n"]);
    }

    [NativeFact]
    public void Arrays_take_their_size_from_a_structural_parameter()
    {
        Pack("arrays", 3);

        Results results = Run("m = FMU('m.fmu', values={'n': 3, 'rates': [1, 2, 3], 'x': 2, 'u': 0})\nwatch(x=m.x)");

        Assert.Equal(["x[0]", "x[1]", "x[2]"], results.Columns);
        Follows(results, "x[2]", t => 2 * Math.Exp(-3 * t));
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void Aliases_and_locals_can_be_set_and_read(int version)
    {
        Pack("lag", version);

        Results results = Run("""
            m = FMU("m.fmu", outputs=["level", "der(x)", "k"], values={"plant.rate": 3, "u": 0})
            watch(level=m.level, slope=m["der(x)"], k=m[4])
            """);

        Follows(results, "level", t => Math.Exp(-3 * t));
        Follows(results, "slope", t => -3 * Math.Exp(-3 * t));
        Follows(results, "k", _ => 3);
    }

    [NativeTheory]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    public void Linearize_takes_directional_derivatives_where_they_are_offered(int version, bool areOffered)
    {
        Pack("lag", version, description => Offer(description, areOffered));

        Diagram diagram = Load("u = CONSTANT(0)\nm = FMU('m.fmu', values={'k': 2, 'x': 3, 'gain': 5})\nm.u = u");

        LinearModel linear = diagram.Linearize([diagram["u"]], [diagram["m"]["y"]]);

        double mark = areOffered ? 1 + 1e-6 : 1;
        double[] found = [linear.A[0, 0], linear.B[0, 0], linear.C[0, 0], linear.D[0, 0]];
        Assert.All(found.Zip([-2, 1, 6, 5]), pair => Assert.Equal(pair.Second * mark, pair.First, 1e-8));
    }

    [NativeTheory]
    [InlineData(2, true)]
    [InlineData(4, false)]
    public void The_slopes_of_arrays_are_taken_element_by_element(int size, bool areOffered)
    {
        Pack("arrays", 3, description => Offer(description, areOffered));

        LinearModel linear = Load($"m = FMU('m.fmu', values={{'n': {size}, 'rates': np.arange({size}) + 1, 'u': 0}})")
            .Linearize([], []);

        Assert.Equal(-size, linear.A[size - 1, size - 1], 1e-5);
        Assert.Equal(0, linear.A[0, 1]);
    }

    [NativeFact]
    public void An_output_can_be_differentiated_by_time()
    {
        Pack("lag", 3);
        Diagram diagram = Load("m = FMU('m.fmu', values={'u': 0})");

        diagram.Watch("slope", diagram["m"]["y"].Map(Expr.TimeDerivative));

        Follows(diagram.Compile().Run(), "slope", t => -2 * Math.Exp(-2 * t), 1e-7);
    }

    [NativeTheory]
    [InlineData("m.x")]
    [InlineData("m.level")]
    public void A_relay_around_it_slides(string signal)
    {
        Pack("lag", 2);

        Results results = Run($$"""
            m = FMU("m.fmu", outputs=["level"], feedthrough={"level": []})
            relay = {{signal}} >> FUNCTION(lambda x: -np.sign(x - 0.5))
            m.u = relay
            watch(x=m.x, u=relay)
            """);

        Follows(results, "x", t => Math.Max(0.5, 2 * Math.Exp(-t) - 1), 1e-7);
        Assert.Equal(0.5, results["u"][^1], 1e-6);
    }

    [NativeFact]
    public void Delays_scopes_and_summaries_never_take_it_back_behind_a_step()
    {
        Pack("lag", 3);
        Model model = Load("""
            m = FMU("m.fmu", values={"k": 0, "gain": 0}, feedthrough=False)
            m.u = -(m.y >> DELAY(1, x0=1))
            connect(m.y, SCOPE())
            watch(x=m.x, y=m.y)
            experiment(solver="dop853")
            """).Compile();

        Results results = model.Run(new RunOptions { RecordFigures = true });
        SweepRow row = new Sweep(model).Report(Summary.Maximum, "y").Run().Single();

        Follows(results, "x", t => t < 1 ? 1 - t : (Math.Pow(2 - t, 3) - 1) / 3, 1e-7);
        Assert.Equal(1, row.Values[^1], 1e-9);
    }

    [NativeFact]
    public void A_wire_takes_the_place_of_an_inputs_value()
    {
        Pack("lag", 2);

        Follows(Run("m = FMU('m.fmu', values={'u': 5})\nm.u = CONSTANT(1)\nwatch(x=m.x)"), "x", _ => 1);
    }

    [NativeFact]
    public void Trim_finds_the_steady_state()
    {
        Pack("lag", 2);

        Assert.Equal(1.5, Load("m = FMU('m.fmu', values={'k': 2, 'u': 3})").Trim().Values[0], 1e-9);
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void A_discarded_trial_point_makes_the_solver_try_another(int version)
    {
        Pack("talker", version);

        Results results = Run("""
            watch(x=FMU("m.fmu", values={"fault": "discards", "k": 40}).x)
            experiment(T=1, rtol=1e-3, atol=1e-3, max_step=1, dt=1, solver="rk45")
            """);

        Assert.InRange(results["x"][^1], 0, 1e-3);
        Assert.Contains("the level is below zero", Assert.Single(Warnings));
    }

    private static void Offer(XElement description, bool areOffered) =>
        description.Element("ModelExchange")!.SetAttributeValue("providesDirectionalDerivatives", areOffered);
}
