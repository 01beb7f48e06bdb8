using System.Numerics;

namespace BdHost.Kernel;

/// <summary>Gaussian elimination with partial pivoting, for small or full matrices.</summary>
internal sealed class DenseLu<T>(SparsePattern pattern) : ShiftedLu<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly int _size = pattern.RowStarts.Length - 1;
    private readonly int[] _sourceRows = new int[pattern.RowStarts.Length - 1];

    // Row by row; the diagonal holds the reciprocals of the pivots.
    private readonly T[] _factors = new T[checked((pattern.RowStarts.Length - 1) * (pattern.RowStarts.Length - 1))];

    public override bool Factor(T shift, ReadOnlySpan<double> entries)
    {
        Fill(shift, entries);
        for (int k = 0; k < _size; k++)
        {
            int best = k;
            for (int row = k + 1; row < _size; row++)
            {
                best = SizeOf(Row(row)[k]) > SizeOf(Row(best)[k]) ? row : best;
            }

            if (!IsUsablePivot(SizeOf(Row(best)[k])))
            {
                return false;
            }

            Exchange(Row(k), Row(best));
            (_sourceRows[k], _sourceRows[best]) = (_sourceRows[best], _sourceRows[k]);
            T inverse = Row(k)[k] = T.One / Row(k)[k];
            for (int row = k + 1; row < _size; row++)
            {
                T multiple = Row(row)[k] *= inverse;
                if (multiple != T.Zero)
                {
                    SubtractRow(Row(row)[(k + 1)..], multiple, Row(k)[(k + 1)..]);
                }
            }
        }

        return true;
    }

    public override void Solve(ReadOnlySpan<T> right, Span<T> solution)
    {
        for (int i = 0; i < _size; i++)
        {
            solution[i] = LessProducts(right[_sourceRows[i]], Row(i)[..i], solution);
        }

        for (int i = _size - 1; i >= 0; i--)
        {
            solution[i] = LessProducts(solution[i], Row(i)[(i + 1)..], solution[(i + 1)..]) * Row(i)[i];
        }
    }

    private static T LessProducts(T from, ReadOnlySpan<T> row, ReadOnlySpan<T> values)
    {
        for (int j = 0; j < row.Length; j++)
        {
            from = Less(from, row[j], values[j]);
        }

        return from;
    }

    private Span<T> Row(int row) => _factors.AsSpan(row * _size, _size);

    private void Fill(T shift, ReadOnlySpan<double> entries)
    {
        ReadOnlySpan<int> starts = pattern.RowStarts.Span;
        ReadOnlySpan<int> columns = pattern.Columns.Span;
        Array.Clear(_factors);
        for (int row = 0; row < _size; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                Row(row)[columns[entry]] = FromReal(-entries[entry]);
            }

            Row(row)[row] += shift;
            _sourceRows[row] = row;
        }
    }
}
