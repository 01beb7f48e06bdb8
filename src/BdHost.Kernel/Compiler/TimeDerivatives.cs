namespace BdHost.Kernel;

/// <summary>Expands each <see cref="Expr.TimeDerivative"/> by the chain rule, through the derivatives of the states.</summary>
internal static class TimeDerivatives
{
    /// <param name="equations">The equations.</param>
    /// <param name="otherRates">The derivatives of some variables that are not states.</param>
    public static void Expand(Equations equations, Dictionary<Variable, Expr>? otherRates)
    {
        if (!equations.Roots.Any(roots => Array.Exists(roots, root => root.DependsOn(Dependence.TimeDerivative))))
        {
            return;
        }

        Dictionary<Variable, Expr> rates = new(otherRates ?? []) { [Variable.Time] = 1 };
        for (int i = 0; i < equations.Derivatives.Length; i++)
        {
            rates[equations.ContinuousStates[i].Variable] = equations.Derivatives[i];
        }

        // A state's derivative may itself hold a time derivative, which is then expanded first.
        HashSet<Variable> expanding = [];
        Node? current = null;
        Rewriter? rewriter = null;
        var differentiator = new Differentiator(variable =>
        {
            if (!expanding.Add(variable) || expanding.Count > FlatDiagram.MaxSubsystemDepth)
            {
                throw new DiagnosticException([((FlatBlock)current!.Owner!).Problem(
                    "algebraic loop: the slope of its input depends on its own slope; put a lag in between")]);
            }

            Expr rate = rewriter!.Apply(rates.GetValueOrDefault(variable));
            expanding.Remove(variable);
            return rate.Is(0) ? [] : [new Partial(0, rate)];
        });
        rewriter = new Rewriter(
            node =>
            {
                if (node.Op != Op.TimeDerivative)
                {
                    return Expr.Of(node);
                }

                current = node;
                return differentiator.Of(node.Operands[0]) is [var only] ? only.Value : 0;
            },
            node => node.Dependence.HasFlag(Dependence.TimeDerivative));
        equations.Rewrite(rewriter);
    }
}
