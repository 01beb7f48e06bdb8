using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>A block type: calling it adds a block to the diagram.</summary>
internal sealed record BlockMaker(string Name) : ICallable
{
    public string Repr => $"<block type {Name}>";

    public static bool LooksLikeBlock(string name) => name.Length > 1 && char.IsUpper(name[0]) && !name.Any(char.IsLower);

    public object? Call(Arguments arguments)
    {
        Interpreter caller = arguments.Caller
            ?? throw new ModelException($"{Name} makes a block, and cannot be a block's function");
        Diagram diagram = caller.Diagram;
        OrderedDictionary<string, object?>? keywords = arguments.ExportKeywords();

        // These three are bdsim's: the block's place in its editor, a film of its display, and the sources of its inputs.
        TakeKeyword("pos", keywords, diagram);
        if (TakeKeyword("movie", keywords, diagram) && arguments.Keywords["movie"] is not null)
        {
            caller.Workspace.Context.Warn("no movie is written, since a model cannot write files; --report plays a run back");
        }

        object? inputs = TakeKeyword("inputs", keywords, diagram) ? arguments.Keywords["inputs"] : null;
        PlacedBlock block = diagram.Make(Name, arguments.ExportPositional(), keywords);
        object?[] sources = inputs is null ? [] : inputs is (ScriptList or object?[]) ? Value.ToItems(inputs) : [inputs];
        for (int port = 0; port < sources.Length; port++)
        {
            Wiring.Connect(sources[port], block[port], diagram);
        }

        return block;
    }

    /// <summary>Removes a keyword, unless the block has a parameter of that name.</summary>
    private bool TakeKeyword(string keyword, OrderedDictionary<string, object?>? keywords, Diagram diagram) =>
        keywords?.ContainsKey(keyword) == true && (diagram.Catalog.Find(Name) as BlockType)?.FindParameter(keyword) is null
        && keywords.Remove(keyword);
}
