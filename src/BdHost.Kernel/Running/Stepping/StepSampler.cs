namespace BdHost.Kernel;

/// <summary>
/// Turns some signals over a step into polynomials that are accurate to the run's tolerances. It samples them at the
/// <see cref="Chebyshev"/> points, and halves an interval whose polynomial has too large a tail.
/// </summary>
internal sealed class StepSampler(RunState run, GraphProgram program)
{
    private const int MaxHalvings = 14;

    // Halving divides the tail of a smooth signal by far more than this, and leaves that of rounding noise as it is.
    private const double MinGain = 3;

    private readonly Routine _routine = run.Bind(program);
    private readonly double[] _samples = new double[Chebyshev.Count * program.Count];
    private readonly double[] _series = new double[Chebyshev.Count * program.Count];

    /// <summary>Takes the pieces of a step, in order, while the sampler holds each.</summary>
    public interface IReader
    {
        /// <summary>The largest size that each signal has had.</summary>
        double[] Peaks { get; }

        void Take(double from, double to);

        /// <summary>Explains a signal that is NaN or infinite at a time.</summary>
        Exception NotFinite(int signal, double time);
    }

    public Routine Routine => _routine;

    /// <summary>Each signal at each point.</summary>
    public ReadOnlySpan<double> Samples => _samples;

    /// <summary>How many pieces of the last step were still rough when they could be halved no more.</summary>
    public int RoughPieces { get; private set; }

    public ReadOnlySpan<double> SamplesOf(int signal) => _samples.AsSpan(signal * Chebyshev.Count, Chebyshev.Count);

    public ReadOnlySpan<double> SeriesOf(int signal) => _series.AsSpan(signal * Chebyshev.Count, Chebyshev.Count);

    public void Follow<TReader>(double from, double to, TReader reader)
        where TReader : IReader
    {
        RoughPieces = 0;
        Follow(from, to, reader, depth: 0, wholeTail: double.PositiveInfinity);
    }

    public void Sample(double from, double to)
    {
        for (int j = 0; j < Chebyshev.Count; j++)
        {
            double time = Chebyshev.Point(j, from, to);
            double[] values = _routine.Evaluate(time, run.StateAt(time));
            for (int i = 0; i < values.Length; i++)
            {
                _samples[i * Chebyshev.Count + j] = values[i];
            }
        }

        for (int i = 0; i < program.Count; i++)
        {
            Chebyshev.ToSeries(SamplesOf(i), _series.AsSpan(i * Chebyshev.Count));
        }
    }

    private void Follow<TReader>(double from, double to, TReader reader, int depth, double wholeTail)
        where TReader : IReader
    {
        Sample(from, to);
        double tail = 0;
        bool isCoarse = false;
        for (int i = 0; i < program.Count; i++)
        {
            double size = Math.Abs(SeriesOf(i)[0]) + Chebyshev.Spread(SeriesOf(i));
            double own = Chebyshev.Tail(SeriesOf(i));
            if (!double.IsFinite(size) && MaxNorm.FirstNotFinite(SamplesOf(i)) is >= 0 and int bad)
            {
                throw reader.NotFinite(i, Chebyshev.Point(bad, from, to));
            }

            double peak = reader.Peaks[i] = Scalars.Max(reader.Peaks[i], size);
            tail = own > run.Settings.SignalTolerance.At(size, peak) ? Math.Max(tail, own) : tail;
            isCoarse |= own > run.Settings.SignalTolerance.At(size, peak: 1);
        }

        bool isRough = isCoarse || (tail > 0 && MinGain * tail < wholeTail);
        if (isRough && depth < MaxHalvings && to - from > 4 * run.Settings.Window(to))
        {
            Follow(from, (from + to) / 2, reader, depth + 1, tail);
            Follow((from + to) / 2, to, reader, depth + 1, tail);
            return;
        }

        RoughPieces += isCoarse ? 1 : 0;
        reader.Take(from, to);
    }
}
