namespace BdHost.Kernel;

internal sealed partial class HostedModel
{
    public override CompiledModel? WithSensitivities(IReadOnlyList<string> parameters)
    {
        if (!parameters.All(name => Parameters.Any(one => one.Name == name && one.IsTunable)))
        {
            return null;
        }

        var compilation = new Compilation(diagram);
        return Sensitivities.TryAdd(compilation, parameters)
            ? new HostedModel(new Model(compilation, Model.Experiment, Model.Catalog), diagram) { Origin = Origin }
            : null;
    }
}
