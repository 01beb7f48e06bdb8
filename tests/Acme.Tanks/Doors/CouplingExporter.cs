using BdHost;
using BdHost.Exporting;

namespace Acme.Tanks;

[Exporter("coupling", "For each state, the states that its rate of change depends on.")]
internal sealed class CouplingExporter : Exporter
{
    public override void Export(ModelEquations model, ExportOptions options) => File.WriteAllLines(
        options.Path,
        from equation in model.Derivatives
        let states = Term.InOrder([equation.Value]).Where(term => term.Kind == TermKind.State)
        select $"{equation.Variable.Name}: {string.Join(", ", states.Select(state => state.Name).Order())}");
}
