using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>
/// The recent past of one signal, as polynomial pieces, with the places where it is not smooth. Reading never crosses such a
/// place until the run has stopped at its delayed instant and passed it (Bellen and Zennaro, Numerical Methods for Delay
/// Differential Equations, chapter 4).
/// </summary>
internal sealed class DelayLine(double delay, int width)
{
    private readonly int _stride = Chebyshev.Count * width;
    private List<(double From, double To)> _pieces = [];
    private List<double> _samples = [];
    private Queue<(double Due, double Residue, int Piece, int Generation)> _breaks = new();

    /// <summary>The first piece that may be read; -1 while the output is still the initial value.</summary>
    private int _first = -1;

    /// <summary>How many pieces have been dropped; the positions in <see cref="_breaks"/> count them too.</summary>
    private int _dropped;

    public double Delay { get; } = delay;

    public double[] Initial { get; } = new double[width];

    /// <summary>When the next rough place reaches the output.</summary>
    public double NextBreak => _breaks.TryPeek(out var next) ? next.Due : double.PositiveInfinity;

    /// <summary>The signal at the end of the last piece.</summary>
    public ReadOnlySpan<double> Latest => _samples.Count == 0 ? Initial : CollectionsMarshal.AsSpan(_samples)[^width..];

    public DelayLine Clone()
    {
        var copy = (DelayLine)MemberwiseClone();
        (copy._pieces, copy._samples, copy._breaks) = ([.. _pieces], [.. _samples], new(_breaks));
        return copy;
    }

    public void Append(double from, double to, ReadOnlySpan<double> samples)
    {
        _pieces.Add((from, to));
        _samples.AddRange(samples);
    }

    /// <param name="time">Where the signal is not smooth.</param>
    /// <param name="generation">How many delays the cause has passed through; each makes it smoother.</param>
    /// <param name="residue">What rounding has left out of the time, so that a jump in a loop does not drift.</param>
    public void MarkBreak(double time, int generation, double residue = 0)
    {
        double due = time + (Delay + residue);
        _breaks.Enqueue((due, Delay - (due - time) + residue, _dropped + _pieces.Count, generation));
    }

    /// <summary>Lets reading go on past the breaks that have reached the output, and gives their least generation.</summary>
    /// <param name="now">The present.</param>
    /// <param name="rounding">How much later a break may be, and still be due.</param>
    /// <param name="residue">How much later than the present the nearest break that has been passed truly is.</param>
    public int PassBreaks(double now, double rounding, ref double residue)
    {
        int least = int.MaxValue;
        while (NextBreak <= now + rounding)
        {
            (double due, double leftOut, int piece, int generation) = _breaks.Dequeue();
            residue = double.MinMagnitude(residue, due - now + leftOut);
            (_first, least) = (Math.Max(0, piece - _dropped), Math.Min(least, generation));
        }

        return least;
    }

    /// <summary>Drops what can no longer be read, once that is half of what is kept.</summary>
    public void Forget(double now)
    {
        int stale = _first < 0 ? 0 : PieceAt(now - Delay);
        if (stale > 16 && stale > _pieces.Count / 2)
        {
            _pieces.RemoveRange(0, stale);
            _samples.RemoveRange(0, stale * _stride);
            (_first, _dropped) = (0, _dropped + stale);
        }
    }

    public void Read(double now, Span<double> values, bool slope)
    {
        if (_first < 0 || _pieces.Count == 0)
        {
            values.Clear();
            Initial.AsSpan(0, slope ? 0 : width).CopyTo(values);
            return;
        }

        int piece = PieceAt(now - Delay);
        (double from, double to) = _pieces[piece];
        double share = Math.Clamp((now - Delay - from) / (to - from), 0, 1);
        values.Clear();
        if (slope)
        {
            const double Reach = 1e-5;
            Accumulate(piece, share + Reach, 0.5 / (Reach * (to - from)), values);
            Accumulate(piece, share - Reach, -0.5 / (Reach * (to - from)), values);
        }
        else
        {
            Accumulate(piece, share, 1, values);
            MatrixProduct.AddScaled(values, 1, CollectionsMarshal.AsSpan(_samples).Slice(piece * _stride, width));
        }
    }

    /// <summary>Adds the change since the piece began, so that a constant signal comes back exactly.</summary>
    private void Accumulate(int piece, double share, double factor, Span<double> values)
    {
        Span<double> weights = stackalloc double[Chebyshev.Count];
        Chebyshev.Weights(share, weights);
        ReadOnlySpan<double> samples = CollectionsMarshal.AsSpan(_samples).Slice(piece * _stride, _stride);
        for (int j = 1; j < Chebyshev.Count; j++)
        {
            for (int i = 0; i < width; i++)
            {
                values[i] += factor * weights[j] * (samples[j * width + i] - samples[i]);
            }
        }
    }

    private int PieceAt(double time)
    {
        int high = Math.Max(0, (_breaks.TryPeek(out var next) ? next.Piece - _dropped : _pieces.Count) - 1);
        int low = Math.Min(_first, high);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _pieces[middle].To < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
