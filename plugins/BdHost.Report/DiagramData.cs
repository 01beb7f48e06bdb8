using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>
/// The diagram as the page reads it. It is a list of sheets: the top diagram, then the inside of each subsystem. A sheet is given
/// whole, unless it is too large, and also with one box for each type of block.
/// </summary>
internal static class DiagramData
{
    private const int MaxBlocksInSheet = 1000;
    private const int MaxWiresInSheet = 2000;
    private const int MaxBlocksInAllSheets = 5000;

    /// <param name="diagram">The diagram.</param>
    /// <param name="areParamsMoved">Whether the run may have other params than the model's own.</param>
    public static JsonObject Of(DiagramView diagram, bool areParamsMoved)
    {
        List<DiagramView> views = [diagram.AsWritten];
        int AddSheet(DiagramView inside)
        {
            views.Add(inside);
            return views.Count - 1;
        }

        var sheets = new JsonArray();
        int room = MaxBlocksInAllSheets;
        for (int next = 0; next < views.Count; next++)
        {
            DiagramView view = views[next];
            bool fits = view.Blocks.Count <= Math.Min(MaxBlocksInSheet, room) && view.Wires.Count <= MaxWiresInSheet;
            room -= fits ? view.Blocks.Count : 0;
            sheets.Add(new JsonObject
            {
                ["totals"] = next == 0 ? diagram.Summary : view.Summary,
                ["whole"] = fits
                    ? Graph(view.Blocks.Select(block => Describe(block, areParamsMoved, AddSheet)), view.Wires)
                    : null,
                ["byType"] = ByType(view),
            });
        }

        return new JsonObject { ["sheets"] = sheets };
    }

    /// <summary>What a run adds to the diagram: the values of the params, and a new diagram if they have shaped one.</summary>
    /// <param name="run">The run.</param>
    /// <param name="asked">The model that was asked to run.</param>
    public static JsonObject OfRun(RunRecord run, CompiledModel asked) => new()
    {
        ["params"] = ReportText.Rows(run.Parameters.Select(one => (one.Key, (string?)BlockLook.Abbreviate(one.Value)))),
        ["rebuilt"] = run.Model == asked ? null : Of(run.Model.Diagram, areParamsMoved: true),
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
                ["type"] = blocks.Key,
                ["label"] = blocks.Count() == 1 ? "1 block" : $"{blocks.Count()} blocks",
                ["kind"] = Kind(blocks.First()),
                ["params"] = new JsonArray(),
                ["inputs"] = new JsonArray([.. wires.Where(wire => wire.Target == type).Select(_ => new JsonObject())]),
                ["outputs"] = blocks.Any(block => block.Outputs.Count > 0) ? new JsonArray(new JsonObject()) : [],
                ["details"] = ReportText.Rows(
                    [("Such as", string.Join(", ", blocks.Take(3).Select(block => block.Name))), .. States(blocks)]),
            }),
            wires);
    }

    private static JsonObject Describe(BlockView block, bool areParamsMoved, Func<DiagramView, int> addSheet) => new()
    {
        ["name"] = block.Name,
        ["uniqueName"] = block.UniqueName,
        ["label"] = block.GivenName is { } given ? LabelText.ToPlain(given) : null,
        ["type"] = block.TypeName,
        ["kind"] = Kind(block),
        ["place"] = PlaceOf(block.Location),
        ["look"] = LookData.Of(block.Look),
        ["placement"] = LookData.Of(block.Placement),
        ["inside"] = block.Inside is { } inside
            ? new JsonObject { ["sheet"] = addSheet(inside), ["count"] = inside.Blocks.Count }
            : null,
        ["params"] = ReportText.JsonList(
            WithContents(block).Take(MaxBlocksInSheet).SelectMany(part => part.FollowedParameters).Distinct()),
        ["inputs"] = new JsonArray([.. block.Inputs.Select(port => new JsonObject { ["name"] = port.Name })]),
        ["outputs"] = new JsonArray([.. block.Outputs.Select(port => new JsonObject
        {
            ["name"] = port.Name,
            ["carries"] = port.SignalDescription,
            ["isWide"] = port.SignalDescription != Shape.Scalar.ToString(),
            ["isConstant"] = port.IsConstant,
            ["watchedAs"] = port.WatchedAs,
        })]),
        ["details"] = ReportText.Rows([
            ("Type", block.TypeName),
            ("Written at", PlaceOf(block.Location)),
            .. block.Arguments.Select(argument => (
                argument.Name,
                areParamsMoved && argument.FollowsParameter ? "follows the params" : ReportText.Show(argument.Value))),
            .. States([block]),
        ]),
    };

    /// <summary>A block and, if it is a subsystem, all that it holds.</summary>
    private static IEnumerable<BlockView> WithContents(BlockView block) =>
        (block.Inside?.Blocks ?? []).SelectMany(WithContents).Prepend(block);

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
