namespace BdHost.Kernel;

/// <summary>
/// Where several values are divided by one signal, as a vector is by its length, multiplies them by its reciprocal instead. That
/// may change the last bit, and a division costs as much as eight products.
/// </summary>
internal static class SharedDivisors
{
    private const int MinUses = 3;

    /// <param name="tape">What computes the results.</param>
    /// <param name="results">The values to compute. The same array is given back if nothing changes.</param>
    /// <param name="mayRewrite">The nodes that may be replaced.</param>
    public static Expr[] Rewrite(Tape tape, Expr[] results, Func<Node, bool> mayRewrite)
    {
        var uses = new int[tape.Code.Length];
        foreach (Instruction step in tape.Code)
        {
            if (step.Op == Op.Divide && step.Node!.Operands[1].DependsOn(Dependence.Smooth))
            {
                uses[step.B]++;
            }
        }

        Rewriter? rewriter = null;
        var reciprocals = new Node?[tape.Code.Length];
        foreach (Instruction step in tape.Code)
        {
            if (step.Op == Op.Divide && uses[step.B] >= MinUses)
            {
                rewriter ??= new Rewriter(Expr.Of, mayRewrite);
                Expr[] operands = rewriter.Apply(step.Node!.Operands);
                Node reciprocal = reciprocals[step.B] ??= new Node(Op.Divide, [1, operands[1]]);
                rewriter.Replace(step.Node, Expr.Of(new Node(Op.Multiply, [operands[0], Expr.Of(reciprocal)])));
            }
        }

        return rewriter?.Apply(results) ?? results;
    }
}
