using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// The recent past of one signal, in smooth stretches with breaks between them. Reading never crosses a break until the run has
/// stopped where it reaches the output (Bellen and Zennaro, Numerical Methods for Delay Differential Equations, chapter 4).
/// </summary>
/// <param name="delay">The delay; or, if it varies, the longest.</param>
/// <param name="width">How many numbers the signal has.</param>
/// <param name="varies">Whether the delay varies, so that a switch, and not the timetable, says which stretch is read.</param>
internal sealed class DelayLine(double delay, int width, bool varies)
{
    /// <summary>A time this share of a piece past its end differs from the end by rounding.</summary>
    private const double RoundingShare = 1e-9;

    private PieceBuffer _pieces = new(width);
    private PieceBuffer _ahead = new(width);
    private List<Break> _breaks = [];
    private double[] _latest = new double[width];
    private double[] _slope = new double[width];
    private double[] _whole = new double[width];

    /// <summary>How many breaks have been dropped. Stretches are numbered from the start; -1 is the time before it.</summary>
    private int _dropped;

    /// <summary>The stretch that a fixed delay has reached.</summary>
    private int _stretch = -1;

    /// <summary>The pieces of that stretch, some of which may be gone or yet to come. Before the start it has none.</summary>
    private (int First, int End) _reachedPieces;

    public double Delay { get; } = delay;

    /// <summary>How many numbers the signal has.</summary>
    public int Width => _latest.Length;

    public bool Varies { get; } = varies;

    public double[] Initial { get; } = new double[width];

    /// <summary>The largest size that each number has had.</summary>
    public double[] Peaks { get; private set; } = new double[width];

    /// <summary>When the next break reaches the output of a fixed delay.</summary>
    public double NextBreak { get; private set; } = double.PositiveInfinity;

    /// <summary>The signal at the end of the last piece, or just after the last break.</summary>
    public Span<double> Latest => _latest;

    /// <summary>The stretch that is being recorded.</summary>
    public int LastStretch => _dropped + _breaks.Count - 1;

    /// <summary>Whether a time past the end of the record has been read since this was cleared.</summary>
    public bool HasReadAhead { get; set; }

    public DelayLine Clone()
    {
        var copy = (DelayLine)MemberwiseClone();
        copy._pieces = _pieces.Clone();
        copy._ahead = _ahead.Clone();
        copy._breaks = [.. _breaks];
        copy._latest = [.. _latest];
        copy._slope = [.. _slope];
        copy._whole = [.. _whole];
        copy.Peaks = [.. Peaks];
        return copy;
    }

    /// <summary>Adds a piece, given each number at the <see cref="Chebyshev"/> points.</summary>
    public void Append(double from, double to, ReadOnlySpan<double> samples)
    {
        _pieces.Add(from, to, samples);
        Keep(samples);
    }

    /// <summary>Adds a piece on trial, and says whether it is accurate. It must then be kept or taken back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Propose(double from, double to, ReadOnlySpan<double> samples, SignalTolerance tolerance)
    {
        _pieces.Add(from, to, samples);
        for (int element = 0; element < Peaks.Length; element++)
        {
            ReadOnlySpan<double> powers = _pieces.PowersOf(_pieces.End - 1, element);
            double size = Math.Abs(powers[0]) + Math.Abs(powers[1]);
            if (!(Chebyshev.TailOfPowers(powers) <= tolerance.At(size, Peaks[element]) && size < double.PositiveInfinity))
            {
                return false;
            }
        }

        return true;
    }

    public void TakeBack() => _pieces.RemoveLast();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(ReadOnlySpan<double> samples)
    {
        double[] latest = _latest;
        double[] peaks = Peaks;
        for (int element = 0; element < latest.Length; element++)
        {
            double value = samples[(element + 1) * Chebyshev.Count - 1];
            latest[element] = value;
            peaks[element] = Scalars.Max(peaks[element], Math.Abs(value));
        }
    }

    /// <summary>Sets what is read for the times of the step under way, which a step longer than the delay needs.</summary>
    public void Expect(double from, double to, ReadOnlySpan<double> samples)
    {
        _ahead.DropBefore(_ahead.End);
        _ahead.Add(from, to, samples);
    }

    /// <summary>After a step, drops what was expected of it and what can no longer be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Forget(double now)
    {
        _ahead.DropBefore(_ahead.End);
        if (_pieces.IsFull)
        {
            DropUnreadable(now);
        }
    }

    /// <param name="time">Where the signal is not smooth.</param>
    /// <param name="generation">How many delays the cause has passed through; each makes it smoother.</param>
    /// <param name="residue">What rounding has left out of the time, so that a jump in a loop does not drift.</param>
    public void MarkBreak(double time, int generation, double residue = 0)
    {
        if (Varies && _breaks is [.., var last] && last.Time == time)
        {
            return;
        }

        double due = time + (Delay + residue);
        _breaks.Add(new Break(time, due, Delay - (due - time) + residue, _pieces.End, generation));
        if (!Varies)
        {
            NoteReachedStretch();
        }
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
            Break passed = _breaks[++_stretch - _dropped];
            residue = double.MinMagnitude(residue, passed.Due - now + passed.Residue);
            least = Math.Min(least, passed.Generation);
            NoteReachedStretch();
        }

        return least;
    }

    /// <summary>A number that rises with a past time, and whose floor is that time's stretch.</summary>
    public double PositionOf(double time)
    {
        int low = -1;
        int high = _breaks.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (_breaks[middle].Time <= time)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        if (low >= 0 && low + 1 < _breaks.Count)
        {
            return _dropped + low + (time - _breaks[low].Time) / (_breaks[low + 1].Time - _breaks[low].Time);
        }

        // The first and the last stretch have no end, and the position keeps within half a unit of their one break.
        double distance = time - _breaks[Math.Max(0, low)].Time;
        return _dropped + Math.Max(0, low) + distance / (2 * (Delay + Math.Abs(distance)));
    }

    /// <summary>The output of a fixed delay, or its slope.</summary>
    public void Read(double now, Span<double> values, bool slope) => Read(now - Delay, _stretch, values, slope);

    /// <summary>One number of a fixed delay's output, at ascending times within a step.</summary>
    /// <param name="from">Where the step begins.</param>
    /// <param name="to">Where it ends.</param>
    /// <param name="sharesLeft">For each time, the share of the step that comes after it.</param>
    /// <param name="element">Which number.</param>
    /// <param name="values">Takes the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadStep(double from, double to, double[] sharesLeft, int element, Span<double> values)
    {
        var times = new DelayedTimes(to - Delay, to - from, sharesLeft);
        int first = Math.Max(_pieces.Start, _reachedPieces.First);
        int end = Math.Min(_pieces.End, _reachedPieces.End);
        if (first < end && !_pieces.EndsBefore(to - Delay, RoundingShare))
        {
            _pieces.EvaluateAll(first, end, element, times, values);
        }
        else
        {
            ReadOneByOne(element, times, values);
        }
    }

    /// <summary>The signal at a past time, or at the nearer end of a stretch that does not hold that time.</summary>
    public void Read(double time, int stretch, Span<double> values, bool slope)
    {
        if (stretch < 0)
        {
            Hold(Initial, values, slope);
            return;
        }

        int first = FirstPiece(stretch);
        int end = FirstPiece(stretch + 1);
        if (first < end && !(stretch >= LastStretch && _pieces.EndsBefore(time, RoundingShare)))
        {
            _pieces.Evaluate(_pieces.Find(time, first, end), time, values, slope);
        }
        else
        {
            ReadAhead(time, hasPieces: first < end, values, slope);
        }
    }

    private void NoteReachedStretch()
    {
        int next = _stretch + 1 - _dropped;
        bool hasEnded = next < _breaks.Count;
        NextBreak = hasEnded ? _breaks[next].Due : double.PositiveInfinity;
        _reachedPieces = _stretch < 0 ? (0, 0) : (_breaks[next - 1].Piece, hasEnded ? _breaks[next].Piece : int.MaxValue);
    }

    private void DropUnreadable(double now)
    {
        int stretch = Varies ? (int)Math.Floor(PositionOf(now - Delay)) : _stretch;
        int stale = Math.Max(0, stretch - _dropped);
        _pieces.DropBefore(stretch < 0 ? 0 : _pieces.Find(now - Delay, FirstPiece(stretch), FirstPiece(stretch + 1)));
        _breaks.RemoveRange(0, stale);
        _dropped += stale;
    }

    /// <summary>For times before the start, or after the end of the record.</summary>
    private void ReadOneByOne(int element, DelayedTimes times, Span<double> values)
    {
        for (int j = 0; j < values.Length; j++)
        {
            Read(times[j], _stretch, _whole, slope: false);
            values[j] = _whole[element];
        }
    }

    private static void Hold(double[] constant, Span<double> values, bool slope)
    {
        values.Clear();
        constant.AsSpan(0, slope ? 0 : constant.Length).CopyTo(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstPiece(int stretch) => stretch - _dropped < _breaks.Count
        ? Math.Max(_pieces.Start, _breaks[Math.Max(0, stretch - _dropped)].Piece)
        : _pieces.End;

    /// <summary>Until something is expected of the step, the record is carried on along its tangent.</summary>
    private void ReadAhead(double time, bool hasPieces, Span<double> values, bool slope)
    {
        HasReadAhead = true;
        if (_ahead.End > _ahead.Start)
        {
            _ahead.Evaluate(_ahead.Start, time, values, slope);
            return;
        }

        Hold(_latest, values, slope);
        if (hasPieces)
        {
            _pieces.Evaluate(_pieces.End - 1, time, _slope, slope: true);
            MatrixProduct.AddScaled(values, slope ? 1 : time - _pieces.EndTime, _slope);
        }
    }

    /// <param name="Time">Where the signal is not smooth.</param>
    /// <param name="Due">When that reaches the output of a fixed delay.</param>
    /// <param name="Residue">What rounding has left out of that.</param>
    /// <param name="Piece">The first piece after it.</param>
    /// <param name="Generation">How many delays its cause has passed through.</param>
    private readonly record struct Break(double Time, double Due, double Residue, int Piece, int Generation);
}
