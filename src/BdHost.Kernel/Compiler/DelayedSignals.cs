namespace BdHost.Kernel;

/// <summary>Ties the outputs of delays to the histories that a run keeps.</summary>
internal static class DelayedSignals
{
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

    private static Expr[] Read(int line, DelayEquations delay, Expr[] varying)
    {
        Expr[] inputs = [Expr.Of(Variable.Time)];
        if (varying is [var lag])
        {
            Expr past = inputs[0] - Expr.Clip(lag, 0, delay.Time[0]);
            Expr position = new DelayReader(line, DelayReader.Reading.Position).Apply([past], 1)[0];
            inputs = [past, Expr.Locate(Expr.Floor(position))];
        }

        Expr[] outputs = new DelayReader(line, DelayReader.Reading.Value).Apply(inputs, delay.Delayed.Length);
        GraphWalk.Collect(outputs, node => node is { Owner: null } and not Variable).ForEach(node => node.Owner = delay.Block);
        return outputs;
    }
}
