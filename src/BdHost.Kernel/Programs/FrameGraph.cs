namespace BdHost.Kernel;

/// <summary>A <see cref="StepFrame"/> as variables, from which the programs that read one are built.</summary>
internal sealed class FrameGraph
{
    private readonly Expr[] _all;

    public FrameGraph(ModelPrograms programs)
    {
        Places = new FramePlaces(programs.Layout.StateCount);
        Expr[] added = Variables(Places.Count - Places.Size);
        _all = [.. Each(i => Expr.Of(programs.Equations.ContinuousStates[i].Variable)), .. added];
        Layout = programs.Layout.Extend(added);
        Length = To - From;
    }

    public FramePlaces Places { get; }

    public Layout Layout { get; }

    public Expr From => _all[Places.From];

    public Expr To => _all[Places.To];

    /// <summary>One node for all uses, since merging equal ones would simplify what is built on them.</summary>
    public Expr Length { get; }

    public Expr Relative => _all[Places.Relative];

    /// <summary>A part with a value for each state.</summary>
    public Expr[] this[int place] => _all[place..(place + Places.Size)];

    public static Expr[] Variables(int count) => Vector(count, _ => Expr.Of(new Variable("step", Dependence.Flow)));

    public static Expr[] Vector(int count, Func<int, Expr> element)
    {
        var values = new Expr[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = element(i);
        }

        return values;
    }

    public static GraphProgram Finish(Expr[] results, Layout layout, int shortestLoop = GraphProgram.UsualShortestLoop) =>
        new(Optimiser.Create(_ => true, node => !layout.Contains(node)).Apply(results), layout) { ShortestLoop = shortestLoop };

    public Expr[] Each(Func<int, Expr> element) => Vector(Places.Size, element);

    /// <summary>
    /// The time at a share of the step. It is counted back from the end, which it then meets exactly, and has one shape for all
    /// shares, to suit a loop.
    /// </summary>
    public Expr TimeAt(double share) => To - Expr.Of(new Node(Op.Multiply, [1 - share, Length]));

    /// <summary>Gives the model's equations at other states and another time.</summary>
    public Rewriter At(Expr[] point, Expr time, Func<Node, Expr> transform)
    {
        var rewriter = new Rewriter(transform, node => !Layout.Contains(node));
        rewriter.Replace(Variable.Time, time);
        for (int i = 0; i < point.Length; i++)
        {
            rewriter.Replace(_all[i].Node!, point[i]);
        }

        return rewriter;
    }
}
