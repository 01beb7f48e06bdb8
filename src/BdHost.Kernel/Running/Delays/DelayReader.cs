namespace BdHost.Kernel;

/// <summary>Reads a run's <see cref="DelayLine"/> from inside its programs. Its one input is the time.</summary>
internal sealed class DelayReader(int line, bool readsSlope) : OpaqueFunction
{
    private List<DelayLine>? _lines;

    public override bool IsPure => false;

    /// <summary>Puts a reader in the place of each delayed signal.</summary>
    public static void Install(Equations equations)
    {
        if (equations.Delays.Count == 0)
        {
            return;
        }

        var rewriter = new Rewriter(Expr.Of);
        foreach ((int line, DelayEquations delay) in equations.Delays.Index())
        {
            Expr[] outputs = new DelayReader(line, readsSlope: false).Apply([Expr.Of(Variable.Time)], delay.Delayed.Length);
            foreach ((Expr variable, Expr output) in delay.Delayed.Zip(outputs))
            {
                output.Node!.Owner = delay.Block;
                rewriter.Replace(variable.Node!, output);
            }
        }

        equations.Rewrite(rewriter);
    }

    public void Attach(List<DelayLine> lines) => _lines = lines;

    public override OpaqueFunction ForRun() => new DelayReader(line, readsSlope);

    public override void Evaluate(OpaqueCall arguments) => _lines![line].Read(arguments.Inputs[0], arguments.Outputs, readsSlope);

    public override Expr[] Derivative(
        ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) => readsSlope
        ? throw new ModelException("a delayed signal cannot be differentiated twice")
        : [.. (direction[0] * Signal.Vector(new DelayReader(line, readsSlope: true).Apply(inputs, outputs.Length))).Elements];
}
