using BdHost.Exporting;

namespace BdHost.Kernel.Tests;

public class EquationsViewTests
{
    private readonly Diagram _diagram = Blocks.NewDiagram(new Experiment { EndTime = 1 });

    /// <summary>A vector source feeds a subsystem that integrates K times its input.</summary>
    public EquationsViewTests()
    {
        Signal gain = _diagram.Param("K", 3), outside = _diagram.Param("outside", 2);
        Diagram inner = Blocks.NewDiagram();
        _ = inner.Define("rate", block => block.SubsystemInputs(1)) >> inner.Map(u => gain * u, "gain")
            >> inner.Integrator(Signal.Vector(0, 0)) >> inner.Define("level", block => block.SubsystemOutputs(1));
        _diagram.Watch("y", _diagram.Source(t => Signal.Vector(t, outside.Scalar)) >> _diagram.Subsystem(inner, "tank"));
    }

    [Fact]
    public void A_subsystem_has_its_ports_the_params_that_it_reads_and_a_block_behind_each_operation()
    {
        ModelEquations view = EquationsView.Of(_diagram, "model", "tank");

        Assert.Equal(["rate[0]", "rate[1]"], Assert.Single(view.Inputs).Columns);
        Assert.Equal(["level[0]", "level[1]"], Assert.Single(view.Outputs).Columns);
        Assert.Equal("K", Assert.Single(view.Parameters).Name);
        Assert.Equal(view.Derivatives.Select(equation => equation.Variable), view.Outputs[0].Elements);
        Term rate = view.Derivatives[1].Value;
        Assert.Equal((TermKind.Multiply, "gain"), (rate.Kind, rate.Block!.Name));
        Assert.Equal([view.Parameters[0].Elements[0], view.Inputs[0].Elements[1], rate], Term.InOrder([rate]));
    }

    [Fact]
    public void A_reference_run_holds_what_the_model_feeds_a_subsystem_through_each_step()
    {
        IReadOnlyList<double[]> rows = EquationsView.Of(_diagram, "model", "tank").Simulate(0.25, (_, _) => double.NaN);

        Assert.Equal(5, rows.Count);
        Assert.Equal([1, 1, 2, 3 * 0.25 * (0 + 0.25 + 0.5 + 0.75), 6], rows[^1], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void An_unknown_subsystem_is_refused_with_those_that_there_are() => Assert.Equal(
        "there is no subsystem 'tnak'; the model has 'tank'",
        Assert.Throws<ModelException>(() => EquationsView.Of(_diagram, "model", "tnak")).Message);

    [Fact]
    public void Terms_are_ordered_without_recursion()
    {
        const int Length = 100_000;
        Diagram chain = Blocks.NewDiagram();
        chain.Watch("y", chain.Source(t => Enumerable.Range(0, Length).Aggregate(t, (x, _) => Expr.Sin(x))));

        Assert.Equal(Length + 1, Term.InOrder(EquationsView.Of(chain, "chain").Outputs[0].Elements).Count);
    }
}
