using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>
/// A script that is written a statement at a time, as in the shell. Its variables and its diagram last, and input that fails
/// leaves no trace in either. Use it from one thread at a time.
/// </summary>
internal sealed partial class Session
{
    /// <summary>What messages call the input, in place of a file's name.</summary>
    public const string InputName = "<input>";

    private readonly Source _source = new(InputName, "");
    private readonly Workspace _workspace;
    private readonly Scope _globals;

    /// <param name="catalog">The blocks and other names that statements may use.</param>
    /// <param name="log">Where <c>print</c> writes.</param>
    /// <param name="overrides">For some params, an expression that replaces the default. It is read at each declaration.</param>
    public Session(Catalog catalog, TextWriter log, IReadOnlyDictionary<string, string>? overrides = null)
    {
        using Execution execution = Execution.Begin();
        overrides ??= new Dictionary<string, string>();
        _workspace = new Workspace(catalog, StandardLibrary.Instance, overrides, isInteractive: true) { Log = log };
        _globals = new Scope();
    }

    public Diagram Diagram => _workspace.Diagram;

    /// <summary>What takes the statements' warnings and figures, and makes the runs of modules' diagrams.</summary>
    public IScriptHost? Host
    {
        get => _workspace.Host;
        init => _workspace.Host = value;
    }

    /// <summary>The tokens of text that may be unfinished or wrong, for colouring.</summary>
    public static IReadOnlyList<Token> Tokenize(string text) => Lexer.Highlight(text);

    /// <summary>Whether a prompt should ask for another line. An indented block goes on until an empty line.</summary>
    /// <param name="text">The lines so far, without the line end after the last.</param>
    public static bool IsIncomplete(string text)
    {
        try
        {
            Parser.ParseScript(text, InputName);
            return Lexer.Tokenize(text.ReplaceLineEndings("\n"), default) is [.., { Kind: TokenKind.Dedent }, _]
                && !text.AsSpan(text.LastIndexOf('\n') + 1).IsWhiteSpace();
        }
        catch (ModelException fault)
        {
            return fault is SyntaxException { IsIncomplete: true };
        }
    }

    /// <summary>For piped input, where empty lines end nothing: whether a line belongs to the statement before it.</summary>
    public static bool Continues(string text, string line) =>
        line.Length == 0 || char.IsWhiteSpace(line[0]) || IsIncomplete(text + "\n")
        || Tokenize(line) is [{ Kind: TokenKind.Comment } or { Kind: TokenKind.Keyword, Value: "elif" or "else" }, ..];

    /// <summary>
    /// Adds a function of the host's, which may return a script's value, a plugin's or an <see cref="IScriptObject"/>.
    /// </summary>
    /// <param name="name">Its name.</param>
    /// <param name="signature">Its parameters, as for a <see cref="Builtin"/>.</param>
    /// <param name="body">What it does.</param>
    public void Define(string name, string signature, Func<Call, object?> body) =>
        _workspace.HostNames.Add(name, signature, call => Boundary.Import(body(call)));

    /// <summary>
    /// Runs statements, all or none, and tells what they did. A block that cannot be made, or a wire that cannot be laid, fails
    /// them. A wire to an input that had one takes that one's place. The value of a last expression is kept in <c>_</c>.
    /// </summary>
    /// <param name="text">The statements.</param>
    /// <param name="line">The number of their first line, for messages.</param>
    /// <param name="finish">Is called once they have run, and may still fail them.</param>
    /// <param name="cancellation">Fails them.</param>
    /// <exception cref="DiagnosticException">They failed.</exception>
    public Effect Perform(string text, int line, Action? finish, CancellationToken cancellation)
    {
        var usage = new Usage();
        List<object?> before = Fingerprint();
        HashSet<Wire> wires = [.. Diagram.Wires];
        return Transact(() =>
        {
            Journal journal = Execution.Current.Journal!;
            object? value = Observe(usage, () => Run(text, line));
            Check(Problems());
            bool edited = !before.SequenceEqual(Fingerprint());
            Check(edited ? FaultsOfWires(wires) : []);
            List<Wire>? displaced = edited ? EditingFunctions.KeepLatest(Diagram, _globals) : null;
            string? echo = value is null || (edited && value is Plug) ? null : Printer.Abridged(value);
            NoteChangedContainers(journal, usage);
            finish?.Invoke();
            return new Effect(echo, usage, edited, displaced);
        }, cancellation);
    }

    /// <summary>
    /// What could finish the name at the end of the text: a variable, a member, or a keyword of the call that is open.
    /// </summary>
    public IReadOnlyList<string> Complete(string text)
    {
        using Execution execution = Execution.Begin();
        return new Completer(_workspace, _globals).Complete(text);
    }

    private static void Check(IEnumerable<Diagnostic> problems)
    {
        if (problems.ToArray() is { Length: > 0 } found)
        {
            throw new DiagnosticException(found);
        }
    }

    private object? Run(string text, int line)
    {
        List<Statement> statements = Parser.ParseScript(text, InputName, line, _workspace.Warn);
        if (statements is [.., Statement.Evaluation last])
        {
            statements[^1] = new Statement.Return(last.Line, last.Value);
        }

        object? value = new Interpreter(_workspace, _source, _globals).Run(statements);
        if (value is not null)
        {
            _globals.Set("_", value);
        }

        return value;
    }

    /// <summary>What is wrong with the diagram. All of it is new, since a statement that leaves a fault is undone.</summary>
    private IEnumerable<Diagnostic> Problems() => Diagram.Problems.Where(problem => problem.Severity == Severity.Error)
        .Concat(Workspace.FaultsOf(Diagram.Blocks))
        .Concat(Diagram.WiringFaults.Select(fault => fault.Block.Problem(fault.Message(), fault.Location)));

    private T Transact<T>(Func<T> run, CancellationToken cancellation)
    {
        using Execution execution = Execution.Begin(cancellation);
        string folder = _source.Folder;
        string[] files = [.. _workspace.Files];
        Action restoreDiagram = _workspace.SnapshotDiagrams();
        var journal = new Journal();
        bool succeeded = false;
        try
        {
            _workspace.Refresh();
            T result = run();
            Check(Problems());
            succeeded = true;
            return result;
        }
        catch (Exception fault) when (fault is ModelException or OutOfMemoryException)
        {
            throw _workspace.Explain(fault);
        }
        finally
        {
            if (!succeeded)
            {
                journal.Abandon();
                restoreDiagram();
                _source.Folder = folder;
                _workspace.Files.IntersectWith(files);
            }
        }
    }
}
