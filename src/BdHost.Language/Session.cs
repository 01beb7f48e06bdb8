using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>
/// A script that is written a statement at a time, as in the shell. Its variables and its diagram last, and input that fails
/// leaves no trace in either. Use it from one thread at a time.
/// </summary>
internal sealed class Session
{
    private static readonly Source s_source = new("<input>", "");

    private readonly Workspace _workspace;
    private readonly Scope _globals;

    /// <param name="catalog">The blocks and other names that statements may use.</param>
    /// <param name="log">Where <c>print</c> writes.</param>
    /// <param name="overrides">For some params, an expression that replaces the default. It is read at each declaration.</param>
    public Session(Catalog catalog, TextWriter log, IReadOnlyDictionary<string, string>? overrides = null)
    {
        using Execution execution = Execution.Begin();
        _workspace = new Workspace(catalog, overrides ?? new Dictionary<string, string>(), isInteractive: true) { Log = log };
        _globals = new Scope();
    }

    public Diagram Diagram => _workspace.Diagram;

    /// <summary>Rises whenever a statement has built on the diagram, so that the host knows when to compile again.</summary>
    public long Revision => _workspace.Edits;

    public IEnumerable<string> VariableNames => _globals.Names;

    /// <summary>Every param, with those that are not numbers and so are not in <see cref="Diagram.Parameters"/>.</summary>
    public IEnumerable<string> ParamNames => _workspace.Params.Names;

    /// <summary>The tokens of text that may be unfinished or wrong, for colouring.</summary>
    public static IReadOnlyList<Token> Tokenize(string text) => Lexer.Highlight(text);

    /// <summary>Whether a prompt should ask for another line. An indented block goes on until an empty line.</summary>
    /// <param name="text">The lines so far, without the line end after the last.</param>
    public static bool IsIncomplete(string text)
    {
        try
        {
            Parser.ParseScript(text, s_source.Path);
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
        IsIncomplete(text + "\n") || line.Length == 0 || char.IsWhiteSpace(line[0])
        || Tokenize(line) is [{ Kind: TokenKind.Comment } or { Kind: TokenKind.Keyword, Value: "elif" or "else" }, ..];

    /// <summary>
    /// Adds a function of the host's, which may return a script's value, a plugin's or an <see cref="IScriptObject"/>.
    /// </summary>
    /// <param name="name">Its name.</param>
    /// <param name="signature">Its parameters, as for a <see cref="Builtin"/>.</param>
    /// <param name="body">What it does.</param>
    public void Define(string name, string signature, Func<Call, object?> body) =>
        _workspace.HostNames.Add(name, signature, call => Boundary.Import(body(call)));

    /// <summary>Runs statements, all or none. A block that cannot be made, or a wire that cannot be laid, fails them.</summary>
    /// <returns>The <c>repr</c> of the last one if that is an expression and not None. Its value is then in <c>_</c>.</returns>
    /// <exception cref="DiagnosticException">They failed.</exception>
    public string? Execute(string text, CancellationToken cancellation = default) => Transact(() =>
    {
        List<Statement> statements = Parser.ParseScript(text, s_source.Path);
        if (statements is [.., Statement.Evaluation last])
        {
            statements[^1] = new Statement.Return(last.Line, last.Value);
        }

        if (new Interpreter(_workspace, s_source, _globals).Run(statements) is not { } value)
        {
            return null;
        }

        _globals.Set("_", value);
        return Printer.Echo(value);
    }, cancellation);

    /// <summary>The value of an expression, in the form that plugins get.</summary>
    /// <exception cref="DiagnosticException">It has none.</exception>
    public object? Evaluate(string expression, CancellationToken cancellation = default) => Transact(
        () => Boundary.Export(
            new Interpreter(_workspace, s_source, _globals).Run(Parser.ParseExpression(expression, new(s_source.Path, 1)))),
        cancellation);

    /// <summary>
    /// What could finish the name at the end of the text: a variable, a member, or a keyword of the call that is open.
    /// </summary>
    public IReadOnlyList<string> Complete(string text)
    {
        using Execution execution = Execution.Begin();
        return new Completer(_workspace, _globals).Complete(text);
    }

    private T Transact<T>(Func<T> run, CancellationToken cancellation)
    {
        using Execution execution = Execution.Begin(cancellation);
        (int blocks, int wiringFaults, long revision) = (Diagram.Blocks.Count, Diagram.WiringFaults.Count, Revision);
        Action restoreDiagram = Diagram.Snapshot();
        var journal = new Journal();
        bool succeeded = false;
        try
        {
            _workspace.Refresh();
            T result = run();
            Diagnostic[] problems =
            [
                .. Diagram.Problems,
                .. Workspace.FaultsOf(Diagram.Blocks.Skip(blocks)),
                .. Diagram.WiringFaults.Skip(wiringFaults).Select(fault => fault.Block.Problem(fault.Message(), fault.Location)),
            ];
            succeeded = problems.Length == 0;
            return succeeded ? result : throw new DiagnosticException(problems);
        }
        catch (Exception fault) when (fault is ModelException or OutOfMemoryException)
        {
            throw _workspace.Explain(fault, blocks);
        }
        finally
        {
            if (!succeeded)
            {
                journal.Abandon();
                restoreDiagram();
                _workspace.Edits = revision;
            }
        }
    }
}
