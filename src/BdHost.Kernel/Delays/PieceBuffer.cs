using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>The past times that a fixed delay gives out at ascending times within a step.</summary>
/// <param name="end">The past time for the end of the step.</param>
/// <param name="length">The length of the step.</param>
/// <param name="sharesLeft">For each time, the share of the step that comes after it.</param>
internal readonly struct DelayedTimes(double end, double length, double[] sharesLeft)
{
    public double this[int index] => end - sharesLeft[index] * length;
}

/// <summary>
/// Polynomial pieces of a signal, one after another in time, in a ring. They keep their numbers when earlier ones are dropped.
/// </summary>
/// <param name="width">How many numbers the signal has. Each has a polynomial in every piece.</param>
internal sealed class PieceBuffer(int width)
{
    /// <summary>The capacity is always a power of two, so that a piece's number gives its slot by a mask.</summary>
    private const int FirstCapacity = 64;

    /// <summary>Room for the pieces of one more step, which mostly has one.</summary>
    private const int Headroom = 8;

    private Interval[] _intervals = new Interval[FirstCapacity];
    private Powers[] _powers = new Powers[FirstCapacity * width];
    private int _lastFound;

    /// <summary>The number of the first piece that is kept.</summary>
    public int Start { get; private set; }

    /// <summary>The number that the next piece will have.</summary>
    public int End { get; private set; }

    /// <summary>Whether more memory will soon be needed, unless pieces are dropped.</summary>
    public bool IsFull => End - Start >= _intervals.Length - Headroom;

    public double EndTime => IntervalOf(End - 1).To;

    public PieceBuffer Clone()
    {
        var copy = (PieceBuffer)MemberwiseClone();
        copy._intervals = [.. _intervals];
        copy._powers = [.. _powers];
        return copy;
    }

    public void DropBefore(int piece) => Start = Math.Max(Start, piece);

    /// <summary>Adds a piece, given each number at the <see cref="Chebyshev"/> points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double from, double to, ReadOnlySpan<double> samples)
    {
        if (End - Start == _intervals.Length)
        {
            Grow();
        }

        int number = End++;
        IntervalOf(number) = new Interval(from, to, Scale: 2 / (to - from));
        for (int element = 0; element < width; element++)
        {
            Chebyshev.ToPowers(samples.Slice(element * Chebyshev.Count, Chebyshev.Count), PowersOf(number, element));
        }
    }

    /// <summary>Takes back the last piece.</summary>
    public void RemoveLast() => End--;

    /// <summary>The coefficients of the powers in one number's polynomial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> PowersOf(int number, int element) => _powers[SlotOf(number) * width + element];

    /// <summary>Whether a time is past the last piece, by more than a share of its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsBefore(double time, double share)
    {
        ref Interval last = ref IntervalOf(End - 1);
        return (time - last.To) * last.Scale > share;
    }

    /// <summary>
    /// Among some pieces, the one that holds a time, or else the nearest. The search starts from the last one found.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double time, int first, int end)
    {
        int piece = Math.Max(first, Math.Min(_lastFound, end - 1));
        while (piece + 1 < end && IntervalOf(piece).To < time)
        {
            piece++;
        }

        while (piece > first && IntervalOf(piece).From >= time)
        {
            piece--;
        }

        return _lastFound = piece;
    }

    /// <summary>A piece's values or slopes at a time, or at its nearer end.</summary>
    public void Evaluate(int number, double time, Span<double> values, bool slope)
    {
        Interval interval = IntervalOf(number);
        double place = interval.PlaceOf(time);
        for (int element = 0; element < values.Length; element++)
        {
            ReadOnlySpan<double> powers = PowersOf(number, element);
            values[element] =
                slope ? interval.Scale * Chebyshev.SlopeOfPowers(powers, place) : Chebyshev.ValueOfPowers(powers, place);
        }
    }

    /// <summary>What <see cref="Find"/> and <see cref="Evaluate"/> give for one number at several times, in one pass.</summary>
    /// <param name="first">The first piece that may be read.</param>
    /// <param name="end">The first after it that may not.</param>
    /// <param name="element">Which number.</param>
    /// <param name="times">The times.</param>
    /// <param name="values">Takes the values.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EvaluateAll(int first, int end, int element, DelayedTimes times, Span<double> values)
    {
        int number = Find(times[0], first, end);
        for (int next = 0; ; number++)
        {
            Interval interval = IntervalOf(number);
            double last = number + 1 < end ? interval.To : double.PositiveInfinity;
            ReadOnlySpan<double> powers = PowersOf(number, element);
            for (double time = times[next]; !(last < time); time = times[next])
            {
                values[next] = Chebyshev.ValueOfPowers(powers, interval.PlaceOf(time));
                if (++next == values.Length)
                {
                    _lastFound = number;
                    return;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(int number) => number & (_intervals.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Interval IntervalOf(int number) => ref _intervals[SlotOf(number)];

    private void Grow()
    {
        var old = (PieceBuffer)MemberwiseClone();
        _intervals = new Interval[checked(2 * _intervals.Length)];
        _powers = new Powers[checked(2 * _powers.Length)];
        for (int number = Start; number < End; number++)
        {
            IntervalOf(number) = old.IntervalOf(number);
            Array.Copy(old._powers, old.SlotOf(number) * width, _powers, SlotOf(number) * width, width);
        }
    }

    /// <param name="From">Where a piece begins.</param>
    /// <param name="To">Where it ends.</param>
    /// <param name="Scale">Two over its length, since its polynomials' variable runs from -1 to 1.</param>
    private readonly record struct Interval(double From, double To, double Scale)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double PlaceOf(double time) => Scalars.Min(Scalars.Max((time - From) * Scale - 1, -1), 1);
    }

    [InlineArray(Chebyshev.Count)]
    private struct Powers
    {
        private double _coefficient;
    }
}
