using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// Polynomial pieces of a signal, one after another in time. They keep their numbers when earlier ones are dropped.
/// </summary>
internal sealed class PieceBuffer(int width)
{
    // Each piece is its start, its end and two over its length, and then the coefficients of each number's polynomial.
    private const int From = 0, To = 1, Scale = 2, Header = 3;
    private const int FirstCapacity = 32;

    private readonly int _stride = Header + width * Chebyshev.Count;
    private double[] _ring = [];
    private int _capacity;
    private int _lastFound;

    /// <summary>The number of the first piece that is kept.</summary>
    public int Start { get; private set; }

    /// <summary>The number that the next piece will have.</summary>
    public int End { get; private set; }

    /// <summary>Whether more memory will soon be needed, unless pieces are dropped.</summary>
    public bool IsFull => End - Start >= _capacity - _capacity / 4;

    public double EndTime => Piece(End - 1)[To];

    public PieceBuffer Clone()
    {
        var copy = (PieceBuffer)MemberwiseClone();
        copy._ring = [.. _ring];
        return copy;
    }

    public void DropBefore(int piece) => Start = Math.Max(Start, piece);

    /// <summary>Adds a piece, given each number at the <see cref="Chebyshev"/> points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double from, double to, ReadOnlySpan<double> samples)
    {
        if (End - Start == _capacity)
        {
            Grow();
        }

        Span<double> piece = Piece(End++);
        piece[From] = from;
        piece[To] = to;
        piece[Scale] = 2 / (to - from);
        for (int first = 0; first < samples.Length; first += Chebyshev.Count)
        {
            Chebyshev.ToPowers(samples[first..], piece[(Header + first)..]);
        }
    }

    /// <summary>Takes back the last piece.</summary>
    public void RemoveLast() => End--;

    /// <summary>The coefficients of the powers in one number's polynomial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> PowersOf(int number, int element) =>
        Piece(number).Slice(Header + element * Chebyshev.Count, Chebyshev.Count);

    /// <summary>
    /// One number at several times within some pieces, or at the nearer end of those. The times must not descend. It is what
    /// <see cref="Find"/> and <see cref="Evaluate"/> give, for a register of times at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> EvaluateAll(int first, int end, int element, Vector512<double> times, double earliest, double latest)
    {
        int number = Find(earliest, first, end);
        Span<double> piece = Piece(number);
        Vector512<double> values = EvaluateAll(piece, element, times);
        while (piece[To] < latest && ++number < end)
        {
            Vector512<double> isLater = Vector512.GreaterThan(times, Vector512.Create(piece[To]));
            piece = Piece(number);
            values = Vector512.ConditionalSelect(isLater, EvaluateAll(piece, element, times), values);
        }

        return values;
    }

    /// <summary>Whether a time is past the last piece, by more than a share of its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsBefore(double time, double share)
    {
        Span<double> last = Piece(End - 1);
        return (time - last[To]) * last[Scale] > share;
    }

    /// <summary>
    /// Among some pieces, the one that holds a time, or else the nearest. The search starts from the last one found.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double time, int first, int end)
    {
        int piece = Math.Max(first, Math.Min(_lastFound, end - 1));
        while (piece + 1 < end && Piece(piece)[To] < time)
        {
            piece++;
        }

        while (piece > first && Piece(piece)[From] >= time)
        {
            piece--;
        }

        return _lastFound = piece;
    }

    /// <summary>A piece's values or slopes at a time, or at its nearer end.</summary>
    public void Evaluate(int number, double time, Span<double> values, bool slope)
    {
        Span<double> piece = Piece(number);
        double place = PlaceIn(piece, time);
        for (int i = 0; i < values.Length; i++)
        {
            ReadOnlySpan<double> powers = piece.Slice(Header + i * Chebyshev.Count, Chebyshev.Count);
            values[i] = slope ? piece[Scale] * Chebyshev.SlopeOfPowers(powers, place) : Chebyshev.ValueOfPowers(powers, place);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> EvaluateAll(ReadOnlySpan<double> piece, int element, Vector512<double> times)
    {
        Vector512<double> one = Vector512<double>.One, places = (times - Vector512.Create(piece[From])) * piece[Scale] - one;
        return Chebyshev.ValuesOfPowers(
            piece.Slice(Header + element * Chebyshev.Count, Chebyshev.Count),
            Vector512.MinNative(Vector512.MaxNative(places, -one), one));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PlaceIn(ReadOnlySpan<double> piece, double time) =>
        Scalars.Min(Scalars.Max((time - piece[From]) * piece[Scale] - 1, -1), 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Piece(int number) => _ring.AsSpan((number & (_capacity - 1)) * _stride, _stride);

    private void Grow()
    {
        PieceBuffer old = (PieceBuffer)MemberwiseClone();
        _capacity = Math.Max(FirstCapacity, 2 * _capacity);
        _ring = new double[checked(_capacity * _stride)];
        for (int number = Start; number < End; number++)
        {
            old.Piece(number).CopyTo(Piece(number));
        }
    }
}
