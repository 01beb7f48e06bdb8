using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Fits the default absolute tolerance to the units of each state. It is the default times the largest size that the state has
/// had, up to one. Two kinds of state have no size of their own to go by, and would stall the solver: one that is just leaving
/// zero, and one that holds nothing but the rounding errors of others. Both are looked for when steps are rejected.
/// </summary>
internal sealed class StateScales
{
    private const int StepsBetweenObservations = 8;
    private const int MaxWait = 256;

    // A state is just starting if it is about to grow by this factor within this many steps.
    private const double Growth = 1000;
    private const double StepsAhead = 1000;

    // A prediction reaches too far if the predicted motion changes a rate by this factor. It is then shortened and tried again.
    private const double MaxFeedback = 8;
    private const double Shortening = 4;
    private const int MaxShortenings = 40;

    /// <summary>A state holds noise if it has never been this many times what is allowed for that.</summary>
    private const double ClearOfNoise = 100;

    private readonly Tolerance _tolerance;
    private readonly SolverOptions _options;

    /// <summary>The largest size that each state has had, or is predicted to reach.</summary>
    private readonly double[] _peaks;

    /// <summary>The error to allow in each state for the rounding in its derivative.</summary>
    private readonly double[] _noise;

    // Work space for predictions and measurements.
    private readonly double[] _point;
    private readonly double[] _rates;
    private readonly double[] _found;
    private readonly NoiseMeter _meter;
    private readonly bool[] _isStarting;
    private int _stepsToObservation;
    private int _rejectionsToWait;
    private int _wait;

    public StateScales(Tolerance tolerance, SolverOptions options, NoiseMeter meter)
    {
        _tolerance = tolerance;
        _options = options;
        _meter = meter;
        int size = tolerance.Absolute.Length;
        _peaks = new double[size];
        _noise = new double[size];
        _point = new double[size];
        _rates = new double[size];
        _found = new double[size];
        _isStarting = new bool[size];
    }

    /// <summary>Forgets all, for a run that starts from these states.</summary>
    public void Reset(ReadOnlySpan<double> state)
    {
        Array.Clear(_peaks);
        Array.Clear(_noise);
        _stepsToObservation = 0;
        _rejectionsToWait = 0;
        _wait = 1;
        _tolerance.Absolute.Fill(Tolerance.MinAbsolute);
        Observe(state);
    }

    public double[] Save() => [.. _peaks, .. _noise];

    /// <summary>Goes back to what was saved; or, if nothing was, starts afresh from these states.</summary>
    public void Restore(double[]? saved, ReadOnlySpan<double> state)
    {
        Reset(saved is null ? state : saved.AsSpan(0, _peaks.Length));
        saved?.AsSpan(_peaks.Length).CopyTo(_noise);
        UpdateTolerances();
    }

    /// <summary>
    /// Is told of each accepted step. A peak that falls between two looks only leaves the tolerance a little tighter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept(ReadOnlySpan<double> state)
    {
        if (--_stepsToObservation <= 0)
        {
            Observe(state);
        }
    }

    /// <summary>Takes in the sizes of some states. Says whether that has loosened a tolerance much.</summary>
    public bool Observe(ReadOnlySpan<double> state)
    {
        _stepsToObservation = StepsBetweenObservations + _peaks.Length / StepsBetweenObservations;
        for (int i = 0; i < _peaks.Length; i++)
        {
            _peaks[i] = Scalars.Max(_peaks[i], Math.Abs(state[i]));
        }

        return UpdateTolerances();
    }

    /// <summary>
    /// After a rejected step, says whether the tolerances were to blame and have been mended, so that it may be tried again.
    /// </summary>
    /// <param name="system">The equations.</param>
    /// <param name="time">Where the step starts.</param>
    /// <param name="state">The states there.</param>
    /// <param name="step">Its length.</param>
    /// <param name="limit">The time past which the equations must not be evaluated.</param>
    /// <param name="rejections">How many attempts at this step have failed.</param>
    public bool Revise(OdeSystem system, double time, ReadOnlySpan<double> state, double step, double limit, int rejections)
    {
        // Most rejections have other causes, so each vain search doubles the wait for the next, unless a step keeps failing.
        bool keepsFailing = rejections > 2 && int.IsPow2(rejections);
        if (--_rejectionsToWait > 0 && !keepsFailing)
        {
            return false;
        }

        bool isMended = Review(system, time, state, step, limit);
        _wait = isMended ? 1 : Math.Min(2 * _wait, MaxWait);
        _rejectionsToWait = _wait;
        return isMended;
    }

    /// <summary>The search of <see cref="Revise"/>, made whether or not the last was in vain.</summary>
    public bool Review(OdeSystem system, double time, ReadOnlySpan<double> state, double step, double limit) =>
        Observe(state) || PredictSizes(system, time, state, Math.Min(StepsAhead * step, limit - time))
        || MeasureNoise(system, time, state, step);

    /// <summary>
    /// Gives the states that are just starting the sizes that they are about to reach. It looks as far ahead as the model's
    /// fastest feedback allows, so it errs on the small side. Says whether that has loosened a tolerance much.
    /// </summary>
    public bool PredictSizes(OdeSystem system, double time, ReadOnlySpan<double> state, double furthest)
    {
        double ahead = Math.Min(furthest, _options.MaxStep);
        for (int attempt = 0; attempt < MaxShortenings && MayBeSmall(); attempt++, ahead /= Shortening)
        {
            if (TryPredictMotion(system, time + ahead, state, ahead))
            {
                for (int i = 0; i < _peaks.Length; i++)
                {
                    _peaks[i] = _isStarting[i] ? Math.Abs(_found[i]) : _peaks[i];
                }

                return UpdateTolerances();
            }
        }

        return false;
    }

    private bool MayBeSmall() => Array.Exists(_peaks, static peak => peak < 1);

    /// <summary>Passes the motion down each chain of integrators, one link a round, as Picard's iteration does.</summary>
    private bool TryPredictMotion(OdeSystem system, double time, ReadOnlySpan<double> state, double ahead)
    {
        Array.Clear(_isStarting);
        state[.._point.Length].CopyTo(_point);
        bool hasSpread = true;
        for (int round = 0; hasSpread; round++)
        {
            system.Derivatives(time, _point, _rates);
            hasSpread = round == 0;
            for (int i = 0; i < _point.Length; i++)
            {
                double move = ahead * _rates[i];
                if (!double.IsFinite(move) || (_isStarting[i] && Math.Abs(move) > MaxFeedback * Math.Abs(_found[i])))
                {
                    return false;
                }

                if (!_isStarting[i] && Math.Abs(move) > Growth * _peaks[i] + Tolerance.MinAbsolute)
                {
                    _isStarting[i] = true;
                    _found[i] = move;
                    hasSpread = true;
                    _point[i] = state[i] + move;
                }
                else if (round == 0)
                {
                    _point[i] += Math.Clamp(move, -_peaks[i], _peaks[i]);
                }
            }
        }

        return true;
    }

    private bool MeasureNoise(OdeSystem system, double time, ReadOnlySpan<double> state, double step)
    {
        // The noise of one state is passed on to those that read it.
        for (int i = 0; i < _point.Length; i++)
        {
            _point[i] = _peaks[i] < ClearOfNoise * _noise[i] ? Math.Max(_peaks[i], _noise[i] / NoiseMeter.Margin) : 0;
        }

        _meter.Measure(system, time, state, step, _point, _tolerance.Absolute, _found);

        // A probe that straddles a jump measures no noise, so nothing is allowed beyond the default at the largest scale.
        double most = _options.AbsoluteTolerance * Math.Max(1, MaxNorm.Of(_peaks));
        for (int i = 0; i < _point.Length; i++)
        {
            _noise[i] = Math.Max(_noise[i], Math.Min(_found[i], most));
        }

        return UpdateTolerances();
    }

    /// <summary>Brings the absolute tolerances up to date. Says whether any has more than doubled.</summary>
    private bool UpdateTolerances()
    {
        Span<double> absolute = _tolerance.Absolute;
        bool isLooser = false;
        _tolerance.Version++;
        for (int i = 0; i < absolute.Length; i++)
        {
            double fitted = Scalars.Max(_options.AbsoluteTolerance * Scalars.Min(_peaks[i], 1), _noise[i]);
            isLooser |= fitted > 2 * absolute[i];
            absolute[i] = Scalars.Max(absolute[i], fitted);
        }

        return isLooser;
    }
}
