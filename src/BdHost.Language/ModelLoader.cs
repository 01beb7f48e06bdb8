using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>
/// Reads <c>.bds</c> scripts and bdsim's <c>.bd</c> files into diagrams. A block or a wire that is at fault does not stop it:
/// compiling the diagram reports them all. One loader can serve many threads.
/// </summary>
/// <param name="catalog">The blocks and other names that models may use.</param>
public sealed class ModelLoader(Catalog catalog)
{
    /// <summary>Where a script's <c>print</c> writes.</summary>
    public TextWriter Log { get; init; } = TextWriter.Null;

    /// <summary>
    /// For some of the model's params, an expression that replaces the default. A name that is no param is an error.
    /// </summary>
    public IReadOnlyDictionary<string, string> Overrides { get; init; } = new Dictionary<string, string>();

    /// <summary>As <see cref="Overrides"/>, but values in the form that <see cref="Evaluate"/> gives.</summary>
    internal IReadOnlyDictionary<string, object?> Values { get; init; } = new Dictionary<string, object?>();

    /// <summary>The settings that the caller will put in the place of the model's.</summary>
    internal Experiment GivenExperiment { get; init; } = new();

    /// <summary>What makes a script's runs. Without one, the script ends at the first.</summary>
    internal IScriptHost? Host { get; init; }

    /// <summary>Ends a script that is being read.</summary>
    internal CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Reads a <c>.bd</c> file, a file in a plugin's format or, with any other extension, a script. A script that makes runs of
    /// its own is read as far as the first, and gives the diagram and the settings of that.
    /// </summary>
    /// <exception cref="DiagnosticException">The file cannot be read, or the script cannot go on.</exception>
    public Diagram Load(string path) => Build(workspace => workspace.Include(path, new Scope()));

    /// <summary>
    /// Reads a file as <see cref="Load"/> does, and compiles it into the form that plugins take, as for a fit. For a run that
    /// changes a param that shapes the diagram, the file is read again.
    /// </summary>
    /// <exception cref="DiagnosticException">With every problem that the model has.</exception>
    public CompiledModel CompileForPlugins(string path) => Run(workspace => workspace.CompileFile(path, Overrides, Values));

    /// <summary>Runs a script.</summary>
    /// <param name="text">The script.</param>
    /// <param name="path">Its name in messages. The paths in it are relative to this one's folder.</param>
    /// <exception cref="DiagnosticException">The script cannot go on.</exception>
    public Diagram LoadScript(string text, string path = "<script>") =>
        Build(workspace => workspace.RunScript(text, path, new Scope()));

    /// <summary>The value of one expression, in the form that <see cref="ModelFunction"/> describes.</summary>
    /// <exception cref="DiagnosticException">It has none.</exception>
    public object? Evaluate(string expression) => Run(workspace =>
    {
        var source = new Source("<expression>", "");
        Expression syntax = Parser.ParseExpression(expression, new SourceLocation(source.Path, 0), Log.WriteLine);
        return Boundary.Export(new Interpreter(workspace, source, new Scope()).Run(syntax));
    });

    /// <summary>A value from <see cref="Evaluate"/>, as a script would print it.</summary>
    internal static string Spell(object? value)
    {
        using Execution execution = Execution.Begin();
        return Printer.Str(Boundary.Import(value));
    }

    private Diagram Build(Action<Workspace> read) => Run(workspace => workspace.BuildModel(read));

    private T Run<T>(Func<Workspace, T> read)
    {
        using Execution execution = Execution.Begin(Cancellation);
        var workspace = new Workspace(catalog, StandardLibrary.Instance, Overrides)
        {
            Log = Log,
            Values = Values,
            GivenExperiment = GivenExperiment,
            Host = Host,
        };
        return workspace.Explained(read);
    }
}
