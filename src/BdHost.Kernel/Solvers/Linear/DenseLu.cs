using System.Numerics;

namespace BdHost.Kernel;

/// <summary>Factors a small or full matrix, with all its entries in place.</summary>
internal sealed class DenseLu<T>(SparsePattern pattern) : ShiftedLu<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly int _size = pattern.RowStarts.Length - 1;
    private readonly int[] _exchanges = new int[pattern.RowStarts.Length - 1];
    private readonly T[] _factors = new T[checked((pattern.RowStarts.Length - 1) * (pattern.RowStarts.Length - 1))];

    public override bool Factor(T shift, ReadOnlySpan<double> entries)
    {
        Fill(shift, entries);
        bool isRegular = Elimination<T>.Factor(_factors, _exchanges);
        for (int k = 0; k < _size; k++)
        {
            isRegular &= IsUsablePivot(SizeOf(Row(k)[k]));
        }

        return isRegular;
    }

    public override void Solve(ReadOnlySpan<T> right, Span<T> solution)
    {
        right.CopyTo(solution);
        Elimination<T>.Solve(_factors, _exchanges, solution);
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
        }
    }
}
