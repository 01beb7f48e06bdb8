namespace BdHost;

/// <summary>Visits a graph operands first, with a stack of its own so that depth is no limit.</summary>
internal sealed class GraphWalk
{
    private readonly Stack<(Node Node, int Next)> _pending = new();

    /// <param name="root">Where to start.</param>
    /// <param name="isDone">Whether a node needs no visit. It must hold for a node once that has been visited.</param>
    /// <param name="visit">Called once for each node, after its operands. It may start another walk.</param>
    public void Run(Expr root, Func<Node, bool> isDone, Action<Node> visit)
    {
        if (root.Node is null || isDone(root.Node))
        {
            return;
        }

        int floor = _pending.Count;
        _pending.Push((root.Node, 0));
        while (_pending.Count > floor)
        {
            (Node node, int next) = _pending.Pop();
            Expr[] operands = node.Operands;
            while (next < operands.Length && (operands[next].Node is not { } operand || isDone(operand)))
            {
                next++;
            }

            if (next < operands.Length)
            {
                _pending.Push((node, next + 1));
                _pending.Push((operands[next].Node!, 0));
            }
            else
            {
                visit(node);
            }
        }
    }

    /// <summary>Every node under the roots that <paramref name="include"/> admits and leads to, operands first.</summary>
    public static List<Node> Collect(Expr[] roots, Func<Node, bool> include)
    {
        var seen = new HashSet<Node>();
        var order = new List<Node>();
        var walk = new GraphWalk();
        Func<Node, bool> isDone = node => !include(node) || seen.Contains(node);
        Action<Node> visit = node =>
        {
            seen.Add(node);
            order.Add(node);
        };
        foreach (Expr root in roots)
        {
            walk.Run(root, isDone, visit);
        }

        return order;
    }

    /// <summary>The sources, and those of the nodes that depend on them. The nodes must come operands first.</summary>
    public static HashSet<Node> Downstream(IEnumerable<Node> sources, List<Node> nodes)
    {
        HashSet<Node> reached = [.. sources];
        foreach (Node node in nodes)
        {
            if (Array.Exists(node.Operands, operand => operand.Node is { } used && reached.Contains(used)))
            {
                reached.Add(node);
            }
        }

        return reached;
    }
}
