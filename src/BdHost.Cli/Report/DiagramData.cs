using System.Text.Json.Nodes;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>The diagram as the page reads it: whole, unless it is too large, and with one box for each type.</summary>
internal static class DiagramData
{
    private const int MostBlocks = 1000;
    private const int MostWires = 2000;
    private const int LongestCaptionValue = 6;

    public static JsonObject Of(ExecutionPlan plan, Catalog catalog) => new()
    {
        ["totals"] = PlanWriter.Totals(plan),
        ["whole"] = plan.Blocks.Count <= MostBlocks && plan.Wires.Count <= MostWires
            ? Graph(plan.Blocks.Select(block => Describe(block, catalog)), plan.Wires)
            : null,
        ["byType"] = ByType(plan),
    };

    private static JsonObject Graph(IEnumerable<JsonObject> blocks, IEnumerable<PlanWire> wires) => new()
    {
        ["blocks"] = new JsonArray([.. blocks]),
        ["wires"] = new JsonArray([.. wires.Select(wire => new JsonObject
        {
            ["source"] = wire.Source,
            ["output"] = wire.Output,
            ["target"] = wire.Target,
            ["input"] = wire.Input,
        })]),
    };

    private static JsonObject ByType(ExecutionPlan plan)
    {
        IGrouping<string, PlanBlock>[] types = [.. plan.Blocks.GroupBy(block => block.Type)];
        Dictionary<string, int> positions = types.Index().ToDictionary(type => type.Item.Key, type => type.Index);
        int TypeOf(int block) => positions[plan.Blocks[block].Type];
        PlanWire[] wires =
        [
            .. plan.Wires.GroupBy(wire => TypeOf(wire.Target), wire => TypeOf(wire.Source))
                .SelectMany(sources => sources.Distinct().Select((source, input) => new PlanWire(source, 0, sources.Key, input))),
        ];
        return Graph(
            types.Select((blocks, type) => new JsonObject
            {
                ["name"] = blocks.Key,
                ["caption"] = Faults.Count(blocks.Count(), "block"),
                ["kind"] = Kind(blocks.First()),
                ["inputs"] = new JsonArray([.. wires.Where(wire => wire.Target == type).Select(_ => new JsonObject())]),
                ["outputs"] = blocks.Any(block => block.Outputs.Count > 0) ? new JsonArray(new JsonObject()) : [],
                ["details"] = ReportText.Rows(
                    [("Such as", string.Join(", ", blocks.Take(3).Select(block => block.Name))), .. States(blocks)]),
            }),
            wires);
    }

    private static JsonObject Describe(PlanBlock block, Catalog catalog)
    {
        (string Name, string? Value, bool IsDefault)[] parameters = [.. Parameters(block, catalog)];
        return new JsonObject
        {
            ["name"] = block.Name,
            ["caption"] = parameters is [(string first, { Length: <= LongestCaptionValue } value, IsDefault: false), ..]
                ? $"{block.Type} {first}={value}"
                : block.Type,
            ["kind"] = Kind(block),
            ["inputs"] = new JsonArray([.. block.Placed.InputNames.Select(name => new JsonObject { ["name"] = name })]),
            ["outputs"] = new JsonArray([.. block.Placed.OutputNames.Zip(block.Outputs, (name, carries) =>
                new JsonObject { ["name"] = name, ["carries"] = carries, ["isWide"] = carries != Shape.Scalar.ToString() })]),
            ["details"] = ReportText.Rows([
                ("Type", block.Type),
                ("Written at", block.Location is { } place ? $"{place with { File = Path.GetFileName(place.File) }}" : null),
                .. parameters.Select(parameter => (parameter.Name, parameter.Value)),
                .. States([block]),
            ]),
        };
    }

    private static IEnumerable<(string Name, string? Value, bool IsDefault)> Parameters(PlanBlock block, Catalog catalog)
    {
        if (catalog.Find(block.Type) is not BlockType type || !type.Type.IsInstanceOfType(block.Placed.Definition))
        {
            yield break;
        }

        Block blank = type.CreateDefault();
        foreach (BlockParameter parameter in type.Parameters)
        {
            string? value = ReportText.Show(parameter.Property.GetValue(block.Placed.Definition));
            yield return (parameter.Name, value, value == ReportText.Show(parameter.Property.GetValue(blank)));
        }
    }

    private static string Kind(PlanBlock block) =>
        block.ContinuousStates > 0 ? "continuous"
        : block.DiscreteStates > 0 ? "discrete"
        : block.Inputs == 0 || block.Outputs.Count == 0 ? "terminal"
        : "";

    private static IEnumerable<(string, string?)> States(IEnumerable<PlanBlock> blocks) => new[]
    {
        (Name: "Continuous states", Count: blocks.Sum(block => block.ContinuousStates)),
        (Name: "Discrete states", Count: blocks.Sum(block => block.DiscreteStates)),
    }.Select(states => (states.Name, states.Count > 0 ? ReportText.Show(states.Count) : null));
}
