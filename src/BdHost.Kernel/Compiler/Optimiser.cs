using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>Folds the params that cannot change, and makes equal subexpressions one node.</summary>
internal static class Optimiser
{
    /// <param name="isTunable">Whether a run may change a param.</param>
    /// <param name="enters">Which nodes may be touched; by default all.</param>
    public static Rewriter Create(Func<ParameterVariable, bool> isTunable, Func<Node, bool>? enters = null)
    {
        var seen = new HashSet<Node>(new SameOperation());
        return new Rewriter(
            node =>
            {
                if (node is ParameterVariable parameter && !isTunable(parameter))
                {
                    return parameter.Value;
                }

                if (!CanBeShared(node))
                {
                    return Expr.Of(node);
                }

                bool isNew = seen.Add(node);
                return Expr.Of(!isNew && seen.TryGetValue(node, out Node? earlier) ? earlier : node);
            },
            enters);
    }

    // Arithmetic on constants stays in the graph only where it gives a NaN, so that the error can name the block that made it.
    private static bool CanBeShared(Node node) =>
        node is not Variable && node.Dependence != Dependence.None && node.Payload is not OpaqueFunction { IsPure: false };

    private sealed class SameOperation : IEqualityComparer<Node>
    {
        public bool Equals(Node? a, Node? b)
        {
            if (a!.Op != b!.Op || a.Index != b.Index || !Equals(a.Payload, b.Payload) || a.Operands.Length != b.Operands.Length)
            {
                return false;
            }

            bool same = true;
            for (int i = 0; same && i < a.Operands.Length; i++)
            {
                same = Same(a.Operands[i], b.Operands[i]);
            }

            return same || (Commutes(a.Op) && Same(a.Operands[0], b.Operands[1]) && Same(a.Operands[1], b.Operands[0]));
        }

        public int GetHashCode(Node node)
        {
            int hash = 0;
            foreach (Expr operand in node.Operands)
            {
                int own = operand.Node is null ? operand.Constant.GetHashCode() : RuntimeHelpers.GetHashCode(operand.Node);
                hash = (Commutes(node.Op) ? hash : hash * 31) + own;
            }

            return HashCode.Combine(hash, (int)node.Op, node.Index);
        }

        private static bool Commutes(Op op) => op is Op.Add or Op.Multiply;

        private static bool Same(Expr a, Expr b) =>
            a.Node == b.Node && BitConverter.DoubleToInt64Bits(a.Constant) == BitConverter.DoubleToInt64Bits(b.Constant);
    }
}
