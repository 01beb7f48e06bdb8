namespace BdHost.Language;

/// <summary>One side of a condition that only the run can decide. Its changes are recorded, to be undone and merged.</summary>
internal sealed class Branch
{
    private readonly Journal _journal = new();

    public Branch() => Execution.Current.BranchDepth++;

    /// <summary>
    /// The value of one side or the other. If the condition is undecided both run, and their effects are merged.
    /// </summary>
    public static object? Choose(Expr condition, int line, Func<object?> whenTrue, Func<object?> whenFalse)
    {
        Execution.Descend();
        if (condition.IsKnown)
        {
            return condition.ToDouble() != 0 ? whenTrue() : whenFalse();
        }

        (object? first, Changes firstChanges) = Run(whenTrue);
        (object? second, Changes secondChanges) = Run(whenFalse);
        return new Merger(condition, line, firstChanges, secondChanges).Apply(first, second);
    }

    /// <summary>Undoes the side's changes, and gives them.</summary>
    public Changes Close()
    {
        Execution.Current.BranchDepth--;
        return _journal.Undo();
    }

    private static (object? Result, Changes Changes) Run(Func<object?> side)
    {
        var branch = new Branch();
        return (side(), branch.Close());
    }
}
