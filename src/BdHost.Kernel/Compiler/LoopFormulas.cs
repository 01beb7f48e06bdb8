namespace BdHost.Kernel;

/// <summary>A loop's equations as <see cref="NewtonSearch"/> evaluates them. It serves one thread.</summary>
/// <param name="Size">How many unknowns there are.</param>
/// <param name="ArgumentCount">How many values come from outside the loop.</param>
/// <param name="Plain">From both to the residuals, their <see cref="TermSizes"/> and their Jacobian.</param>
/// <param name="ExponentialCount">How many exponentials the loop has.</param>
/// <param name="Limited">
/// The same, but each exponential goes on along its tangent above a ceiling. It also takes the ceilings, and gives the exponents.
/// </param>
internal sealed record LoopFormulas(
    int Size, int ArgumentCount, NumericFunction Plain, int ExponentialCount, NumericFunction? Limited)
{
    public static LoopFormulas Of(Signal unknowns, Signal arguments, Signal residuals)
    {
        List<Expr> ceilings = [];
        List<Expr> exponents = [];
        Expr LimitedExp(Expr exponent)
        {
            Expr ceiling = Expr.Symbol();
            ceilings.Add(ceiling);
            exponents.Add(exponent);
            return Expr.Select(exponent <= ceiling, Expr.Exp(exponent), Expr.Exp(ceiling) * (1 + (exponent - ceiling)));
        }

        var limiter = new Rewriter(node => (node.Op, node.Operands) switch
        {
            (Op.Exp, [var a]) => LimitedExp(a),
            (Op.Sinh, [var a]) => (LimitedExp(a) - LimitedExp(-a)) / 2,
            (Op.Cosh, [var a]) => (LimitedExp(a) + LimitedExp(-a)) / 2,
            (Op.Pow, [{ Node: null, Constant: > 0 } radix, var a]) => LimitedExp(Expr.Log(radix) * a),
            _ => Expr.Of(node),
        });
        Signal limited = Signal.Vector(limiter.Apply(residuals.Elements));

        NumericFunction Linearise(Signal values, List<Expr> moreInputs, List<Expr> moreOutputs) => new(
            Signal.Vector([.. unknowns.Elements, .. arguments.Elements, .. moreInputs]),
            Signal.Vector(Optimiser.Create(_ => true).Apply(
            [
                .. values.Elements, .. TermSizes.Of([.. values.Elements]), .. Symbolic.Jacobian(values, unknowns).Elements,
                .. moreOutputs,
            ])));
        return new LoopFormulas(unknowns.Count, arguments.Count, Linearise(residuals, [], []), ceilings.Count,
            ceilings.Count == 0 ? null : Linearise(limited, ceilings, exponents));
    }

    public LoopFormulas Copy() => this with { Plain = Plain.Copy(), Limited = Limited?.Copy() };
}
