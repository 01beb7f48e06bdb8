namespace BdHost;

/// <summary>The derivative of opaque code along a direction. Its inputs are the point and then the direction.</summary>
internal sealed class CentralDifference(OpaqueFunction function, int inputCount, int outputCount) : OpaqueFunction
{
    // The cube root of the machine epsilon balances truncation against rounding.
    private const double RelativeStep = 6e-6;

    // The step for an input below 1 is a guess at its units. It is shortened by this factor until two estimates agree.
    private const double Shortening = 32;
    private const int MaxShortenings = 16;

    // An estimate is believed if the next is within the first share of it, and needs no improving if within the second.
    private const double RoughAgreement = 1e-2;
    private const double CloseAgreement = 1e-7;

    private readonly double[] _coarse = new double[outputCount];
    private readonly double[] _fine = new double[outputCount];
    private readonly double[] _leastDisagreements = new double[outputCount];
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
        double relativeSpeed = 0;
        for (int i = 0; i < inputCount; i++)
        {
            speed = Math.Max(speed, Math.Abs(direction[i]) / Math.Max(1, Math.Abs(centre[i])));
            relativeSpeed = Math.Max(relativeSpeed, direction[i] == 0 ? 0 : Math.Abs(direction[i] / centre[i]));
        }

        if (speed == 0)
        {
            arguments.Outputs.Clear();
            return;
        }

        double step = RelativeStep / speed;
        Estimate(arguments, step, arguments.Outputs);
        arguments.Outputs.CopyTo(_coarse);
        _leastDisagreements.AsSpan().Fill(RoughAgreement);
        for (int i = 0; i < MaxShortenings && step * relativeSpeed > Shortening * RelativeStep; i++)
        {
            step /= Shortening;
            Estimate(arguments, step, _fine);
            if (!Compare(arguments.Outputs))
            {
                return;
            }

            _fine.CopyTo(_coarse, 0);
        }

        for (int i = 0; i < outputCount; i++)
        {
            // The step is now in proportion to the inputs, so it is the best there is unless an earlier one proved right.
            bool isUnproved = _leastDisagreements[i] == RoughAgreement && _coarse[i] != 0 && double.IsFinite(relativeSpeed);
            arguments.Outputs[i] = isUnproved || double.IsNaN(arguments.Outputs[i]) ? _coarse[i] : arguments.Outputs[i];
        }
    }

    /// <summary>
    /// For each output, keeps the estimate that agrees best with the one after it. True if a shorter step may still help.
    /// </summary>
    private bool Compare(Span<double> best)
    {
        bool mayHelp = false;
        for (int i = 0; i < outputCount; i++)
        {
            double disagreement = _coarse[i] == _fine[i] ? 0 : Math.Abs(_coarse[i] / _fine[i] - 1);
            bool isLost = _fine[i] == 0 && best[i] != 0;
            if (disagreement < _leastDisagreements[i] && !isLost)
            {
                best[i] = _coarse[i];
                _leastDisagreements[i] = disagreement;
                mayHelp |= disagreement > CloseAgreement;
            }

            mayHelp |= _leastDisagreements[i] == RoughAgreement && !isLost;
        }

        return mayHelp;
    }

    private void Estimate(OpaqueCall arguments, double step, Span<double> slopes)
    {
        EvaluateAt(arguments, -step, _behind);
        EvaluateAt(arguments, step, slopes);
        for (int i = 0; i < outputCount; i++)
        {
            slopes[i] = (slopes[i] - _behind[i]) / (2 * step);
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
