namespace BdHost.Compat.Bdsim;

/// <summary>A simulator's options. Those for windows and animations are kept, and have nothing to act on.</summary>
internal sealed class Options(ScriptContext script)
{
    private static readonly string[] s_unwritten = ["outfile", "jsonfile", "movies"];

    private readonly OrderedDictionary<string, object?> _values = new()
    {
        ["graphics"] = true,
        ["animation"] = false,
        ["hold"] = true,
        ["progress"] = true,
        ["verbose"] = false,
        ["quiet"] = false,
        ["debug"] = "",
        ["backend"] = null,
        ["tiles"] = null,
        ["shape"] = null,
        ["simtime"] = null,
        ["dt"] = null,
        ["max_step"] = null,
        ["method"] = null,
        ["rtol"] = null,
        ["atol"] = null,
    };

    public bool Draws => IsOn("graphics") || IsOn("animation");

    public bool IsQuiet => IsOn("quiet");

    [Script("__getattr__")]
    public object? Get(string name) => _values.TryGetValue(name, out object? value)
        ? value
        : throw new ModelException($"there is no option '{name}'; there are {string.Join(", ", _values.Keys)}");

    [Script("__setattr__")]
    public void Set(string name, object? value)
    {
        _values[name] = value;
        if (value is not null && s_unwritten.Contains(name))
        {
            script.Warn($"the option {name} writes nothing, since a model cannot write files; use --out or --report");
        }
        else if (name is "setparam" or "setglob" && value is not (null or List<object?> { Count: 0 }))
        {
            throw new ModelException($"the option {name} is not supported; call sim.set_globals(globals()), and use --set");
        }
    }

    [Script("set")]
    public void SetAll(Keywords options)
    {
        foreach ((string name, object? value) in options.Values)
        {
            Set(name, value);
        }
    }

    public override string ToString() =>
        string.Join('\n', _values.Select(option => FormattableString.Invariant($"{option.Key} = {option.Value ?? "None"}")));

    private bool IsOn(string name) => _values[name] is not (null or false or 0L);
}
