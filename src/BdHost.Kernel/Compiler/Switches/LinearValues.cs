namespace BdHost.Kernel;

/// <summary>Tells which values are linear in some variables, with coefficients that cannot change during a step.</summary>
internal sealed class LinearValues
{
    private readonly HashSet<Node> _lines;

    /// <param name="nodes">What moves beneath the values in question, operands first.</param>
    /// <param name="variables">The variables.</param>
    public LinearValues(List<Node> nodes, IEnumerable<Node> variables)
    {
        _lines = [.. variables];
        foreach (Node node in nodes)
        {
            bool isLine = (node.Op, node.Operands) switch
            {
                (Op.Add or Op.Subtract or Op.Negate, _) => Array.TrueForAll(node.Operands, Includes),
                (Op.Multiply, [var a, var b]) => (IsHeld(a) && Includes(b)) || (Includes(a) && IsHeld(b)),
                (Op.Divide, [var a, var b]) => Includes(a) && IsHeld(b),
                (Op.Select, [var condition, var a, var b]) => IsHeld(condition) && Includes(a) && Includes(b),
                _ => false,
            };
            if (isLine)
            {
                _lines.Add(node);
            }
        }
    }

    public bool Includes(Expr value) => IsHeld(value) || _lines.Contains(value.Node!);

    private static bool IsHeld(Expr value) => !value.DependsOn(Dependence.Continuous);
}
