using BdHost;

namespace Acme.Tanks;

[ModelFormat("tanks", "Tanks that drain into one another: a name and an area on each line.")]
internal sealed class CascadeFormat : ModelFormat
{
    public override void Read(string path, DiagramBuilder diagram)
    {
        AddedBlock above = diagram.Add("CONSTANT", new Dictionary<string, object?> { ["value"] = diagram.Param("inflow", 1.0) });
        foreach (string line in TextFile.Read(path).Text.TrimEnd().Split('\n'))
        {
            diagram.Line++;
            if (line.Split(' ', 2) is not [string name, string expression])
            {
                throw new ModelException("expected a name and an area");
            }

            AddedBlock tank = diagram.TryEvaluate(expression, out object? area, out string problem)
                ? diagram.Add("tanks.TANK", new Dictionary<string, object?> { ["name"] = name, ["area"] = area })
                : diagram.AddPlaceholder("TANK", name, problem);
            diagram.Connect(above, 0, tank, 0);
            diagram.Watch(name, tank);
            above = tank;
        }

        diagram.SuggestSettings(new ExperimentSettings { EndTime = 10, OutputInterval = 1 });
    }
}
