namespace BdHost.Export;

/// <summary>How tightly the outermost operator of some C binds, loosest first.</summary>
internal enum Binding
{
    Choice,
    Logic,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// <summary>An expression in C. Parentheses keep the order of the model's operations, so that it rounds the same.</summary>
/// <param name="Text">Its code.</param>
/// <param name="Binding">How tightly that holds together.</param>
/// <param name="IsTruth">Whether it is an <c>int</c> that is 0 or 1, as opposed to a <c>real</c>.</param>
internal sealed record CExpression(string Text, Binding Binding = Binding.Atom, bool IsTruth = false)
{
    /// <summary>The same value as a <c>real</c>.</summary>
    public CExpression Real => IsTruth ? new($"(real){Within(Binding.Atom)}", Binding.Prefix) : this;

    /// <summary>Whether it is not zero.</summary>
    public CExpression Truth => IsTruth ? this : new($"{Within(Binding.Sum)} != 0", Binding.Comparison, IsTruth: true);

    public static CExpression Constant(double value, bool isSingle)
    {
        string text = CText.Number(value, isSingle);
        return new(text, text[0] is '-' or '(' ? Binding.Prefix : Binding.Atom);
    }

    /// <summary>An operation on numbers, given the code of its operands.</summary>
    public static CExpression Of(Term term, CExpression[] operands, bool isSingle)
    {
        CExpression Infix(string sign, Binding binding) => new(
            $"{operands[0].Real.Within(binding)} {sign} {operands[1].Real.Within(binding + 1)}", binding);
        CExpression Compare(string sign) => new(
            $"{operands[0].Real.Within(Binding.Sum)} {sign} {operands[1].Real.Within(Binding.Sum)}", Binding.Comparison, true);
        CExpression Call(string function) => new($"{function}({string.Join(", ", operands.Select(one => one.Real.Text))})");
        CExpression Library(string function) => Call(isSingle ? $"{function}f" : function);
        return term.Kind switch
        {
            TermKind.Add => Infix("+", Binding.Sum),
            TermKind.Subtract => Infix("-", Binding.Sum),
            TermKind.Multiply => Infix("*", Binding.Product),
            TermKind.Divide => Infix("/", Binding.Product),
            TermKind.Negate => new($"-{operands[0].Real.Within(Binding.Atom)}", Binding.Prefix),
            TermKind.Less => Compare("<"),
            TermKind.LessOrEqual => Compare("<="),
            TermKind.Equal when term.Operands[0] == term.Operands[1] => Not(new($"isnan({operands[0].Real.Text})")),
            TermKind.Equal when operands[0].IsTruth && Is(term.Operands[1], 0) => Not(operands[0]),
            TermKind.Equal => Compare("=="),
            TermKind.Select => Choose(term, operands[0].Truth, operands[1], operands[2]),
            TermKind.Min => Call("minimum"),
            TermKind.Max => Call("maximum"),
            TermKind.Mod => Call("modulo"),
            TermKind.Abs => Library("fabs"),
            TermKind.Round => Library("rint"),
            _ => Library(term.Kind.ToString().ToLowerInvariant()),
        };
    }

    /// <summary>Its code, in parentheses if it binds less tightly than this.</summary>
    public string Within(Binding least) => Binding < least ? $"({Text})" : Text;

    private static bool Is(Term term, double value) => term.Kind == TermKind.Constant && term.Value == value;

    private static CExpression Not(CExpression truth) => new($"!{truth.Within(Binding.Atom)}", Binding.Prefix, IsTruth: true);

    private static CExpression Choose(Term term, CExpression condition, CExpression whenTrue, CExpression whenFalse)
    {
        string test = condition.Within(Binding.Comparison);
        CExpression Join(string sign, CExpression other) =>
            new($"{test} {sign} {other.Within(Binding.Comparison)}", Binding.Logic, IsTruth: true);
        return whenTrue.IsTruth && Is(term.Operands[2], 0) ? Join("&&", whenTrue)
            : whenFalse.IsTruth && Is(term.Operands[1], 1) ? Join("||", whenFalse)
            : new($"{test} ? {whenTrue.Real.Within(Binding.Sum)} : {whenFalse.Real.Within(Binding.Sum)}", Binding.Choice);
    }
}
