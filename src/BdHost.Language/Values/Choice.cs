namespace BdHost.Language;

/// <summary>
/// One of two values that cannot be merged, such as two texts or arrays of different shapes. An operation on it is done on each,
/// and the results may well merge: <c>mode == "fast"</c>. It leaves the script only if <see cref="Reconciled"/>.
/// </summary>
internal sealed class Choice(Expr condition, object? whenTrue, object? whenFalse, int line)
{
    public object? Map(Func<object?, object?> operation) =>
        Branch.Choose(condition, line, () => operation(whenTrue), () => operation(whenFalse));

    /// <summary>
    /// Merges the two values for a block, which does not tell a list from a tuple or an array, nor a number from an array of
    /// one. Sides that differ in more than that are an error.
    /// </summary>
    public object? Reconciled()
    {
        object? value = Respell(this, FirstArray(this));
        return value is Choice ? throw Error() : value;
    }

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

    private static NdArray? FirstArray(object? value)
    {
        Execution.Descend();
        return value is Choice choice ? choice.FirstArray() : value as NdArray;
    }

    private NdArray? FirstArray() => FirstArray(whenTrue) ?? FirstArray(whenFalse);

    private static object? Respell(object? value, NdArray? like) => value switch
    {
        Choice choice => choice.Map(side => Respell(side, like)),
        ScriptList or object?[] when like is not null => NdArray.Of(value),
        object?[] tuple => new ScriptList(tuple),
        _ when like is { Count: 1 } && Value.IsScalar(value) => NdArray.Of(value).Reshape(like.Shape),
        _ => value,
    };
}
