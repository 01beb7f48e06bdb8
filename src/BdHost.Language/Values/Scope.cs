global using Variables = System.Collections.Generic.Dictionary<string, object?>;

namespace BdHost.Language;

/// <summary>The variables of a script, of one call of a function, or of a comprehension.</summary>
/// <param name="parent">Where other names are looked for.</param>
/// <param name="locals">The names that belong here even before they are set.</param>
internal sealed class Scope(Scope? parent = null, HashSet<string>? locals = null) : Mutable
{
    private static readonly Unset s_absent = new(null);

    private readonly Scope? _parent = parent;
    private readonly HashSet<string>? _locals = locals;
    private Variables _variables = [];

    public IEnumerable<string> Names => _variables.Keys.Concat(_parent?.Names ?? []);

    /// <summary>The variables of the script that this scope lies in.</summary>
    public Scope Outermost => _parent?.Outermost ?? this;

    /// <summary>The variables that code here can see, with those that they hide after them.</summary>
    public IEnumerable<KeyValuePair<string, object?>> Visible => _variables.Concat(_parent?.Visible ?? []);

    /// <summary>The variables that only code within a function can see.</summary>
    public IEnumerable<object?> Private => _parent is null ? [] : _variables.Values.Concat(_parent.Private);

    /// <summary>Where to note the use of these variables, if anyone wants to know.</summary>
    public Usage? Usage { get; set; }

    /// <summary>Looks at one of this scope's own variables, which does not count as a use.</summary>
    public bool Holds(string name, out object? value) => _variables.TryGetValue(name, out value);

    public void Set(string name, object? value)
    {
        BeforeWrite();
        Usage?.Writes.Add(name);
        _variables[name] = value;
    }

    public bool TryGet(string name, out object? value)
    {
        for (Scope? scope = this; scope is not null; scope = scope._parent)
        {
            if (scope.Usage?.Writes.Contains(name) == false)
            {
                scope.Usage.Reads.Add(name);
            }

            if (scope._variables.TryGetValue(name, out value))
            {
                return value is Unset unset ? throw new ModelException($"'{name}' may have no value here: {unset.Reason}")
                    : value == UndefinedNameException.Placeholder ? throw UndefinedNameException.FollowOn()
                    : true;
            }

            if (scope._locals?.Contains(name) == true)
            {
                throw new ModelException(
                    $"'{name}' is read before it is set; the function assigns to it, so it is the function's own");
            }
        }

        value = null;
        return false;
    }

    public override object Save(int part)
    {
        Execution.Charge(_variables.Count);
        return new Variables(_variables);
    }

    public override void Restore(int part, object state) => _variables = new Variables((Variables)state);

    public override object Merge(IMerger merger, object whenTrue, object whenFalse)
    {
        Variables a = (Variables)whenTrue;
        Variables b = (Variables)whenFalse;
        Variables merged = [];
        foreach (string name in a.Keys.Union(b.Keys))
        {
            merged[name] = merger.Merge(a.GetValueOrDefault(name, s_absent), b.GetValueOrDefault(name, s_absent));
        }

        return merged;
    }
}

/// <summary>What a variable holds when it has a value on only one side of an undecided condition.</summary>
internal sealed record Unset(string? Reason);
