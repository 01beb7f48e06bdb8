namespace BdHost.Kernel;

/// <summary>Reads a run's <see cref="DelayLine"/> from inside its programs.</summary>
internal sealed class DelayReader(int line, DelayReader.Reading reading) : OpaqueFunction
{
    private List<DelayLine>? _lines;

    /// <summary>What is read. The first two take the present; or, where the delay varies, a past time and its stretch.</summary>
    public enum Reading
    {
        Value,
        Slope,

        /// <summary>Takes a past time, for <see cref="DelayLine.PositionOf"/>.</summary>
        Position,
    }

    public int Line => line;

    public bool ReadsValue => reading == Reading.Value;

    public override bool IsPure => false;

    /// <summary>Puts a reader in the place of each delayed signal.</summary>
    public static void Install(Equations equations)
    {
        if (equations.Delays.Count == 0)
        {
            return;
        }

        Dictionary<Node, (int Line, int Element)> places = [];
        foreach ((int line, DelayEquations delay) in equations.Delays.Index())
        {
            for (int i = 0; i < delay.Delayed.Length; i++)
            {
                places[delay.Delayed[i].Node!] = (line, i);
            }
        }

        // The time of a varying delay may itself have come out of a delay, which is then installed first.
        Dictionary<int, Expr[]?> outputs = [];
        Rewriter? rewriter = null;
        Expr[] OutputsOf(int line)
        {
            DelayEquations delay = equations.Delays[line];
            if (outputs.TryAdd(line, null))
            {
                outputs[line] = Read(line, delay, rewriter!.Apply(delay.Varying));
            }

            return outputs[line] ?? throw new DiagnosticException([delay.Block.Problem(
                "algebraic loop: its delay depends on its own output; put a lag in between")]);
        }

        rewriter = new Rewriter(node => places.TryGetValue(node, out var at) ? OutputsOf(at.Line)[at.Element] : Expr.Of(node));
        equations.Rewrite(rewriter);
    }

    public void Attach(List<DelayLine> lines) => _lines = lines;

    public override OpaqueFunction ForRun() => new DelayReader(line, reading);

    public override void Evaluate(OpaqueCall arguments)
    {
        (DelayLine own, double time) = (_lines![line], arguments.Inputs[0]);
        if (reading == Reading.Position)
        {
            arguments.Outputs[0] = own.PositionOf(time);
        }
        else if (!own.Varies)
        {
            own.Read(time, arguments.Outputs, reading == Reading.Slope);
        }
        else if (double.IsNaN(time))
        {
            arguments.Outputs.Fill(time);
        }
        else
        {
            own.Read(time, (int)arguments.Inputs[1], arguments.Outputs, reading == Reading.Slope);
        }
    }

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) =>
        reading switch
        {
            Reading.Position => base.Derivative(inputs, outputs, direction),
            Reading.Slope => throw new ModelException("a delayed signal cannot be differentiated twice"),
            _ => [.. (direction[0] * Signal.Vector(new DelayReader(line, Reading.Slope).Apply(inputs, outputs.Length))).Elements],
        };

    private static Expr[] Read(int line, DelayEquations delay, Expr[] varying)
    {
        Expr[] inputs = [Expr.Of(Variable.Time)];
        if (varying is [var lag])
        {
            Expr past = inputs[0] - Expr.Clip(lag, 0, delay.Time[0]);
            inputs = [past, Expr.Locate(Expr.Floor(new DelayReader(line, Reading.Position).Apply([past], 1)[0]))];
        }

        Expr[] outputs = new DelayReader(line, Reading.Value).Apply(inputs, delay.Delayed.Length);
        GraphWalk.Collect(outputs, node => node is { Owner: null } and not Variable).ForEach(node => node.Owner = delay.Block);
        return outputs;
    }
}
