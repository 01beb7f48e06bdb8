using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Keeps the user's work and its compiled model in step, through changes of params and of plugins.</summary>
internal sealed class Workbench(Catalog catalog, IReadOnlyList<ShellFunction> functions, ShellOutput output)
{
    private readonly Stack<Action> _undo = [];
    private Draft _draft = new(catalog, functions, output, []);
    private Build? _build;

    // A statement cannot change sessions while it runs, so a rebuilt draft waits here until the statement ends.
    private Draft? _next;
    private List<object?> _atStart = [];
    private Action? _afterReset;

    /// <summary>The work as it now stands.</summary>
    public Draft Draft => _next ?? _draft;

    public Session Session => Draft.Session;

    /// <summary>The params whose change has made the last compiled model useless, for a message.</summary>
    public string? ReshapedBy { get; set; }

    /// <summary>Runs a statement. If it fails, nothing has changed.</summary>
    public Effect Execute(Entry entry, CancellationToken cancellation)
    {
        Build? build = _build;
        Draft draft = _draft;
        string? reshapedBy = ReshapedBy;
        _atStart = draft.Session.Fingerprint();
        try
        {
            Effect effect = draft.Execute(entry, () => _next?.Repeat(draft.Current!), cancellation);
            _undo.Clear();
            _draft = _afterReset is null ? Draft : new Draft(Session.Diagram.Catalog, functions, output, []);
            _afterReset?.Invoke();
            return effect;
        }
        catch when (_next is not null)
        {
            _build = build;
            ReshapedBy = reshapedBy;
            throw;
        }
        finally
        {
            _next = null;
            _afterReset = null;
            _atStart = [];
            while (_undo.TryPop(out Action? undo))
            {
                undo();
            }
        }
    }

    /// <summary>Forgets all the work, once the statement has succeeded, and then does something more.</summary>
    public void Reset(Action after) => _afterReset = after + (() => _build = null);

    /// <summary>The model, which is compiled only if something that it depends on has changed.</summary>
    public Model Compile()
    {
        if (_next is not null && !_atStart.SequenceEqual(_draft.Session.Fingerprint()))
        {
            throw Entangled();
        }

        // A model from before a plugin was added would not know that plugin's solvers.
        if (_build?.IsCurrent(Session) != true || _build.Model.Catalog != Session.Diagram.Catalog)
        {
            var usage = new Usage();
            Model model = Session.Observe(usage, Session.Diagram.Compile);
            _build = new Build(model, usage.Reads, Session.Fingerprint(usage.Reads));
            output.Report(model.Warnings);
        }

        return _next is not null && _draft.Session.Usage!.Writes.Except(Session.Params.Names).Any(_build.Variables.Contains)
            ? throw Entangled()
            : _build.Model;
    }

    /// <summary>Whether a model is still that of the work.</summary>
    public bool IsCurrent(Model model) => _build?.Model == model && _build.IsCurrent(Session);

    /// <summary>Gives params new values: in place where they are free, and otherwise by building the work again.</summary>
    public void Set(IReadOnlyList<(string Name, object? Value)> changes)
    {
        Params declared = _draft.Session.Params;
        Dictionary<string, string> values = new(Draft.Values);
        foreach ((string name, object? value) in changes)
        {
            if (!declared.Names.Contains(name))
            {
                string hint = Spelling.Hint(name, declared.Names);
                throw new ModelException(
                    $"there is no param '{name}'{(hint.Length > 0 ? hint : $"; declare one with {name} = param(...)")}");
            }

            values[name] = LiteralText.Of(value);
        }

        if (_next is null && changes.All(change => declared.IsFree(change.Name, change.Value, Session.Diagram)))
        {
            // Every value is read before any is set, so that set(a=b, b=a) swaps them.
            foreach ((string name, double[] numbers) in
                changes.Select(change => (change.Name, Params.Numbers(change.Value))).ToList())
            {
                SetInPlace(name, numbers, values[name]);
            }

            return;
        }

        Reshape(changes, values);
    }

    /// <summary>The values that the params now have, of those that a run of a model can take.</summary>
    public Dictionary<string, Signal> ValuesFor(Model model) => Session.Diagram.Parameters
        .Where(entry => model.Parameters.CanSet(entry.Key, entry.Value))
        .ToDictionary(entry => entry.Key, entry => Session.Diagram.ValueOf(entry.Key));

    /// <summary>Builds the work again on other plugins. If that fails, nothing has changed.</summary>
    /// <param name="plugins">The new catalog.</param>
    /// <param name="onlyAdds">Whether every name means what it did, so that the compiled model is still good.</param>
    public void Adopt(Catalog plugins, bool onlyAdds)
    {
        Draft rebuilt = _draft.Rebuild(plugins, new(_draft.Values));
        _build = onlyAdds && _build?.IsCurrent(Session) == true ? _build.For(rebuilt.Session) : null;
        _draft = rebuilt;
    }

    private static ModelException Entangled() =>
        new("this statement both changes the model and sets a param that shapes it; do those in separate statements");

    private void SetInPlace(string name, double[] numbers, string text)
    {
        Dictionary<string, string> values = _draft.Values;
        _undo.Push(values.TryGetValue(name, out string? before) ? () => values[name] = before : () => values.Remove(name));
        values[name] = text;
        _undo.Push(Session.Diagram.ChangeParam(name, numbers));
    }

    private void Reshape(IReadOnlyList<(string Name, object? Value)> changes, Dictionary<string, string> values)
    {
        Draft rebuilt;
        try
        {
            rebuilt = _draft.Rebuild(Session.Diagram.Catalog, values);
        }
        catch (ModelException fault)
        {
            string given = string.Join(", ", changes.Select(change => $"{change.Name} = {Limits.Shorten(values[change.Name])}"));
            throw new ModelException($"with {given}, {fault.Message}");
        }

        // A param that was pinned only after the compile, as by printing it, is still free in the compiled model.
        string[] shaping = [.. changes.Where(change =>
            _build is null || !Session.Params.IsAlike(change.Name, change.Value, Session.Diagram)
            || !_build.Model.Parameters.CanSet(change.Name, Session.Diagram.Parameters[change.Name]))
                .Select(change => change.Name)];
        _build = shaping.Length == 0 && _build!.IsCurrent(Session) ? _build.For(rebuilt.Session) : null;
        ReshapedBy = shaping.Length > 0 ? string.Join(" and ", shaping) : ReshapedBy;
        _next = rebuilt;

        // The rest of the statement runs in the old session, and must not read the old value there.
        foreach ((string name, object? value) in changes.Where(change => _draft.Session.HasVariable(change.Name)))
        {
            _draft.Session.Assign(name, value);
        }
    }

    /// <summary>A compiled model, with the variables that its functions read and what it was compiled from.</summary>
    private sealed record Build(Model Model, HashSet<string> Variables, List<object?> Fingerprint)
    {
        public bool IsCurrent(Session session) => Fingerprint.SequenceEqual(session.Fingerprint(Variables));

        public Build For(Session session) => this with { Fingerprint = session.Fingerprint(Variables) };
    }
}
