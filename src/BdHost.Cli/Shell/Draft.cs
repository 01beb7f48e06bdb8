using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>
/// The user's work: a session, and the statements that made it. Doing those again builds the same work with other values of
/// its params, or on other plugins.
/// </summary>
internal sealed class Draft
{
    private static readonly string[] s_analyses = ["linearize", "loop_gain", "trim"];

    private readonly IReadOnlyList<ShellFunction> _functions;
    private readonly ShellOutput _output;
    private readonly List<Entry> _entries = [];
    private List<ResultTable> _runs = [];
    private Queue<ResultTable>? _recorded;

    /// <param name="catalog">The plugins.</param>
    /// <param name="functions">The shell's own functions.</param>
    /// <param name="output">Where <c>print</c> writes.</param>
    /// <param name="values">The text of a value for some params, in place of their defaults.</param>
    public Draft(Catalog catalog, IReadOnlyList<ShellFunction> functions, ShellOutput output, Dictionary<string, string> values)
    {
        _functions = functions;
        _output = output;
        Values = values;
        Session = new Session(catalog, output, values) { Host = new ShellScriptHost(output) };
        foreach (ShellFunction function in functions)
        {
            Session.Define(function.Name, function.Signature, call => Invoke(function, call));
        }
    }

    public Session Session { get; }

    /// <summary>The text of the value of each param that has been set.</summary>
    public Dictionary<string, string> Values { get; }

    public IReadOnlyList<Entry> Entries => _entries;

    /// <summary>The statement now running, with the runs that it has made so far.</summary>
    public Entry? Current { get; private set; }

    /// <summary>Runs a statement, all or none.</summary>
    /// <param name="entry">The statement.</param>
    /// <param name="finish">The last of its work, which may still fail it.</param>
    /// <param name="cancellation">Fails it.</param>
    public Effect Execute(Entry entry, Action? finish, CancellationToken cancellation)
    {
        string[] shellNames = [.. _functions.Select(function => function.Name).Where(name => !Session.HasVariable(name))];
        _runs = [];
        Current = entry with { Runs = _runs };
        try
        {
            Effect effect = Session.Perform(entry.Text, entry.Line, finish, cancellation);
            bool isFinding = !effect.Edited && effect.Usage.Reads.Overlaps(s_analyses);
            _entries.Add(Current with
            {
                Usage = effect.Usage,
                Edited = effect.Edited,
                Displaced = effect.Displaced is not null,
                ShellNames = [.. shellNames.Where(effect.Usage.Reads.Contains)],
                Findings = isFinding ? Assignments(effect.Usage.Writes) : entry.Findings,
            });
            return effect;
        }
        finally
        {
            Current = null;
        }
    }

    /// <summary>The variables that the blocks' functions may read when they are compiled.</summary>
    public HashSet<string> ReadByBlocks()
    {
        var usage = new Usage();
        try
        {
            Session.Observe(usage, () => new Compilation(Session.Diagram));
        }
        catch (ModelException)
        {
            // An unfinished diagram does not call all its functions, so any name in one may count.
            usage.Reads.UnionWith(_entries.Select(entry => Session.Tokenize(entry.Text))
                .Where(tokens => tokens.Any(token => token.Is("def") || token.Is("lambda")))
                .SelectMany(tokens => tokens.Select(token => token.Spelling)));
        }

        return usage.Reads;
    }

    /// <summary>
    /// A new draft, made by repeating this one's statements. An analysis such as <c>trim</c> is done again only if the diagram
    /// was built from its result; otherwise its variables keep the values that it gave.
    /// </summary>
    /// <param name="catalog">The plugins to build it on.</param>
    /// <param name="values">The values of params.</param>
    /// <exception cref="ModelException">A statement now fails.</exception>
    public Draft Rebuild(Catalog catalog, Dictionary<string, string> values)
    {
        var draft = new Draft(catalog, _functions, _output, values);
        Dictionary<Entry, string[]> needed = Entry.Needed(_entries, entry => !entry.OnlyShowsValue, ["_"]);
        Dictionary<Entry, string[]>? structural = _entries.Exists(entry => entry.Findings is not null)
            ? Entry.Needed(_entries, entry => entry.Edited, ReadByBlocks())
            : null;
        foreach (Entry entry in _entries)
        {
            if (entry.Findings is not null && structural?.ContainsKey(entry) == false)
            {
                draft.Repeat(entry with { Text = entry.Findings });
            }
            else if (needed.ContainsKey(entry) || entry.Text.StartsWith('#'))
            {
                draft.Repeat(entry, mayFail: entry.OnlyShowsValue && !_entries.Exists(other => other.Usage.Reads.Contains("_")));
            }
        }

        return draft;
    }

    /// <summary>Does a statement again in silence, with the results that its runs gave the first time.</summary>
    /// <exception cref="ModelException">It now fails.</exception>
    public void Repeat(Entry entry, bool mayFail = false)
    {
        _recorded = new Queue<ResultTable>(entry.Runs);
        _output.IsMuted = true;
        try
        {
            Execute(entry, null, default);
        }
        catch (DiagnosticException fault)
        {
            if (!mayFail)
            {
                Diagnostic first = fault.Diagnostics[0];
                string block = first.Block is null ? "" : $"block '{first.Block}' ({first.BlockType}): ";
                throw new ModelException(
                    $"`{Limits.Shorten(entry.Text.Split('\n')[0])}` would fail: {block}{first.Message}", fault);
            }
        }
        finally
        {
            _recorded = null;
            _output.IsMuted = false;
        }
    }

    /// <summary>Statements that give variables the values that they now have; null if one is not data.</summary>
    private string? Assignments(IEnumerable<string> names)
    {
        using Execution execution = Execution.Begin();
        try
        {
            return string.Join('\n', names.Select(name => $"{name} = {LiteralText.Of(Session.Peek(name))}"));
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <summary>When a statement is repeated, the shell's functions do nothing but give their recorded results.</summary>
    private static ResultTable? Replay(ShellFunction function, Queue<ResultTable> recorded)
    {
        if (!function.GivesResults)
        {
            return null;
        }

        return recorded.TryDequeue(out ResultTable? table)
            ? table
            : throw new ModelException("it would make more runs than it did");
    }

    private ScriptResults? Invoke(ShellFunction function, Call call)
    {
        if (Current is null || Execution.Current.IsTracing || call.Caller.Workspace.Diagram != Session.Diagram)
        {
            throw new ModelException($"{function.Name}() cannot be called by a block's function, or within a subsystem");
        }

        ResultTable? table = _recorded is null ? function.Body(call) : Replay(function, _recorded);
        if (table is null)
        {
            return null;
        }

        _runs.Add(table);
        return new ScriptResults(table);
    }
}
