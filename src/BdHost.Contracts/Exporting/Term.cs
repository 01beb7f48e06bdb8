namespace BdHost.Exporting;

/// <summary>
/// One node of the graph of a <see cref="ModelEquations"/>: a constant, a variable, or an operation on other terms. Equal
/// subexpressions are one object. The graph may be very deep, so walk it with <see cref="InOrder"/> and not by recursion.
/// </summary>
public sealed class Term
{
    internal Term(TermKind kind, params Term[] operands)
    {
        Kind = kind;
        Operands = operands;
    }

    /// <summary>What it is. Later releases may add kinds, so refuse one that you do not know.</summary>
    public TermKind Kind { get; }

    /// <summary>What it is computed from; nothing for a constant or a variable.</summary>
    public IReadOnlyList<Term> Operands { get; }

    /// <summary>The value of a constant, the default of a param, or the position of an <see cref="TermKind.Element"/>.</summary>
    public double Value { get; internal init; }

    /// <summary>The name of a variable, such as <c>plant[1]</c>; or what opaque code is, in words.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The numbers of a <see cref="TermKind.Lookup"/>.</summary>
    public IReadOnlyList<double> Table { get; internal init; } = [];

    /// <summary>The shape of the result: a scalar, except for the operations on matrices.</summary>
    public Shape Shape { get; internal init; }

    /// <summary>The block whose equations made it, if one did.</summary>
    public BlockOrigin? Block { get; internal init; }

    /// <summary>Some terms and all that they are computed from, each once, and each after its operands.</summary>
    /// <param name="results">The terms that are wanted.</param>
    /// <param name="isGiven">Terms whose operands are not needed, since their values are at hand. They are listed too.</param>
    public static IReadOnlyList<Term> InOrder(IEnumerable<Term> results, Func<Term, bool>? isGiven = null)
    {
        List<Term> order = [];
        HashSet<Term> seen = [];
        var pending = new Stack<(Term Term, int Next)>();
        foreach (Term result in results.Where(seen.Add))
        {
            pending.Push((result, 0));
            while (pending.TryPop(out (Term Term, int Next) top))
            {
                if (top.Next == top.Term.Operands.Count || isGiven?.Invoke(top.Term) == true)
                {
                    order.Add(top.Term);
                    continue;
                }

                pending.Push((top.Term, top.Next + 1));
                if (seen.Add(top.Term.Operands[top.Next]))
                {
                    pending.Push((top.Term.Operands[top.Next], 0));
                }
            }
        }

        return order;
    }
}

/// <summary>The block that a term or an equation comes from.</summary>
public sealed class BlockOrigin
{
    internal BlockOrigin(string name, string typeName, SourceLocation? location)
    {
        Name = name;
        TypeName = typeName;
        Location = location;
    }

    /// <summary>Its full name, dotted if it is in a subsystem.</summary>
    public string Name { get; }

    /// <summary>The name of its type, such as <c>GAIN</c>.</summary>
    public string TypeName { get; }

    /// <summary>Where it was written.</summary>
    public SourceLocation? Location { get; }
}
