namespace BdHost;

/// <summary>The derivative of opaque code along a direction. Its inputs are the point and then the direction.</summary>
internal sealed class CentralDifference(OpaqueFunction function, int inputCount, int outputCount) : OpaqueFunction
{
    // The cube root of the machine epsilon balances truncation against rounding.
    private const double RelativeStep = 6e-6;

    private readonly double[] _point = new double[inputCount];
    private readonly double[] _behind = new double[outputCount];
    private OpaqueFunction? _instance;

    public override int MemorySize => function.MemorySize;

    public override bool IsPure => function.IsPure;

    public override string? FailureReason => function.FailureReason;

    public override OpaqueFunction ForRun() => new CentralDifference(function, inputCount, outputCount);

    public override void Evaluate(OpaqueCall arguments)
    {
        ReadOnlySpan<double> centre = arguments.Inputs[..inputCount];
        ReadOnlySpan<double> direction = arguments.Inputs[inputCount..];
        double speed = 0;
        for (int i = 0; i < inputCount; i++)
        {
            speed = Math.Max(speed, Math.Abs(direction[i]) / Math.Max(1, Math.Abs(centre[i])));
        }

        if (speed == 0)
        {
            arguments.Outputs.Clear();
            return;
        }

        double step = RelativeStep / speed;
        EvaluateAt(arguments, -step, _behind);
        EvaluateAt(arguments, step, arguments.Outputs);
        for (int i = 0; i < outputCount; i++)
        {
            arguments.Outputs[i] = (arguments.Outputs[i] - _behind[i]) / (2 * step);
        }
    }

    private void EvaluateAt(OpaqueCall arguments, double step, Span<double> outputs)
    {
        for (int i = 0; i < inputCount; i++)
        {
            _point[i] = arguments.Inputs[i] + step * arguments.Inputs[inputCount + i];
        }

        _instance ??= arguments.Site.Scope.InstanceOf(function, arguments.Site.Call.Owner);
        _instance.Evaluate(new OpaqueCall(arguments.Site, _point, outputs));
    }
}
