namespace BdHost.Language;

/// <summary>
/// An argument from a block that is not looked at until it is used, since looking at an input is what gives a block feedthrough.
/// It lives only in variables and in the arguments of script functions.
/// </summary>
internal sealed class Pending(Func<object?> make)
{
    private readonly long _epoch = Execution.Current.Epoch;
    private object? _value;

    /// <summary>For the tuple that <c>*args</c> gathers, its items, which a call can pass on unread.</summary>
    public object?[]? Items { get; private init; }

    public static object? Force(object? value) =>
        value is Pending pending ? pending._value ??= Execution.Current.Backdate(pending._epoch, pending.Make) : value;

    public static object Tuple(object?[] items) =>
        Array.Exists(items, item => item is Pending)
            ? new Pending(() => Array.ConvertAll(items, Force)) { Items = items }
            : items;

    private object? Make() => make();
}
