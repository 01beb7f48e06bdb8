namespace BdHost.Compat.Bdsim;

/// <summary>
/// Stands for any object of Matplotlib's that is not here. All that is done with it gives another, and one warning.
/// </summary>
internal class Skipped(ScriptContext script)
{
    protected ScriptContext Script => script;

    public static Skipped Skip(ScriptContext script)
    {
        script.Warn("this Matplotlib call is skipped, as is any other that does more than plot, label and show lines");
        return new Skipped(script);
    }

    [Script("__getattr__")]
    public Skipped Member(string name) => new(script);

    [Script("__setattr__")]
    public void SetMember(string name, object? value) => Skip(script);

    [Script("__call__")]
    public Skipped Call(Keywords named, params object?[] arguments) => Skip(script);

    [Script("__getitem__")]
    public Skipped Item(object? key) => new(script);

    [Script("__setitem__")]
    public void SetItem(object? key, object? value) => Skip(script);

    [Script("__add__")]
    public Skipped Add(object? other) => new(script);

    public override string ToString() => "<skipped>";
}
