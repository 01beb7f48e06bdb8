using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>A workspace's diagram, as a <see cref="ModelFormat"/> sees it while it reads one file.</summary>
/// <param name="workspace">Holds the diagram.</param>
/// <param name="source">The file.</param>
/// <param name="scope">The names that its expressions see.</param>
internal sealed class FormatBuilder(Workspace workspace, Source source, Scope scope) : DiagramBuilder
{
    public override IReadOnlyCollection<string> OverriddenNames => workspace.OverriddenNames;

    public override ExperimentSettings SettingsOverrides => ForPlugins.Settings(workspace.GivenExperiment);

    public SourceLocation Location => new(source.Path, Line);

    private Diagram Diagram => workspace.Edit(Location, source.Folder);

    public override void SuggestSettings(ExperimentSettings settings)
    {
        Diagram diagram = Diagram;
        diagram.Experiment = ForPlugins.ToExperiment(settings).With(diagram.Experiment);
    }

    public override BlockSignature? FindBlockType(string type) =>
        workspace.Diagram.Catalog.Find(type) is BlockType known ? new TypeSignature(known) : null;

    public override AddedBlock Add(string type, IReadOnlyDictionary<string, object?> parameters)
    {
        // The way through a script's form gives each value exactly the form that a block is promised.
        OrderedDictionary<string, object?> keywords = [];
        foreach ((string name, object? value) in parameters)
        {
            keywords[name] = Boundary.Export(Boundary.Import(value));
        }

        return new Added(Diagram.Make(type, [], keywords));
    }

    public override AddedBlock Add(Block block, string? name)
    {
        PlacedBlock placed = Diagram.Add(block);
        placed.GivenName = name;
        return new Added(placed);
    }

    public override AddedBlock AddPlaceholder(string type, string? name, string problem) => new Added(
        Diagram.Place(type, () => throw new ModelException(problem), new Dictionary<string, object?> { ["name"] = name }));

    public override void Connect(AddedBlock source, int output, AddedBlock target, int input) =>
        Diagram.Connect(((Added)source).Block[output], ((Added)target).Block[input]);

    public override void Watch(string name, AddedBlock source, int output = 0) =>
        Diagram.Watch(name, ((Added)source).Block[output]);

    public override object? Param(string name, object? value) =>
        Boundary.Export(workspace.Params.Declare(name, Boundary.Import(value), new Interpreter(workspace, source, scope)));

    public override bool TryEvaluate(string expression, out object? value, out string problem)
    {
        try
        {
            var interpreter = new Interpreter(workspace, source, scope);
            Expression syntax = Parser.ParseExpression(expression, Location, workspace.Warn);
            workspace.DeclareOverridden(expression, interpreter);
            value = Boundary.Export(interpreter.Run(syntax));
            problem = "";
            return true;
        }
        catch (ModelException fault) when (!Execution.Current.IsExhausted)
        {
            value = null;
            problem = fault.Message;
            return false;
        }
    }

    public override void ReportError(string message) => Diagram.Problems.Add(new Diagnostic(Severity.Error, message, Location));

    private sealed class Added(PlacedBlock block) : AddedBlock
    {
        public PlacedBlock Block => block;

        public override string Name => block.Name;

        public override IReadOnlyList<string?> Inputs => block.InputNames;

        public override IReadOnlyList<string?> Outputs => block.OutputNames;

        public override void SetPlacement(Func<BlockPlacement?> placement) => block.Placement = placement;
    }

    private sealed class TypeSignature(BlockType type) : BlockSignature
    {
        public override BlockAttribute Declaration => type.Attribute;

        public override ParameterAttribute? FindParameter(string keyword) => type.FindParameter(keyword)?.Attribute;

        public override bool TakesText(string keyword) => type.FindParameter(keyword)?.TakesText == true;
    }
}
