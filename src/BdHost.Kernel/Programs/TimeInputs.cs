namespace BdHost.Kernel;

/// <summary>
/// What some equations read that depends on time alone: waves, and the outputs of fixed delays. It is worked out for several
/// times within a step before those equations run, the waves in one SIMD loop, and is put into the frame.
/// </summary>
internal sealed class TimeInputs
{
    private readonly Node[] _nodes;
    private readonly Expr[] _variables;

    /// <param name="frame">The frame.</param>
    /// <param name="before">The layout to add to.</param>
    /// <param name="roots">The equations.</param>
    /// <param name="shares">The times, as shares of the step; at most one for each SIMD lane.</param>
    public TimeInputs(FrameGraph frame, Layout before, Expr[] roots, double[] shares)
    {
        List<Node> nodes = GraphWalk.Collect(roots, node => !frame.Layout.Contains(node));
        Node[] states = Array.ConvertAll(frame[FramePlaces.Start], state => state.Node!);
        HashSet<Node> onStatesOrCalls = GraphWalk.Downstream([.. states, .. nodes.Where(node => node.Op == Op.Call)], nodes);
        List<Node> waves = nodes.FindAll(
            node => node.Op is Op.Sin or Op.Cos && node.Dependence.HasFlag(Dependence.Smooth) && !onStatesOrCalls.Contains(node));
        List<Node> delayed = nodes.FindAll(node => node.Op == Op.CallOutput && IsFixedDelay(node.Operands[0].Node!));
        _nodes = [.. waves, .. delayed];
        _variables = FrameGraph.Variables(_nodes.Length * MachineCode.Lanes);
        Shares = shares;

        // Each input fills a cache line. A store that straddled two would hold up the loads that wait for it.
        int pastLine = before.StateCount % MachineCode.Lanes;
        Expr[] padding = FrameGraph.Variables(pastLine == 0 ? 0 : MachineCode.Lanes - pastLine);
        FirstPlace = before.StateCount + padding.Length;
        Layout = _nodes.Length == 0 ? before : before.Extend([.. padding, .. _variables]);
        Waves = waves.Count == 0 ? null : WavesOf(frame, waves);
        Delays = [.. delayed.Select((output, i) => new DelayInput(
            Line: ((DelayReader)output.Operands[0].Node!.Payload!).Line,
            Element: output.Index,
            Place: FirstPlace + (waves.Count + i) * MachineCode.Lanes))];
    }

    public double[] Shares { get; }

    public Layout Layout { get; }

    /// <summary>Where <see cref="Waves"/> writes.</summary>
    public int FirstPlace { get; }

    public GraphProgram? Waves { get; }

    public DelayInput[] Delays { get; }

    public static bool IsFixedDelay(Node call) => call is { Payload: DelayReader { ReadsValue: true }, Operands.Length: 1 };

    /// <summary>Makes a rewriter read the inputs for one of the times.</summary>
    public void Supply(Rewriter rewriter, int time)
    {
        for (int i = 0; i < _nodes.Length; i++)
        {
            rewriter.Replace(_nodes[i], _variables[i * MachineCode.Lanes + time]);
        }
    }

    private GraphProgram WavesOf(FrameGraph frame, List<Node> waves)
    {
        // Spare lanes get times of their own, past the step, so that no two lanes are the same expression.
        const double PastTheStep = 2.5;
        var atTimes = new Rewriter[MachineCode.Lanes];
        for (int lane = 0; lane < atTimes.Length; lane++)
        {
            double share = lane < Shares.Length ? Shares[lane] : PastTheStep + lane;
            atTimes[lane] = frame.At([], frame.TimeAt(share), StepArithmetic.Inline);
        }

        Expr[] all = FrameGraph.Vector(
            waves.Count * atTimes.Length, i => atTimes[i % atTimes.Length].Apply(Expr.Of(waves[i / atTimes.Length])));
        return FrameGraph.Finish(all, Layout, shortestLoop: MachineCode.Lanes);
    }
}

/// <summary>One number of a delay's output, and the place in the frame of its value at the first time.</summary>
internal sealed record DelayInput(int Line, int Element, int Place);
