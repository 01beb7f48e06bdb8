namespace BdHost.Compat.Bdsim;

/// <summary>A function for a script that takes any arguments.</summary>
internal sealed class Callback(Func<IReadOnlyList<object?>, IReadOnlyDictionary<string, object?>, object?> body) : ModelFunction
{
    /// <summary>A function that does nothing but say so.</summary>
    public static Callback Declining(ScriptContext script, string warning) => new((_, _) =>
    {
        script.Warn(warning);
        return null;
    });

    public override object? Invoke(IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null) =>
        body(arguments, keywords ?? new Dictionary<string, object?>());
}
