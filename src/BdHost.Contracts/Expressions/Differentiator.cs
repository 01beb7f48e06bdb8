namespace BdHost;

/// <summary>The derivative of a value along one of the numbered directions.</summary>
internal readonly record struct Partial(int Direction, Expr Value);

/// <summary>
/// Sparse forward-mode differentiation (Griewank and Walther, Evaluating Derivatives, chapter 7): each node gets its
/// structurally non-zero partials, in order of direction.
/// </summary>
internal sealed class Differentiator
{
    private readonly Dictionary<Node, Partial[]> _partials = [];
    private readonly Dictionary<Node, (int Direction, Expr[] Outputs)[]> _calls = [];
    private readonly HashSet<Node> _marked = [];
    private readonly GraphWalk _walk = new();
    private readonly Func<Variable, Partial[]> _seed;
    private readonly Func<Node, bool> _isDone;
    private readonly Action<Node> _visit;

    /// <param name="seed">The partials of each variable.</param>
    /// <param name="through">What the seeded variables depend on; other nodes are constants.</param>
    public Differentiator(Func<Variable, Partial[]> seed, Dependence through = Dependence.Smooth)
    {
        _seed = seed;
        _isDone = node => (node.Dependence & through) == 0 || _partials.ContainsKey(node);
        _visit = node => _partials[node] = Differentiate(node);
    }

    public Partial[] Of(Expr value)
    {
        _walk.Run(value, _isDone, _visit);
        return Known(value);
    }

    private Partial[] Known(Expr value) =>
        value.Node is not null && _partials.TryGetValue(value.Node, out var found) ? found : [];

    private Partial[] Differentiate(Node node)
    {
        if (node is Variable variable)
        {
            return _seed(variable);
        }

        if (node.Op == Op.Call)
        {
            _calls[node] = DifferentiateCall(node);
            return [];
        }

        if (node.Op == Op.CallOutput)
        {
            return [.. _calls[node.Operands[0].Node!]
                .Select(column => new Partial(column.Direction, column.Outputs[node.Index]))
                .Where(partial => !partial.Value.Is(0))];
        }

        // A choice has no slope along its condition.
        int first = node.Op == Op.Select ? 1 : 0;
        Partial[] left = Known(node.Operands[first]);
        Partial[] right = node.Operands.Length > 1 ? Known(node.Operands[first + 1]) : [];
        return left.Length + right.Length == 0 ? [] : Merge(left, right, DerivativeRules.For(node));
    }

    private static Partial[] Merge(Partial[] left, Partial[] right, Func<Expr, Expr, Expr> rule)
    {
        var merged = new List<Partial>(Math.Max(left.Length, right.Length));
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            int direction = Math.Min(
                i < left.Length ? left[i].Direction : int.MaxValue, j < right.Length ? right[j].Direction : int.MaxValue);
            Expr da = i < left.Length && left[i].Direction == direction ? left[i++].Value : 0;
            Expr db = j < right.Length && right[j].Direction == direction ? right[j++].Value : 0;
            Expr value = rule(da, db);
            if (!value.Is(0))
            {
                merged.Add(new Partial(direction, value));
            }
        }

        return [.. merged];
    }

    private (int, Expr[])[] DifferentiateCall(Node call)
    {
        var directions = new SortedDictionary<int, Expr[]>();
        for (int i = 0; i < call.Operands.Length; i++)
        {
            foreach (Partial partial in Known(call.Operands[i]))
            {
                if (!directions.TryGetValue(partial.Direction, out Expr[]? direction))
                {
                    direction = new Expr[call.Operands.Length];
                    directions[partial.Direction] = direction;
                }

                direction[i] = partial.Value;
            }
        }

        var function = (OpaqueFunction)call.Payload!;
        Expr[] outputs = OpaqueFunction.OutputsOf(call);
        return [.. directions.Select(
            entry => (entry.Key, MarkOwner(function.Derivative(call.Operands, outputs, entry.Value), call.Owner)))];
    }

    /// <summary>
    /// Marks the calls in a derivative as the same block's, so that they share its instances and errors name it.
    /// </summary>
    private Expr[] MarkOwner(Expr[] derivative, object? block)
    {
        foreach (Expr value in block is null ? [] : derivative)
        {
            _walk.Run(value, node => node.Owner is not null || _marked.Contains(node), node =>
            {
                _marked.Add(node);
                node.Owner = node.Op == Op.Call ? block : null;
            });
        }

        return derivative;
    }
}
