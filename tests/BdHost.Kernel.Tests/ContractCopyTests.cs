using BdHost.Exporting;

namespace BdHost.Kernel.Tests;

/// <summary>Plugins cannot reference the kernel, so the contracts repeat two of its types. These keep the copies whole.</summary>
public class ContractCopyTests
{
    [Fact]
    public void Plugins_have_every_setting_of_a_run()
    {
        IEnumerable<string> ofRuns = typeof(Experiment).GetProperties().Select(property => property.Name)
            .Where(name => name != nameof(Experiment.SolveAlgebraicLoops));

        Assert.Equal(ofRuns.Order(), typeof(ExperimentSettings).GetProperties().Select(property => property.Name).Order());
    }

    [Fact]
    public void Exporters_have_a_term_for_every_operation_that_a_model_can_write()
    {
        Op[] translated = [Op.Variable, Op.Call, Op.CallOutput, Op.Located];
        Op[] neverExported = [Op.TimeDerivative, Op.MultiplyAdd, Op.PowerOfTwo];

        Assert.All(
            Enum.GetValues<Op>().Except(translated).Except(neverExported),
            op => Assert.Contains(op.ToString(), Enum.GetNames<TermKind>()));
    }
}
