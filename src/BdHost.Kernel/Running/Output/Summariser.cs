namespace BdHost.Kernel;

/// <summary>Finds summaries on the dense output, so that a peak between two steps is not missed.</summary>
internal sealed unsafe class Summariser : IRecorder, StepSampler.IReader
{
    private const int NewtonSteps = 4;

    private readonly IReadOnlyList<string> _columns;
    private readonly RunState _run;
    private readonly ColumnSummary[] _summaries;
    private readonly StepSampler _sampler;

    public Summariser(RunState run, IReadOnlyList<string> columns, ColumnSummary[] summaries)
    {
        _run = run;
        _columns = columns;
        _summaries = summaries;
        _sampler = new StepSampler(run, run.Programs.Steps.Summarised(summaries));
        Values = new double[_summaries.Length];
        Peaks = new double[_summaries.Length];
    }

    public double[] Values { get; }

    public double[] Peaks { get; }

    public SignalTolerance Tolerance => _run.Settings.SignalTolerance;

    /// <summary>Takes over the summaries of some steps that a compiled watch has kept.</summary>
    public void Adopt(double* totals, int stride)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = totals[i * stride];
        }
    }

    public void Rewind()
    {
        Array.Clear(Peaks);
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = _summaries[i].Kind == Summary.Integral ? 0 : -Sign(i) * double.PositiveInfinity;
        }
    }

    public void RecordNow()
    {
        double[] now = _sampler.Routine.Evaluate(_run.Time, _run.State);
        for (int i = 0; i < Values.Length; i++)
        {
            Offer(i, double.IsFinite(now[i]) ? now[i] : throw NotFinite(i, _run.Time, _run.State));
        }
    }

    public void RecordStep(double from, double to) => _sampler.Follow(from, to, this);

    /// <summary>Takes what a watch has found of a step in place of sampling it, if that is enough. Says whether it is.</summary>
    /// <param name="results">What the watch found.</param>
    /// <param name="isCutShort">Whether only a part of the step counts. Then it is enough only if no peak was passed.</param>
    public bool TryAdopt(ReadOnlySpan<double> results, bool isCutShort)
    {
        ReadOnlySpan<double> totals = results.Slice(WatchProgram.FirstTotal, Values.Length);
        if (results[WatchProgram.AreTotalsExact] == 0)
        {
            return false;
        }

        for (int i = 0; isCutShort && i < totals.Length; i++)
        {
            if (totals[i] != Values[i] || _summaries[i].Kind == Summary.Integral)
            {
                return false;
            }
        }

        Scalars.Copy(totals, Values);
        return true;
    }

    public void Take(double from, double to)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            ReadOnlySpan<double> series = _sampler.SeriesOf(i);
            if (Sign(i) == 0)
            {
                Values[i] += (to - from) * Chebyshev.Mean(series);
            }
            else if (Sign(i) * (series[0] - Values[i]) + Chebyshev.Spread(series) > 0)
            {
                FindPeaks(i, from, to);
            }
        }
    }

    public Exception NotFinite(int signal, double time) => NotFinite(signal, time, _run.StateAt(time));

    private DiagnosticException NotFinite(int signal, double time, ReadOnlySpan<double> state)
    {
        int column = _summaries[signal].Column;
        return Blame.NotFinite(_run, _run.Programs.Results, column, time, state,
            Probe.BlocksOf(_run.Programs.Equations.Results)[column], $"the result '{_columns[column]}'");
    }

    private int Sign(int summary) => _summaries[summary].Kind switch { Summary.Maximum => 1, Summary.Minimum => -1, _ => 0 };

    private void Offer(int summary, double value) =>
        Values[summary] = Sign(summary) * (value - Values[summary]) > 0 ? value : Values[summary];

    /// <summary>Offers the samples, and the signal wherever its polynomial's slope turns between two of them.</summary>
    private void FindPeaks(int summary, double from, double to)
    {
        ReadOnlySpan<double> samples = _sampler.SamplesOf(summary);
        Span<double> powers = stackalloc double[Chebyshev.Count];
        Chebyshev.ToPowers(samples, powers);
        double before = -1;
        double slopeBefore = Chebyshev.SlopeOfPowers(powers, -1);
        for (int j = 1; j < Chebyshev.Count; j++)
        {
            double place = 2 * Chebyshev.Shares[j] - 1;
            double slope = Chebyshev.SlopeOfPowers(powers, place);
            Offer(summary, samples[j]);
            if (Sign(summary) * slopeBefore > 0 && Sign(summary) * slope < 0)
            {
                // The chord stands in for the second derivative, and a small error in a peak's time hardly changes its height.
                double peak = before;
                double curvature = (slope - slopeBefore) / (place - before);
                for (int step = 0; step < NewtonSteps; step++)
                {
                    peak = Math.Clamp(peak - Chebyshev.SlopeOfPowers(powers, peak) / curvature, before, place);
                }

                double time = from + (peak + 1) / 2 * (to - from);
                Offer(summary, _sampler.Routine.Evaluate(time, _run.StateAt(time))[summary]);
            }

            before = place;
            slopeBefore = slope;
        }
    }
}
