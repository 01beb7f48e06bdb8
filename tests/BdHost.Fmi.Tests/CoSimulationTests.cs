using System.Xml.Linq;

namespace BdHost.Fmi.Tests;

public sealed class CoSimulationTests : FmuTest
{
    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void An_input_acts_from_its_tick_and_the_outputs_appear_at_the_next(int version)
    {
        Pack("lag", version);

        Results results = Run("m = FMU('m.fmu', values={'x': 0}, clock=clock(0.5))\nm.u = STEP(T=0.5)\nwatch(x=m.x)");

        Follows(results, "x", t => t < 1 ? 0 : 1 - Math.Exp(0.5 - Math.Floor(2 * t) / 2), 1e-14);
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void A_loop_around_it_is_the_textbooks_sampled_system(int version)
    {
        Pack("lag", version);

        Results results = Run("m = FMU('m.fmu', clock=clock(0.25))\nm.u = -2 * m.x\nwatch(x=m.x, y=m.y)");

        double pole = Math.Exp(-0.25) - 2 * (1 - Math.Exp(-0.25));
        Follows(results, "x", t => Math.Pow(pole, Math.Round(4 * t)), 1e-14);
        Assert.Equal(1 - 2, results["y"][0]);
    }

    [NativeFact]
    public void Initial_outputs_pass_down_a_chain_of_both_kinds()
    {
        Pack("lag", 3);

        Results results = Run("""
            last = FMU("m.fmu", values={"x": 0, "gain": 2}, clock=clock(0.25))
            middle = FMU("m.fmu", values={"x": 0, "gain": 3})
            first = FMU("m.fmu", values={"x": 2, "u": 1}, clock=clock(0.25))
            middle.u = first.y
            last.u = middle.y
            watch(y=last.y)
            """);

        Assert.Equal((4 + 1) * 3 * 2, results["y"][0]);
    }

    [NativeTheory]
    [MemberData(nameof(Versions))]
    public void It_may_end_the_run(int version)
    {
        Pack("stair", version);

        Results results = Run("""
            m = FMU("m.fmu", values={"period": 0.5, "increment": 4, "enabled": 1, "held": 0}, clock=clock(0.25))
            watch(count=m.count)
            """);

        Assert.Equal([0, 0, 4, 4, 8, 8, 12], results["count"]);
    }

    [NativeFact]
    public void Without_model_exchange_it_steps_as_the_file_suggests()
    {
        Pack("lag", 2, description => description.Element("ModelExchange")!.Remove());

        Results results = Run("watch(x=FMU('m.fmu', values={'u': 0}).x)\nexperiment(dt=0.125)");

        Follows(results, "x", t => Math.Exp(-Math.Floor(4 * t) / 4), 1e-14);
    }

    [NativeFact]
    public void A_step_that_it_cannot_vary_is_never_varied()
    {
        Pack("lag", 2, description => description.Descendants().Attributes("canHandleVariableCommunicationStepSize").Remove());
        const string Script = "watch(x=FMU('m.fmu', values={'u': 0}, clock=clock(0.1, offset=OFFSET)).x)";

        Assert.Equal(Math.Exp(-2), Run(Script.Replace("OFFSET", "0"))["x"][^1], 1e-14);
        Assert.Contains("cannot vary its step", Failure(Script.Replace("OFFSET", "0.05")));
    }

    [NativeFact]
    public void Its_hidden_states_are_never_left_out_of_an_analysis()
    {
        Pack("lag", 3);
        Diagram diagram = Load("m = FMU('m.fmu', values={'u': 0}, clock=clock(0.25))");

        Assert.Contains("hides the FMU's states", Assert.ThrowsAny<ModelException>(() => diagram.Trim()).Message);
        Assert.Contains(
            "hides the FMU's states", Assert.ThrowsAny<ModelException>(() => diagram.Linearize([], [diagram["m"]["x"]])).Message);
    }

    [NativeFact]
    public void A_clock_is_refused_if_the_file_has_only_model_exchange()
    {
        Pack("lag", 3, description => description.Element("CoSimulation")!.Remove());

        Assert.Contains("offers only Model Exchange", Failure("FMU('m.fmu', clock=clock(1))"));
    }
}
