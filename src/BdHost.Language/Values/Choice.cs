namespace BdHost.Language;

/// <summary>
/// One of two values that cannot be merged, such as two texts or arrays of different shapes. An operation on it is done on each,
/// and the results may well merge: <c>mode == "fast"</c>. It cannot leave the script.
/// </summary>
internal sealed class Choice(Expr condition, object? whenTrue, object? whenFalse, int line)
{
    public object? Map(Func<object?, object?> operation) =>
        Branch.Choose(condition, line, () => operation(whenTrue), () => operation(whenFalse));

    public ModelException Error()
    {
        Execution.Descend();
        if ((whenTrue as Choice ?? whenFalse as Choice) is { } inner)
        {
            return inner.Error();
        }

        string hint = whenTrue is null || whenFalse is null
            ? "; is a return or an else missing?"
            : "; both must have one kind and shape";
        string sides = $"{Value.Describe(whenTrue)} on one side and {Value.Describe(whenFalse)} on the other";
        return new ModelException($"the condition on line {line} gives {sides}{hint}");
    }
}
