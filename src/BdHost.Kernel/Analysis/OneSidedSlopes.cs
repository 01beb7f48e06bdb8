namespace BdHost.Kernel;

/// <summary>
/// The slopes of some values where a frozen diagram is, for a rise in each variable. A switch that is exactly on its edge is put
/// on the side to which that rise takes it, so that several corners at one point agree on the side.
/// </summary>
internal sealed class OneSidedSlopes
{
    // Two sides that were worked out in different ways may differ by this fraction of their size from rounding alone.
    private const double SameSlope = 1e-9;
    private const double SameValue = 4 * StepControl.Epsilon;

    private readonly FrozenDiagram _frozen;
    private readonly List<Edge> _edges = [];
    private readonly int _count;

    /// <summary>The slopes of each value, and then those of each edge's argument.</summary>
    private readonly Partial[][] _partials;

    /// <summary>Where each of those rows starts among the routine's results, which begin with the values themselves.</summary>
    private readonly int[] _starts;
    private readonly InterpretedRoutine _routine;
    private readonly double[] _onEdges;

    public OneSidedSlopes(FrozenDiagram frozen, Expr[] values, Variable[] variables)
    {
        _frozen = frozen;
        _count = values.Length;
        values = WithSidesAsVariables(values, variables);
        Dictionary<Variable, int> columns = variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var differentiator = new Differentiator(
            variable => columns.TryGetValue(variable, out int column) ? [new Partial(column, 1)] : [],
            Dependence.Smooth | Dependence.Discrete);
        _partials = [.. values.Concat(_edges.Select(edge => edge.Argument)).Select(differentiator.Of)];
        _starts = new int[_partials.Length + 1];
        _starts[0] = _count;
        for (int row = 0; row < _partials.Length; row++)
        {
            _starts[row + 1] = _starts[row] + _partials[row].Length;
        }

        Layout layout = frozen.Run.Programs.Layout.Extend([.. _edges.Select(edge => edge.Side)]);
        Expr[] results = [.. values, .. _partials.SelectMany(row => row.Select(partial => partial.Value))];
        _routine = new GraphProgram(results, layout).Interpret(frozen.Run.Memory);
        _onEdges = Evaluate([.. _edges.Select(edge => edge.On)]);
        Forms = [.. values.Select(_ => new LinearForm())];
        ILookup<int, (int Row, int Position)> entries = _partials
            .SelectMany((row, i) => row.Select((partial, k) => (partial.Direction, Entry: (i, _starts[i] + k))))
            .ToLookup(one => one.Direction, one => one.Entry);
        foreach ((int column, Variable variable) in variables.Index())
        {
            AddColumn(variable, [.. entries[column]]);
        }
    }

    /// <summary>The slopes of each value.</summary>
    public LinearForm[] Forms { get; }

    /// <summary>For each block whose switch matters, the first value that has a jump or a corner there.</summary>
    public List<Corner> Corners { get; } = [];

    private static bool AreApart(double a, double b, double fraction) =>
        !a.Equals(b) && !(Math.Abs(a - b) <= fraction * Math.Min(Math.Abs(a), Math.Abs(b)));

    /// <summary>Puts a variable for the outcome of each comparison or rounding that is on its edge.</summary>
    private Expr[] WithSidesAsVariables(Expr[] values, Variable[] variables)
    {
        values = new Rewriter(SpellOut, node => !node.IsFixed).Apply(values);
        List<Node> nodes = GraphWalk.Collect(values, node => !node.IsFixed);
        HashSet<Node> moved = GraphWalk.Downstream(variables, nodes);
        Node[] steps = [.. nodes.Where(node => Node.IsStep(node.Op) && moved.Contains(node))];
        double[] operands = _frozen.Values([.. steps.SelectMany(step => new[] { step.Operands[0], step.Operands[^1] })])();
        var rewriter = new Rewriter(Expr.Of);
        foreach ((int i, Node step) in steps.Index())
        {
            if (Sides(step.Op, operands[2 * i], operands[2 * i + 1]) is var (below, on, above))
            {
                Expr argument = rewriter.Apply(step.Operands[0]) - (step.Operands is [_, var other] ? rewriter.Apply(other) : 0);
                var side = Expr.Of(new Variable("side", Dependence.Discrete));
                _edges.Add(new Edge(side, argument, below, on, above, step.Owner as FlatBlock));
                rewriter.Replace(step, side);
            }
        }

        return rewriter.Apply(values);
    }

    /// <summary>Writes each corner with a comparison or a floor, and frees those that a run would freeze.</summary>
    private static Expr SpellOut(Node node)
    {
        Expr Owned(Expr step)
        {
            step.Node?.Owner ??= node.Owner;
            return step;
        }

        return (node.Op, node.Operands) switch
        {
            (Op.Located, [var step]) => Owned(step),
            (Op.Abs, [var a]) => Expr.Select(Owned(a < 0), -a, a),
            (Op.Min, [var a, var b]) => Expr.Select(Owned(b < a), b, a),
            (Op.Max, [var a, var b]) => Expr.Select(Owned(a < b), b, a),
            (Op.Mod, [var a, var b]) => a - b * Owned(Expr.Floor(a / b)),
            _ => Expr.Of(node),
        };
    }

    /// <summary>What a step gives below, on and above its edge; or null if it is not on one.</summary>
    private static (double Below, double On, double Above)? Sides(Op op, double a, double b)
    {
        double edge = op switch { Op.Floor => Math.Round(a), Op.Round => Math.Floor(a) + 0.5, _ => b };
        return !double.IsFinite(a) || AreApart(a, edge, SameValue) ? null : op switch
        {
            Op.Less => (1, 0, 0),
            Op.LessOrEqual => (1, 1, 0),
            Op.Equal => (0, 1, 0),
            Op.Floor => (edge - 1, edge, edge),
            _ => (edge - 0.5, Math.Round(edge), edge + 0.5),
        };
    }

    private void AddColumn(Variable variable, (int Row, int Position)[] entries)
    {
        (int Row, int Position)[] arguments = Array.FindAll(entries, entry => entry.Row >= _count);
        (double[] rising, double[] sidesAbove) = Follow(arguments, 1);
        (double[] falling, double[] sidesBelow) = Follow(arguments, -1);
        int crossed = Enumerable.Range(0, _edges.Count).FirstOrDefault(i => sidesAbove[i] != sidesBelow[i], -1);
        foreach ((int row, int position) in entries.Where(entry => entry.Row < _count))
        {
            Forms[row][variable] = rising[position];
            if (AreApart(rising[position], falling[position], SameSlope))
            {
                Note(new Corner(
                    ResponsibleBlock(position, sidesAbove, sidesBelow), row, variable, falling[position], rising[position]));
            }
        }

        for (int row = 0; crossed >= 0 && row < _count; row++)
        {
            // Even a continuous value differs between the sides by rounding. Its terms are about its slope times the variable.
            double terms = Math.Abs(Forms[row].GetValueOrDefault(variable) * _frozen.Get([variable])[0]);
            if (AreApart(rising[row], falling[row], SameSlope) && Math.Abs(rising[row] - falling[row]) > SameSlope * terms)
            {
                FlatBlock? block = ResponsibleBlock(row, sidesAbove, sidesBelow);
                Note(new Corner(block, row, variable, falling[row], rising[row]) { IsJump = true });
            }
        }
    }

    /// <summary>
    /// Moves each switch to its side, over and over, since the slope of one's argument may depend on those before it.
    /// </summary>
    private (double[] Results, double[] Sides) Follow((int Row, int Position)[] arguments, int direction)
    {
        double[] results = _onEdges;
        double[] sides = [.. _edges.Select(edge => edge.On)];
        for (int pass = 0; pass < arguments.Length; pass++)
        {
            double[] next = [.. sides];
            foreach ((int row, int position) in arguments)
            {
                Edge edge = _edges[row - _count];
                next[row - _count] =
                    (direction * results[position]) switch { > 0 => edge.Above, < 0 => edge.Below, _ => edge.On };
            }

            if (next.SequenceEqual(sides))
            {
                break;
            }

            results = Evaluate(next);
            sides = next;
        }

        return (results, sides);
    }

    /// <summary>
    /// The block whose switch first changes a result, as the switches go one by one from one side to the other.
    /// </summary>
    private FlatBlock? ResponsibleBlock(int position, double[] above, double[] below)
    {
        int[] crossed = [.. Enumerable.Range(0, above.Length).Where(i => above[i] != below[i])];
        if (crossed.DistinctBy(i => _edges[i].Block).Count() == 1)
        {
            return _edges[crossed[0]].Block;
        }

        double[] sides = [.. above];
        double start = Evaluate(sides)[position];
        foreach (IGrouping<FlatBlock?, int> ofOneBlock in crossed.GroupBy(i => _edges[i].Block))
        {
            foreach (int i in ofOneBlock)
            {
                sides[i] = below[i];
            }

            if (AreApart(Evaluate(sides)[position], start, SameSlope))
            {
                return ofOneBlock.Key;
            }
        }

        return null;
    }

    private void Note(Corner corner)
    {
        if (!Corners.Exists(known => known.Block == corner.Block && known.IsJump == corner.IsJump))
        {
            Corners.Add(corner);
        }
    }

    private double[] Evaluate(double[] sides)
    {
        try
        {
            return [.. _routine.Evaluate(_frozen.Run.Time, [.. _frozen.Run.State, .. sides])];
        }
        catch (OpaqueFault fault)
        {
            throw Blame.Thrown(fault, _frozen.Run.Time);
        }
    }

    /// <summary>
    /// A switch on its edge: the variable for its outcome, what crosses zero there, and its outcome on each side.
    /// </summary>
    private sealed record Edge(Expr Side, Expr Argument, double Below, double On, double Above, FlatBlock? Block);
}

/// <summary>The slopes of a value on the two sides of a point, or at a jump the values themselves.</summary>
internal sealed record Corner(FlatBlock? Block, int Row, Variable Variable, double Below, double Above)
{
    public bool IsJump { get; init; }
}
