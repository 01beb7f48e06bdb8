using System.Numerics;
using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>Elimination within a band, with threshold pivoting (Golub and Van Loan, Matrix Computations, section 4.3).</summary>
internal sealed unsafe class BandLu<T> : ShiftedLu<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly Band _band;
    private readonly int _size;
    private readonly int _stride;
    private readonly int[] _entryPlaces;
    private readonly int[] _pivotRows;

    // Row by row, with room on the right for what exchanges bring. The diagonal holds the reciprocals of the pivots, and the
    // rows of U are divided by theirs.
    private readonly T[] _factors;

    // The solution in band order, with zeros either side so that the first and last rows need no care.
    private readonly T[] _work;
    private bool _hasExchanges;

    public BandLu(Band band)
    {
        _band = band;
        _size = band.Order.Length;
        _stride = band.Width + band.Lower;
        _factors = new T[checked(_size * _stride)];
        _work = new T[_size + _stride];
        _pivotRows = new int[_size];
        _entryPlaces = new int[band.Pattern.Columns.Length];
        ReadOnlySpan<int> starts = band.Pattern.RowStarts.Span;
        ReadOnlySpan<int> columns = band.Pattern.Columns.Span;
        for (int row = 0; row < _size; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                _entryPlaces[entry] = At(band.Places[row], band.Places[columns[entry]]);
            }
        }
    }

    private int UpperWidth => _hasExchanges ? _band.Upper + _band.Lower : _band.Upper;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Factor(T shift, ReadOnlySpan<double> entries)
    {
        T[] factors = _factors;
        Fill(shift, entries);
        _hasExchanges = false;
        for (int k = 0; k < _size; k++)
        {
            int lastRow = Math.Min(k + _band.Lower, _size - 1);
            _pivotRows[k] = ChoosePivot(k, lastRow);
            if (_pivotRows[k] != k)
            {
                _hasExchanges = true;
                Elimination<T>.Exchange(
                    factors.AsSpan(At(k, k), _band.Width), factors.AsSpan(At(_pivotRows[k], k), _band.Width));
            }

            if (!IsUsablePivot(SizeOf(factors[At(k, k)])))
            {
                return false;
            }

            T inverse = factors[At(k, k)] = T.One / factors[At(k, k)];
            Span<T> pivotRow = factors.AsSpan(At(k, k + 1), UpperWidth);
            for (int row = k + 1; row <= lastRow; row++)
            {
                T multiple = factors[At(row, k)] *= inverse;
                Elimination<T>.SubtractRow(factors.AsSpan(At(row, k + 1), pivotRow.Length), multiple, pivotRow);
            }

            foreach (ref T entry in pivotRow)
            {
                entry *= inverse;
            }
        }

        return true;
    }

    public override void Solve(ReadOnlySpan<T> right, Span<T> solution)
    {
        fixed (T* diagonal = &_factors[_band.Lower], work = &_work[_band.Lower], from = right[.._size], to = solution[.._size])
        fixed (int* order = _band.Order)
        {
            if (_hasExchanges)
            {
                ForwardWithExchanges(from, order, work);
            }
            else
            {
                Forward(diagonal, from, order, work);
            }

            Backward(diagonal, work, order, to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int row, int column) => row * _stride + _band.Lower + column - row;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(T shift, ReadOnlySpan<double> entries)
    {
        Array.Clear(_factors);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            _factors[_entryPlaces[entry]] = FromReal(-entries[entry]);
        }

        for (int row = 0; row < _size; row++)
        {
            _factors[At(row, row)] += shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChoosePivot(int k, int lastRow)
    {
        int best = k;
        double largest = SizeOf(_factors[At(k, k)]) * (1 / PivotThreshold);
        for (int row = k + 1; row <= lastRow; row++)
        {
            if (SizeOf(_factors[At(row, k)]) > largest)
            {
                best = row;
                largest = SizeOf(_factors[At(row, k)]);
            }
        }

        return best;
    }

    // Each row waits for the one before it, so that one value stays in a register and enters last.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(T* diagonal, T* right, int* order, T* work)
    {
        nint size = _size;
        nint stride = _stride;
        nint lower = _band.Lower;
        T last = T.Zero;
        for (nint i = 0; i < size; i++, diagonal += stride)
        {
            T sum = right[order[i]];
            for (nint j = -lower; j < -1; j++)
            {
                sum = SubtractProduct(sum, diagonal[j], work[i + j]);
            }

            last = SubtractProduct(sum, diagonal[-1], last);
            work[i] = last;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(T* diagonal, T* work, int* order, T* solution)
    {
        nint stride = _stride;
        nint upper = UpperWidth;
        T last = T.Zero;
        diagonal += (_size - 1) * stride;
        for (nint i = _size - 1; i >= 0; i--, diagonal -= stride)
        {
            T sum = work[i] * diagonal[0];
            for (nint j = upper; j > 1; j--)
            {
                sum = SubtractProduct(sum, diagonal[j], work[i + j]);
            }

            solution[order[i]] = work[i] = last = SubtractProduct(sum, diagonal[1], last);
        }
    }

    private void ForwardWithExchanges(T* right, int* order, T* work)
    {
        for (int i = 0; i < _size; i++)
        {
            work[i] = right[order[i]];
        }

        for (int k = 0; k < _size; k++)
        {
            T value = work[_pivotRows[k]];
            work[_pivotRows[k]] = work[k];
            work[k] = value;
            for (int row = Math.Min(k + _band.Lower, _size - 1); row > k; row--)
            {
                work[row] = SubtractProduct(work[row], _factors[At(row, k)], value);
            }
        }
    }
}
