using System.Xml.Linq;
using BdHost.Language;

namespace BdHost.Fmi.Tests;

/// <summary>Params, sweeps, snapshots and subsystems, and an FMU as the whole model.</summary>
public sealed class RunTests : FmuTest
{
    private const string Clocked = ", clock=clock(0.25)";

    [NativeTheory]
    [InlineData(2, "")]
    [InlineData(3, Clocked)]
    public void A_parameter_follows_a_param_through_a_sweep_on_any_number_of_threads(int version, string clock)
    {
        Pack("lag", version);
        Model model = Load($"K = param(1)\nwatch(x=FMU('m.fmu', values={{'k': 2 * K, 'u': 0}}{clock}).x)").Compile();
        double[] rates = [.. Enumerable.Range(1, 12).Select(i => i / 8.0)];
        double[] On(int threads) =>
            [.. new Sweep(model) { Threads = threads }.Vary("K", rates).Run().Select(row => row.Values[0])];

        Assert.Equal(On(1), On(3));
        Assert.All(On(3).Zip(rates), pair => Assert.Equal(Math.Exp(-4 * pair.Second), pair.First, 1e-9));
    }

    [NativeTheory]
    [InlineData(3, "", 1.125)]
    [InlineData(2, Clocked, 1.25)]
    public void A_tunable_parameter_changes_in_mid_run_and_a_fixed_one_cannot(int version, string clock, double takesEffect)
    {
        Pack("lag", version);
        using Simulation run = Load($$"""
            K = param(1)
            G = param(1)
            watch(x=FMU("m.fmu", values={"k": K, "gain": G, "u": 0}{{clock}}).x)
            """).Compile().Start();

        run.AdvanceTo(1.125);
        run.Set("K", 3);
        run.Finish();

        Assert.Equal(Math.Exp(-takesEffect - 3 * (2 - takesEffect)), run["x"], 1e-9);
        Assert.Contains("'gain' is fixed", Assert.Throws<DiagnosticException>(() =>
        {
            run.Set("G", 2);
            run.AdvanceTo(3);
        }).Message);
    }

    [NativeTheory]
    [InlineData(2, "")]
    [InlineData(3, "")]
    [InlineData(2, Clocked)]
    [InlineData(3, Clocked)]
    public void A_snapshot_can_be_restored_in_this_run_and_in_another(int version, string clock)
    {
        Pack("stair", version);
        Model model = Load($$"""
            watch(n=FMU("m.fmu", values={"period": 0.5, "increment": 2, "enabled": 1, "held": 0}{{clock}}).count)
            """).Compile();
        using Simulation first = model.Start(), second = model.Start();
        first.AdvanceTo(1.1);
        Snapshot saved = first.Save();
        first.AdvanceTo(3);

        foreach (Simulation run in (Simulation[])[first, second])
        {
            run.Restore(saved);
            Assert.Equal(4, run["n"]);
            run.Finish();
            Assert.Equal(8, run["n"]);
        }
    }

    [NativeFact]
    public void What_an_fmu_cannot_save_is_refused()
    {
        const string Script = "watch(x=FMU('m.fmu', values={'u': 0}).x)";
        Pack("lag", 3, description => description.Descendants().Attributes("canSerializeFMUState").Remove());
        Model model = Load(Script).Compile();
        using Simulation first = model.Start(), second = model.Start();
        Snapshot start = first.Save();
        first.Finish();
        first.Restore(start);
        first.AdvanceTo(1);
        Pack("lag", 3, description => description.Descendants().Attributes("canGetAndSetFMUState").Remove());
        using Simulation third = Load(Script).Compile().Start();

        Assert.Equal(Math.Exp(-1), first["x"], 1e-9);
        Assert.Contains("canSerializeFMUState", Assert.Throws<DiagnosticException>(() => second.Restore(start)).Message);
        Assert.Contains("canGetAndSetFMUState", Assert.Throws<DiagnosticException>(third.Save).Message);
    }

    [NativeFact]
    public void Each_use_of_a_subsystem_has_an_instance_of_its_own()
    {
        Pack("lag", 2);
        File.WriteAllText(At("inner.bds"), "m = FMU('m.fmu', values={'x': 0})\nm.u = INPORT(1)\nconnect(m.x, OUTPORT(1))");

        Results results = Run("watch(y=CONSTANT(1) >> SUBSYSTEM('inner.bds') >> SUBSYSTEM('inner.bds'))");

        Follows(results, "y", t => 1 - (1 + t) * Math.Exp(-t));
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void Alone_it_runs_by_its_default_experiment_and_takes_values_by_name(int version)
    {
        string file =
            Pack("lag", version, description => description.Element("DefaultExperiment")!.SetAttributeValue("startTime", 1));
        var loader = new ModelLoader(Trusting) { Overrides = new Dictionary<string, string> { ["k"] = "2", ["u"] = "4" } };

        Results results = loader.Load(file).Compile().Run();

        Assert.Equal(["x", "y"], results.Columns);
        Assert.Equal([1, 1.25, 1.5, 1.75, 2], results.Times);
        Follows(results, "x", t => 2 - Math.Exp(2 - 2 * t), 1e-6);
    }

    [NativeFact]
    public void Alone_its_parameters_are_params_and_are_set_only_if_they_change()
    {
        // The description says 5, but the library has 1.
        string file = Pack("lag", 3, description => description.Descendants("Float64")
            .Single(variable => (string?)variable.Attribute("name") == "k").SetAttributeValue("start", 5));
        Model model = new ModelLoader(Trusting).Load(file).Compile();

        Results changed = model.Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["k"] = 2 } });

        Follows(changed, "x", t => Math.Exp(-2 * t), 1e-6);
        Follows(model.Run(), "x", t => Math.Exp(-t), 1e-6);
    }

    [NativeFact]
    public void Alone_its_variables_name_the_signals_of_an_analysis()
    {
        Diagram diagram = new ModelLoader(Trusting).Load(Pack("arrays", 3));

        LinearModel linear = diagram.Linearize([diagram["u"]], [diagram["x"]]);

        Assert.Equal(["x[0]", "x[1]"], linear.Outputs);
        Assert.Equal(1, linear.B[1, 0], 1e-9);
    }

    [NativeFact]
    public void Alone_and_without_outputs_it_gives_its_states()
    {
        string file = Pack("ball", 2, description =>
        {
            description.Descendants().Attributes("causality").Remove();
            description.Element("ModelExchange")!.Remove();
        });

        Assert.Equal(["s[1]", "s[2]"], new ModelLoader(Trusting).Load(file).Compile().Columns);
    }

    [Theory]
    [InlineData(0.25, null, true, 0.25)]
    [InlineData(0.25, 1.0, true, 0.25)]
    [InlineData(0.25, 0.1, true, 0.1)]
    [InlineData(0.25, 0.6, true, 0.2)]
    [InlineData(0.25, 0.1, false, 0.25)]
    [InlineData(null, 0.1, false, 0.1)]
    [InlineData(null, null, false, 0.02)]
    public void Alone_its_steps_end_on_the_rows_if_they_can(double? suggested, double? rows, bool canVary, double step)
    {
        XElement description = Descriptions.Of("lag", 2);
        description.Element("DefaultExperiment")!.SetAttributeValue("stepSize", suggested);
        description.Element("CoSimulation")!.SetAttributeValue("canHandleVariableCommunicationStepSize", canVary);

        Assert.Equal(step, CommunicationStep.Alone(DescriptionReader.Read($"{description}"), span: 10, rows), 1e-15);
    }

    [NativeTheory]
    [InlineData("values={'K': 1}", "no variable 'K'; did you mean 'k'?")]
    [InlineData("outputs=['rate']", "did you mean 'plant.rate'?")]
    [InlineData("outputs=['plant_rate']", "did you mean 'plant.rate'?")]
    [InlineData("values={'y': 1}", "'y' cannot be set")]
    [InlineData("values={'k': [1, 2]}", "'k' is a scalar in the FMU, but its value is a vector of 2")]
    [InlineData("values={'k': 'fast'}", "'k' takes numbers")]
    [InlineData("values={'k': None}", "is None")]
    [InlineData("values={'k': 1, 'plant.rate': 2}", "are one variable")]
    [InlineData("values={'u': 0}, feedthrough={'y': ['v']}", "'v', which is no input")]
    [InlineData("values={'u': 0}, feedthrough=3", "feedthrough takes")]
    [InlineData("values={'k': 1}", "input 0 (u) is not connected")]
    public void A_mistake_names_the_variable(string arguments, string message)
    {
        Pack("lag", 2);

        Assert.Contains(message, Failure($"FMU('m.fmu', {arguments})"));
    }

    [NativeTheory]
    [InlineData("2.5", "'fault' is of type Int32, and cannot hold 2.5")]
    [InlineData("1e10", "cannot hold 1e+10")]
    [InlineData("'sulks'", "is one of none, warns")]
    public void A_value_is_never_cut_to_fit_its_type(string value, string message)
    {
        Pack("talker", 2);

        Assert.Contains(message, Failure($"FMU('m.fmu', values={{'fault': {value}}})"));
    }
}
