namespace BdHost.Kernel;

/// <summary>The times at which a run's rows are due, by their number.</summary>
internal sealed class RowTimes
{
    // A short decimal has at most nine places after the point, and six significant digits.
    private const double MaxDenominator = 1e9;
    private const double MaxNumerator = 1e6;

    private readonly RunSettings _settings;
    private readonly double _numerator;
    private readonly double _denominator = 1;

    public RowTimes(RunSettings settings)
    {
        _settings = settings;
        _numerator = settings.OutputInterval ?? 0;

        // An interval that is a short decimal is used as one, so that the third row of 0.1 is at 0.3 and not 0.30000000000000004.
        for (double scale = 1; scale <= MaxDenominator && _numerator * scale < MaxNumerator; scale *= 10)
        {
            if (Math.Round(_numerator * scale) / scale == _numerator)
            {
                _numerator = Math.Round(_numerator * scale);
                _denominator = scale;
                break;
            }
        }
    }

    /// <summary>Whether each accepted step gives a row, there being no times.</summary>
    public bool FollowSteps => _settings.OutputInterval is null && _settings.OutputTimes is null;

    /// <summary>Infinite once there are no more.</summary>
    public double this[long row]
    {
        get
        {
            if (_settings.OutputTimes is { } times)
            {
                return row < times.Count ? times[(int)row] : double.PositiveInfinity;
            }

            return FollowSteps ? double.PositiveInfinity : _settings.Start + row * _numerator / _denominator;
        }
    }
}
