namespace BdHost;

/// <summary>Marks the outermost comparisons and floors of a stepwise value, for <see cref="Expr.Locate"/>.</summary>
internal static class Locator
{
    public static Expr Apply(Expr stepwise) => new Rewriter(Mark, IsStepwise).Apply(stepwise);

    private static bool IsStepwise(Node node) =>
        (node.Dependence & Dependence.Flow) == Dependence.Continuous && node.Op != Op.Located;

    private static Expr Mark(Node node)
    {
        if (!Node.IsStep(node.Op) || !Array.Exists(node.Operands, operand => operand.DependsOn(Dependence.Smooth)))
        {
            return Expr.Of(node);
        }

        Expr[] operands = node.Operands;
        return node is { Op: Op.Equal, Payload: null }
            ? Freeze(operands[0] <= operands[1]) & Freeze(operands[1] <= operands[0])
            : Freeze(Expr.Of(node));

        Expr Freeze(Expr step) => Expr.Of(new Node(Op.Located, [step]) { Owner = node.Owner });
    }
}
