using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Polynomial pieces of a signal, one after another in time. They keep their numbers when earlier ones are dropped.
/// </summary>
internal sealed class PieceBuffer(int width)
{
    // Each piece is its start, its end and two over its length, and then the coefficients of each number's polynomial.
    private const int Header = 3;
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

    public double EndTime => Piece(End - 1)[1];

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
        (piece[0], piece[1], piece[2]) = (from, to, 2 / (to - from));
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
    /// One number at several times within some pieces, or at the nearer end of those. The times must ascend. It is what
    /// <see cref="Find"/> and <see cref="Evaluate"/> give, in one pass.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EvaluateAll(int first, int end, int element, Span<double> timesThenValues)
    {
        int number = Math.Max(first, Math.Min(_lastFound, end - 1));
        number = Piece(number)[0] < timesThenValues[0] ? number : Find(timesThenValues[0], first, end);
        for (int next = 0; next < timesThenValues.Length; number++)
        {
            Span<double> piece = Piece(number);
            ReadOnlySpan<double> powers = piece.Slice(Header + element * Chebyshev.Count, Chebyshev.Count);
            for (double last = number + 1 < end ? piece[1] : double.PositiveInfinity;
                next < timesThenValues.Length && !(last < timesThenValues[next]); next++)
            {
                timesThenValues[next] = Chebyshev.ValueOfPowers(powers, PlaceIn(piece, timesThenValues[next]));
            }
        }

        _lastFound = number - 1;
    }

    /// <summary>Whether a time is past the last piece, by more than a share of its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsBefore(double time, double share)
    {
        Span<double> last = Piece(End - 1);
        return (time - last[1]) * last[2] > share;
    }

    /// <summary>
    /// Among some pieces, the one that holds a time, or else the nearest. The search starts from the last one found.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double time, int first, int end)
    {
        int piece = Math.Max(first, Math.Min(_lastFound, end - 1));
        while (piece + 1 < end && Piece(piece)[1] < time)
        {
            piece++;
        }

        while (piece > first && Piece(piece)[0] >= time)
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
            values[i] = slope ? piece[2] * Chebyshev.SlopeOfPowers(powers, place) : Chebyshev.ValueOfPowers(powers, place);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PlaceIn(ReadOnlySpan<double> piece, double time) =>
        Scalars.Min(Scalars.Max((time - piece[0]) * piece[2] - 1, -1), 1);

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
