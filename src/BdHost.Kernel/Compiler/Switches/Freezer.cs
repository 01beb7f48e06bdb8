namespace BdHost.Kernel;

/// <summary>
/// Rewrites jumps and corners in terms of the held modes of switches, however they were spelled. During a step each side's
/// formula then carries on smoothly past its boundary.
/// </summary>
internal sealed class Freezer
{
    // How many nested limits a comparison looks through.
    private const int MaxLimitDepth = 3;

    private readonly SwitchTable _table;
    private readonly HashSet<Node> _chosen;
    private readonly HashSet<Node> _observers;
    private readonly SignRatios _ratios;

    /// <summary>
    /// What reaches opaque code or a divisor. Neither is given a value past a limit, where it might fail or have a pole.
    /// </summary>
    private readonly HashSet<Node> _reachesCallOrDivisor;
    private readonly Dictionary<Node, Expr> _frozen = [];
    private readonly GraphWalk _walk = new();

    /// <summary>
    /// Nodes that may have no value past a boundary, since a root, a logarithm or a division lies beneath them.
    /// </summary>
    private readonly HashSet<Node> _hasLimitedDomain = [];

    /// <summary>Nodes whose smooth value is carried past some boundary.</summary>
    private readonly HashSet<Node> _extended = [];

    /// <summary>
    /// Gives a node as it was written. It shares the frozen graph's calls, since opaque code has one site in a run.
    /// </summary>
    private readonly Rewriter _asWritten = new(node => node.Op == Op.Located ? node.Operands[0] : Expr.Of(node));

    /// <param name="table">Takes the switches.</param>
    /// <param name="nodes">All that can change during a step, operands first.</param>
    /// <param name="chosen">The nodes to freeze, besides those that blocks have marked as located.</param>
    /// <param name="observers">
    /// Those among them that depend on the states and reach an event but no derivative. They judge a sliding signal by its
    /// mixture.
    /// </param>
    public Freezer(SwitchTable table, List<Node> nodes, HashSet<Node> chosen, HashSet<Node> observers)
    {
        _table = table;
        _chosen = chosen;
        _observers = observers;
        _ratios = new SignRatios(table, Frozen);
        Expr[] delicate = Equations.Join(
            nodes.Select(node => node.Op == Op.Call ? node.Operands : node.Op == Op.Divide ? [node.Operands[1]] : []));
        _reachesCallOrDivisor = [.. GraphWalk.Collect(delicate, SwitchFinder.ChangesDuringStep)];
        nodes.ForEach(Visit);
    }

    /// <summary>The signs of corners that stop the solver but are not frozen.</summary>
    public List<Expr> Watched { get; } = [];

    public Rewriter ToRewriter()
    {
        var rewriter = new Rewriter(Expr.Of, SwitchFinder.ChangesDuringStep);
        foreach ((Node node, Expr frozen) in _frozen)
        {
            rewriter.Replace(node, frozen);
        }

        return rewriter;
    }

    private static bool IsSmooth(Expr value) => value.DependsOn(Dependence.Smooth);

    private static bool HasLimitedDomain(Node node) =>
        node.Op is Op.Sqrt or Op.Pow or Op.Log or Op.Asin or Op.Acos or Op.Acosh or Op.Atanh;

    /// <summary>The value if it is finite, which is when <c>value - value</c> is zero.</summary>
    private static Expr FiniteOr(Expr value, Expr fallback) => Expr.Select(Expr.Equal(value - value, 0), value, fallback);

    private static bool Reads(Node node, HashSet<Node> set) =>
        Array.Exists(node.Operands, operand => operand.Node is { } used && set.Contains(used));

    private Expr Frozen(Expr value) => value.Node is { } node && _frozen.TryGetValue(node, out Expr frozen) ? frozen : value;

    private void Visit(Node node)
    {
        if (node is Variable)
        {
            return;
        }

        Expr[] operands = Array.ConvertAll(node.Operands, Frozen);
        _table.IsMarking = node.Op == Op.Located;
        Expr? frozen = null;
        if (node.Op == Op.Located)
        {
            frozen = Freeze(node.Operands[0].Node!) ?? operands[0];
        }
        else if (_chosen.Contains(node))
        {
            frozen = Freeze(node);
        }

        bool isSame = Array.TrueForAll(node.Operands, operand => Frozen(operand).Node == operand.Node);
        Expr result = frozen ?? (isSame ? Expr.Of(node) : Simplifier.Rebuild(node, operands));
        bool isFrozenChoice = node.Op == Op.Select && node.Operands[0].DependsOn(Dependence.Continuous)
            && !operands[0].DependsOn(Dependence.Continuous);
        if (IsSmooth(result))
        {
            result = WithinDomain(node, operands, result, isFrozenChoice);
            TrackDomain(node, isExtended: frozen is not null || isFrozenChoice);
        }

        if (result.Node != node && node.Owner is { } owner)
        {
            _walk.Run(result, static made => made.Owner is not null || made is Variable, made => made.Owner = owner);
        }

        _frozen[node] = result;
        if (node.Op == Op.CallOutput)
        {
            _asWritten.Replace(node, result);
        }
    }

    /// <summary>
    /// Where a formula has no value past its boundary, as in <c>sqrt(max(h, 0))</c>, takes the value as written.
    /// </summary>
    private Expr WithinDomain(Node node, Expr[] operands, Expr result, bool isFrozenChoice)
    {
        if (HasLimitedDomain(node) && Reads(node, _extended))
        {
            return FiniteOr(result, _asWritten.Apply(Expr.Of(node)));
        }

        return isFrozenChoice && Reads(node, _hasLimitedDomain)
            ? FiniteOr(result, Expr.Select(_asWritten.Apply(node.Operands[0]), operands[1], operands[2]))
            : result;
    }

    private void TrackDomain(Node node, bool isExtended)
    {
        if (node.Op is Op.Call or Op.CallOutput || HasLimitedDomain(node) || Reads(node, _hasLimitedDomain)
            || (node.Op == Op.Divide && IsSmooth(node.Operands[1])))
        {
            _hasLimitedDomain.Add(node);
        }

        if (isExtended || Reads(node, _extended))
        {
            _extended.Add(node);
        }
    }

    /// <summary>Null if the node is no jump or corner.</summary>
    private Expr? Freeze(Node node)
    {
        Expr a = node.Operands[0];
        Expr b = node.Operands.Length > 1 ? node.Operands[1] : 0;
        return node.Op switch
        {
            Op.Less or Op.LessOrEqual => Compare(node.Op, a, b, node, jumps: true, depth: 0),
            Op.Equal when node.Payload == Expr.HeldAtZeroMark =>
                _table.SwitchOn(Frozen(a), node, jumps: true) is { } held ? Expr.Of(held.IsHeld) : (Expr?)null,
            Op.Equal => _table.SignOf(Frozen(a) - Frozen(b), node, jumps: true) is { } sign ? !sign : (Expr?)null,
            Op.Floor => _table.WholeOf(SwitchKind.Floor, Frozen(a), node),
            Op.Round => _table.WholeOf(SwitchKind.Round, Frozen(a), node),
            Op.Mod => Frozen(a) - Frozen(b) * _table.WholeOf(SwitchKind.Floor, Frozen(a) / Frozen(b), node),
            Op.Lookup => _table.WholeOf(SwitchKind.Floor, Frozen(a), node) is { } index
                ? Simplifier.Lookup((double[])node.Payload!, index)
                : (Expr?)null,
            Op.Abs or Op.Sqrt when SignRatios.InsideMagnitude(Expr.Of(node)) is { } inside => Magnitude(inside, node),
            Op.Sqrt or Op.Pow when a.Node is { Op: Op.Abs, Operands: [var x] } && b.IsKnown && b.Constant is >= 0 and < 1 =>
                RootOfMagnitude(node, x),
            Op.Min or Op.Max => Limit(node, a, b),
            Op.Divide => _ratios.Freeze(node),
            _ => null,
        };
    }

    private Expr? Magnitude(Expr x, Node place) => _table.SignOf(Frozen(x), place, jumps: false) is { } sign
        ? Corner(place, sign, sign * Frozen(x))
        : null;

    /// <summary>
    /// A root such as <c>sqrt(abs(x))</c>, taken as zero while the motion slides along x = 0. It is infinitely steep there, and
    /// would otherwise magnify the tiny drift of x.
    /// </summary>
    private Expr? RootOfMagnitude(Node root, Expr x)
    {
        Expr Of(Expr magnitude) => Simplifier.Rebuild(root, [magnitude, .. root.Operands.AsSpan(1)]);
        if (_table.SwitchOn(Frozen(x), root, jumps: false) is not { } found)
        {
            return null;
        }

        found.HasRoot = true;
        return Expr.Select(Expr.Of(found.IsHeld), Of(0), Of(Frozen(root.Operands[0])));
    }

    private Expr? Limit(Node node, Expr a, Expr b)
    {
        if (!IsSmooth(Frozen(a)) && !IsSmooth(Frozen(b)))
        {
            return null;
        }

        Expr isBelow = Compare(Op.Less, a, b, node, jumps: false, depth: 0);
        Expr isNotBelow = Compare(Op.LessOrEqual, b, a, node, jumps: false, depth: 0);
        (Expr first, Expr second) = node.Op == Op.Min ? (Frozen(a), Frozen(b)) : (Frozen(b), Frozen(a));

        // Neither holds if one is a NaN, which the sum then lets through.
        return Corner(node, isBelow, Expr.Select(isBelow, first, Expr.Select(isNotBelow, second, first + second)));
    }

    /// <summary>The frozen form of a corner; or null where that is unsafe, and the solver then only stops at it.</summary>
    private Expr? Corner(Node place, Expr side, Expr frozen)
    {
        if (!_reachesCallOrDivisor.Contains(place))
        {
            return frozen;
        }

        Watched.Add(side);
        return null;
    }

    /// <summary>
    /// Whether a is less than b, or not greater. It looks through limits, so that <c>abs(x) &gt; 1</c> is two smooth comparisons,
    /// and a saturation shares its switch with a test for it.
    /// </summary>
    private Expr Compare(Op op, Expr a, Expr b, Node place, bool jumps, int depth)
    {
        Expr Part(Expr left, Expr right) => Compare(op, left, right, place, jumps, depth + 1);
        if (depth < MaxLimitDepth && !IsSmooth(b) && Extremes(a, place) is var (isLargest, first, second))
        {
            return isLargest ? Part(first, b) & Part(second, b) : Part(first, b) | Part(second, b);
        }

        if (depth < MaxLimitDepth && !IsSmooth(a) && Extremes(b, place) is var (isMaximum, one, other))
        {
            return isMaximum ? Part(a, one) | Part(a, other) : Part(a, one) & Part(a, other);
        }

        a = Frozen(a);
        b = Frozen(b);
        bool isMixture = jumps && _observers.Contains(place) && !IsSmooth(a) && !IsSmooth(b);
        Expr? sign = isMixture ? _table.SignOfMixture(a - b, place) : _table.SignOf(a - b, place, jumps);
        return sign is null ? Simplifier.Binary(op, a, b) : Simplifier.Binary(op, sign.Value, 0);
    }

    /// <summary>A magnitude or a limited value, as the larger or the smaller of two.</summary>
    private (bool IsLargest, Expr First, Expr Second)? Extremes(Expr value, Node place) => value.Node switch
    {
        { Op: Op.Abs, Operands: [var x] } when IsSmooth(x) || _observers.Contains(place) => (true, x, -Frozen(x)),
        { Op: Op.Min or Op.Max, Operands: [var a, var b] } limit when IsSmooth(a) != IsSmooth(b) => (limit.Op == Op.Max, a, b),
        _ => null,
    };
}
