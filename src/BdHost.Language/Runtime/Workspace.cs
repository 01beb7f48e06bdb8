using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>
/// What the files of one model share while it is read: the names that they see, and the diagram that they add to.
/// </summary>
internal sealed partial class Workspace
{
    private readonly Catalog _catalog;
    private readonly Diagram _top;
    private readonly IReadOnlyDictionary<string, string> _overrides;
    private readonly Dictionary<string, List<Statement>> _scripts = [];
    private readonly List<string> _openFiles = [];

    /// <param name="catalog">The plugins' names.</param>
    /// <param name="library">The built-in names.</param>
    /// <param name="overrides">For some params, an expression that replaces the default.</param>
    /// <param name="isInteractive">Whether it is the shell's.</param>
    public Workspace(Catalog catalog, ILibrary library, IReadOnlyDictionary<string, string> overrides, bool isInteractive = false)
    {
        _catalog = catalog;
        _overrides = overrides;
        Library = library;
        _top = NewDiagram();
        Diagram = _top;
        Params = new Params(Override, areFixed: false) { IsInteractive = isInteractive };
    }

    public ILibrary Library { get; }

    public TextWriter Log { get; set; } = TextWriter.Null;

    /// <summary>For some params, a value that replaces the default, in the form that plugins get.</summary>
    public IReadOnlyDictionary<string, object?> Values { get; init; } = new Dictionary<string, object?>();

    /// <summary>The host's own names, which come before the built-in ones.</summary>
    public Module HostNames { get; } = new("");

    /// <summary>The diagram being built: the model's, or for a while a subsystem's.</summary>
    public Diagram Diagram { get; private set; }

    /// <summary>The full paths of the model files that have been read.</summary>
    public HashSet<string> Files { get; } = [];

    public Params Params { get; private set; }

    /// <summary>The names that need no variable.</summary>
    public IEnumerable<string> Names =>
        HostNames.MemberNames.Concat(Library.Names).Concat(_catalog.Names.Keys)
            .Concat(_catalog.Plugins.Select(plugin => plugin.Name));

    public bool TryFind(string name, out object? value)
    {
        value = HostNames.Find(name) ?? Library.Find(name);
        if (value is null && _catalog.Find(name) is { } entry)
        {
            value = PluginMembers.ToValue(entry, name);
            return true;
        }

        value ??= _catalog.FindPlugin(name) is { } plugin ? new PluginNamespace(plugin) : null;
        return value is not null;
    }

    /// <summary>The diagram, told where what is added next was written.</summary>
    public Diagram Edit(SourceLocation location, string folder)
    {
        Execution execution = Execution.Current;
        if (execution.IsTracing || execution.BranchDepth > 0)
        {
            throw new ModelException(execution.IsTracing
                ? "a block's function computes with values, and cannot add blocks, wires or settings; for that, use SUBSYSTEM"
                : "the diagram cannot depend on a condition that has no value yet");
        }

        AccountForLastEdit(execution);
        Diagram.Here = location;
        Diagram.Folder = folder;
        return Diagram;
    }

    /// <summary>Adds what a script, or a file of another format, holds to the diagram.</summary>
    public void Include(string path, Scope scope)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new ModelException("expected the path of a model file");
        }

        string identity = Path.GetFullPath(path);
        if (_openFiles.IndexOf(identity) is var first and >= 0)
        {
            throw new ModelException(
                $"{path} includes itself: {string.Join(" -> ", _openFiles.Skip(first).Append(path).Select(Path.GetFileName))}");
        }

        _openFiles.Add(identity);
        Files.Add(identity);
        try
        {
            Read(path, identity, scope);
        }
        finally
        {
            _openFiles.RemoveAt(_openFiles.Count - 1);
        }
    }

    public void RunScript(string text, string path, Scope scope) =>
        new Interpreter(this, Source.Of(path), scope).Run(Parser.ParseScript(text, path, warn: Warn));

    /// <summary>A <c>.bd</c> file cannot declare params, so a name in its expressions becomes one by being overridden.</summary>
    public void DeclareOverridden(string expression, Interpreter caller)
    {
        if (_subsystemDepth > 0 || _overrides.Count + Values.Count == 0)
        {
            return;
        }

        List<Token> tokens = Lexer.Highlight(expression);
        foreach ((int i, Token token) in tokens.Index())
        {
            string name = token.Spelling;
            bool isVariable = token.Kind == TokenKind.Name && !(i > 0 && tokens[i - 1].Is("."))
                && !(i + 1 < tokens.Count && tokens[i + 1].Is("="));
            if (isVariable && (_overrides.ContainsKey(name) || Values.ContainsKey(name)) && !caller.Scope.TryGet(name, out _))
            {
                caller.Scope.Set(name, Params.Declare(name, null, caller));
            }
        }
    }

    /// <summary>
    /// Notes that the script has numbers which may rest on any param so far, so that a new value loads it again.
    /// </summary>
    public void PinParams()
    {
        foreach (Signal parameter in _top.Parameters.Values)
        {
            // Reading a param's numbers is what pins it.
            _ = parameter.ToArray();
        }
    }

    /// <summary>Refuses an override that no param took.</summary>
    public void CheckOverrides()
    {
        string[] declared = [.. Params.Names];
        string Hint(string name) => Spelling.Hint(name, declared) is { Length: > 0 } nearest ? nearest
            : declared.Length == 0
                ? $"; it has none, so write {name} = param(...) in a script"
                : $"; it has {Spelling.ListSome(declared)}";
        if (_overrides.Keys.Concat(Values.Keys).Concat(Params.PresetNames).Except(declared).FirstOrDefault() is { } stray)
        {
            throw new ModelException($"the model has no param '{stray}'{Hint(stray)}");
        }
    }

    /// <summary>Why the script cannot go on, after the faults of the blocks made so far, which may well be the cause.</summary>
    public DiagnosticException Explain(Exception fault)
    {
        IEnumerable<Diagnostic> earlier = Execution.Current.IsExhausted
            ? []
            : _moduleDiagrams.Union([Diagram]).SelectMany(FaultsSoFar);
        IEnumerable<Diagnostic> last = fault switch
        {
            // What is wrong with a diagram, or with a variable, may only follow from the statements that were left out.
            UndefinedNameException { IsFollowOn: true } or DiagnosticException when _undefined.Count > 0 => [],
            DiagnosticException several => several.Diagnostics,
            ModelException one =>
                [new(Severity.Error, one.Message, one.Location ?? (Execution.Current.IsExhausted ? Diagram.Here : null))],
            _ => [new(Severity.Error, "the model needs more memory than there is", Diagram.Here)],
        };
        return new DiagnosticException([.. Warnings.Concat(earlier).Concat(_undefined).Concat(last).Distinct()], fault);
    }

    public static IEnumerable<Diagnostic> FaultsOf(IEnumerable<PlacedBlock> blocks) =>
        blocks.SelectMany(block => block.Fault switch
    {
        null => [],
        DiagnosticException inner => inner.Diagnostics,
        var fault => [block.Problem(fault.Message, (fault as ModelException)?.Location)],
    });

    private void Read(string path, string identity, Scope scope)
    {
        Execution.RequireStack();
        if (!TryReadFormat(path, scope))
        {
            // As in Python, a file that is only a part of the model can tell that it is.
            Source source = _subsystemDepth == 0
                ? Source.Of(path)
                : Source.Of(path) with { ModuleName = Path.GetFileNameWithoutExtension(path) };
            new Interpreter(this, source, scope)
                .Run(Cached(_scripts, identity, () => ParseScript(TextFile.Read(path))));
        }
    }

    private List<Statement> ParseScript(TextFile file) => string.IsNullOrWhiteSpace(file.Text)
        ? throw new ModelException("the file is empty") { Location = new SourceLocation(file.Path, 0) }
        : Parser.ParseScript(file.Text, file.Path, warn: Warn);

    /// <summary>A subsystem that is used many times is parsed once.</summary>
    private static T Cached<T>(Dictionary<string, T> cache, string identity, Func<T> parse) =>
        cache.TryGetValue(identity, out T? parsed) ? parsed : cache[identity] = parse();

    private (bool, object?) Override(string name, Interpreter caller)
    {
        if (!_overrides.TryGetValue(name, out string? text))
        {
            return Values.TryGetValue(name, out object? value) ? (true, Boundary.Import(value)) : (false, null);
        }

        try
        {
            Expression syntax = Parser.ParseExpression(text, caller.Location, Warn);
            return (true, new Interpreter(this, caller.Source, caller.Scope).Run(syntax));
        }
        catch (ModelException fault)
        {
            string hint = text.Length > 0 && text.All(char.IsLetter) ? $" (text needs quotes: '{text}')" : "";
            throw new ModelException($"cannot set {name} to {text}{hint}: {fault.Message}", fault);
        }
    }
}
