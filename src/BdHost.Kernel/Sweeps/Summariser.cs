namespace BdHost.Kernel;

/// <summary>What a <see cref="Sweep"/> can report about a signal besides its final value.</summary>
public enum Summary
{
    /// <summary>Its least value.</summary>
    Minimum,

    /// <summary>Its greatest value.</summary>
    Maximum,

    /// <summary>Its integral over the run.</summary>
    Integral,
}

internal sealed record ColumnSummary(Summary Kind, int Column)
{
    public string NameIn(Model model) =>
        $"{Kind switch { Summary.Minimum => "min", Summary.Maximum => "max", _ => "integral" }}({model.Columns[Column]})";
}

/// <summary>Finds summaries on the dense output, so that a peak between two steps is not missed.</summary>
internal sealed class Summariser(Model model, RunState run, IReadOnlyList<ColumnSummary> summaries) : IRecorder
{
    private const int DeepestHalving = 16;
    private const int GoldenSections = 30;

    private readonly RowWriter _rows = new(run, model.Columns, new RunOptions());
    private readonly double[] _samples = new double[summaries.Count * Chebyshev.Count];

    public double[] Values { get; } = new double[summaries.Count];

    public void Rewind()
    {
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i] = summaries[i].Kind == Summary.Integral ? 0 : -Sign(i) * double.PositiveInfinity;
        }
    }

    public void RecordNow()
    {
        double[] row = _rows.Evaluate(run.Time, run.State);
        for (int i = 0; i < Values.Length; i++)
        {
            Offer(i, row[summaries[i].Column]);
        }
    }

    public void RecordStep(double from, double to) => Record(from, to, 0);

    private int Sign(int summary) => summaries[summary].Kind switch { Summary.Maximum => 1, Summary.Minimum => -1, _ => 0 };

    private void Offer(int summary, double value) =>
        Values[summary] = Sign(summary) * (value - Values[summary]) > 0 ? value : Values[summary];

    private double[] RowAt(double time) => _rows.Evaluate(time, run.StateAt(time));

    private Span<double> SamplesOf(int summary) => _samples.AsSpan(summary * Chebyshev.Count, Chebyshev.Count);

    private void Record(double from, double to, int depth)
    {
        for (int j = 0; j < Chebyshev.Count; j++)
        {
            double[] row = RowAt(Chebyshev.Point(j, from, to));
            for (int i = 0; i < Values.Length; i++)
            {
                SamplesOf(i)[j] = row[summaries[i].Column];
            }
        }

        bool isRough = false;
        for (int i = 0; i < Values.Length; i++)
        {
            isRough |= Chebyshev.Tail(SamplesOf(i), 1) > run.Settings.Tolerance(
                Math.Abs(SamplesOf(i)[0]) + Math.Abs(SamplesOf(i)[^1]));
        }

        if (isRough && depth < DeepestHalving)
        {
            Record(from, (from + to) / 2, depth + 1);
            Record((from + to) / 2, to, depth + 1);
            return;
        }

        for (int i = 0; i < Values.Length; i++)
        {
            if (Sign(i) == 0)
            {
                Values[i] += (to - from) * Chebyshev.Mean(SamplesOf(i));
            }
            else
            {
                FindPeak(i, from, to);
            }
        }
    }

    private void FindPeak(int summary, double from, double to)
    {
        Span<double> samples = SamplesOf(summary);
        (int sign, int best, int worst) = (Sign(summary), 0, 0);
        for (int j = 1; j < samples.Length; j++)
        {
            best = sign * samples[j] > sign * samples[best] ? j : best;
            worst = sign * samples[j] < sign * samples[worst] ? j : worst;
        }

        Offer(summary, samples[best]);
        if (sign * (samples[best] + (samples[best] - samples[worst]) / 4 - Values[summary]) <= 0)
        {
            return;
        }

        // Golden-section search between the best sample's neighbours.
        const double Share = 0.381966011250105;
        (double near, double far) =
            (Chebyshev.Point(Math.Max(best - 1, 0), from, to), Chebyshev.Point(Math.Min(best + 1, samples.Length - 1), from, to));
        double inner = near + Share * (far - near), height = RowAt(inner)[summaries[summary].Column];
        for (int section = 0; section < GoldenSections; section++)
        {
            double trial = inner + Share * (far - inner), there = RowAt(trial)[summaries[summary].Column];
            (near, far, inner, height) = sign * there > sign * height ? (inner, far, trial, there) : (trial, near, inner, height);
        }

        Offer(summary, height);
    }
}
