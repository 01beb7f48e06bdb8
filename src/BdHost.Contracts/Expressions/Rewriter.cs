namespace BdHost;

/// <summary>Rebuilds graphs from the leaves up, each node once however many roots share it.</summary>
internal sealed class Rewriter
{
    private readonly Dictionary<Node, Expr> _done = [];
    private readonly GraphWalk _walk = new();
    private readonly Func<Node, bool> _isDone;
    private readonly Action<Node> _visit;
    private readonly Func<Node, Expr> _transform;

    /// <param name="transform">What a node becomes, given it with its operands already rewritten.</param>
    /// <param name="enters">Which nodes may change. The rest, and all beneath them, are kept.</param>
    public Rewriter(Func<Node, Expr> transform, Func<Node, bool>? enters = null)
    {
        _transform = transform;
        _isDone = enters is null ? _done.ContainsKey : node => !enters(node) || _done.ContainsKey(node);
        _visit = Visit;
    }

    public void Replace(Node node, Expr with) => _done[node] = with;

    public Expr Apply(Expr root)
    {
        _walk.Run(root, _isDone, _visit);
        return Result(root);
    }

    public Expr[] Apply(ReadOnlySpan<Expr> roots)
    {
        var results = new Expr[roots.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            results[i] = Apply(roots[i]);
        }

        return results;
    }

    private Expr Result(Expr old) => old.Node is not null && _done.TryGetValue(old.Node, out Expr result) ? result : old;

    private void Visit(Node node)
    {
        Expr[]? changed = null;
        for (int i = 0; i < node.Operands.Length; i++)
        {
            Expr operand = Result(node.Operands[i]);
            if (operand.Node != node.Operands[i].Node)
            {
                changed ??= [.. node.Operands];
                changed[i] = operand;
            }
        }

        Expr rebuilt = changed is null ? Expr.Of(node) : Simplifier.Rebuild(node, changed);
        bool isOperand = changed is not null && rebuilt.Node is { } kept && Array.Exists(changed, e => e.Node == kept);
        if (rebuilt.Node is { } fresh && !isOperand)
        {
            if (changed is not null && fresh is not Variable)
            {
                fresh.Owner ??= node.Owner;
            }

            rebuilt = _transform(fresh);
        }

        _done[node] = rebuilt;
    }
}
