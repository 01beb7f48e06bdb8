using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>The diagram as the page reads it: whole, unless it is too large, and with one box for each type.</summary>
internal static class DiagramData
{
    private const int MostBlocks = 1000;
    private const int MostWires = 2000;
    private const int LongestCaptionValue = 6;

    /// <param name="diagram">The diagram.</param>
    /// <param name="areParamsMoved">Whether the run may have other params than the model's own.</param>
    public static JsonObject Of(DiagramView diagram, bool areParamsMoved) => new()
    {
        ["totals"] = diagram.Summary,
        ["whole"] = diagram.Blocks.Count <= MostBlocks && diagram.Wires.Count <= MostWires
            ? Graph(diagram.Blocks.Select(block => Describe(block, areParamsMoved)), diagram.Wires)
            : null,
        ["byType"] = ByType(diagram),
    };

    /// <summary>A file and a line, without the folder, which a report that is sent on should not give away.</summary>
    public static string? PlaceOf(SourceLocation? location) =>
        location is { } place ? $"{place with { File = Path.GetFileName(place.File) }}" : null;

    private static JsonObject Graph(IEnumerable<JsonObject> blocks, IEnumerable<WireView> wires) => new()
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

    private static JsonObject ByType(DiagramView diagram)
    {
        IGrouping<string, BlockView>[] types = [.. diagram.Blocks.GroupBy(block => block.TypeName)];
        Dictionary<string, int> positions = types.Index().ToDictionary(type => type.Item.Key, type => type.Index);
        int TypeOf(int block) => positions[diagram.Blocks[block].TypeName];
        WireView[] wires =
        [
            .. diagram.Wires.GroupBy(wire => TypeOf(wire.Target), wire => TypeOf(wire.Source))
                .SelectMany(sources => sources.Distinct().Select((source, input) => new WireView(source, 0, sources.Key, input))),
        ];
        return Graph(
            types.Select((blocks, type) => new JsonObject
            {
                ["name"] = blocks.Key,
                ["caption"] = blocks.Count() == 1 ? "1 block" : $"{blocks.Count()} blocks",
                ["kind"] = Kind(blocks.First()),
                ["inputs"] = new JsonArray([.. wires.Where(wire => wire.Target == type).Select(_ => new JsonObject())]),
                ["outputs"] = blocks.Any(block => block.Outputs.Count > 0) ? new JsonArray(new JsonObject()) : [],
                ["details"] = ReportText.Rows(
                    [("Such as", string.Join(", ", blocks.Take(3).Select(block => block.Name))), .. States(blocks)]),
            }),
            wires);
    }

    private static JsonObject Describe(BlockView block, bool areParamsMoved)
    {
        (string Name, string? Value, bool IsDefault)[] parameters = [.. Parameters(block, areParamsMoved)];
        return new JsonObject
        {
            ["name"] = block.Name,
            ["caption"] = parameters is [(string first, { Length: <= LongestCaptionValue } value, IsDefault: false), ..]
                ? $"{block.TypeName} {first}={value}"
                : block.TypeName,
            ["kind"] = Kind(block),
            ["place"] = PlaceOf(block.Location),
            ["inputs"] = new JsonArray([.. block.Inputs.Select(port => new JsonObject { ["name"] = port.Name })]),
            ["outputs"] = new JsonArray([.. block.Outputs.Select(port => new JsonObject
            {
                ["name"] = port.Name,
                ["carries"] = port.SignalDescription,
                ["isWide"] = port.SignalDescription != Shape.Scalar.ToString(),
            })]),
            ["details"] = ReportText.Rows([
                ("Type", block.TypeName),
                ("Written at", PlaceOf(block.Location)),
                .. parameters.Select(parameter => (parameter.Name, parameter.Value)),
                .. States([block]),
            ]),
        };
    }

    private static IEnumerable<(string Name, string? Value, bool IsDefault)> Parameters(BlockView block, bool areParamsMoved)
    {
        foreach (BlockArgument argument in block.Arguments)
        {
            string? value = areParamsMoved && argument.FollowsParameter ? "follows the params" : ReportText.Show(argument.Value);
            yield return (argument.Name, value, value == ReportText.Show(argument.DefaultValue));
        }
    }

    private static string Kind(BlockView block) =>
        block.ContinuousStateCount > 0 ? "continuous"
        : block.DiscreteStateCount > 0 ? "discrete"
        : block.Inputs.Count == 0 || block.Outputs.Count == 0 ? "terminal"
        : "";

    private static IEnumerable<(string, string?)> States(IEnumerable<BlockView> blocks) => new[]
    {
        (Name: "Continuous states", Count: blocks.Sum(block => block.ContinuousStateCount)),
        (Name: "Discrete states", Count: blocks.Sum(block => block.DiscreteStateCount)),
    }.Select(states => (states.Name, states.Count > 0 ? ReportText.Show(states.Count) : null));
}
