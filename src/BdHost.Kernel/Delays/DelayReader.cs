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

    public void Attach(List<DelayLine> lines) => _lines = lines;

    public override OpaqueFunction ForRun() => new DelayReader(line, reading);

    public override void Evaluate(OpaqueCall arguments)
    {
        DelayLine own = _lines![line];
        double time = arguments.Inputs[0];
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
}
