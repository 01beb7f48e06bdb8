namespace BdHost.Language;

/// <summary>Joins the values of the two sides of a condition that only the run can decide.</summary>
internal interface IMerger
{
    /// <summary>Not zero where the first side is taken.</summary>
    Expr Condition { get; }

    /// <summary>The condition, for messages.</summary>
    string Where { get; }

    object? Merge(object? a, object? b);

    object?[] Merge(object?[] a, object?[] b);
}
