using System.Numerics;
using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// The left-looking sparse LU of Gilbert and Peierls, "Sparse partial pivoting in time proportional to arithmetic operations"
/// (1988). Later matrices reuse the pivots and the pattern of the factors for as long as those pivots stay sound.
/// </summary>
internal sealed class SparseLu<T> : ShiftedLu<T>
    where T : unmanaged, INumberBase<T>
{
    private const int NotYet = -1;

    private readonly int[] _order;
    private readonly SparsePattern _byColumn;
    private readonly int[] _entrySources;

    // L's entries are listed by their rows in the matrix, U's by the steps that eliminated theirs, earliest dependency first.
    private readonly Columns _lower;
    private readonly Columns _upper;
    private readonly T[] _inversePivots;
    private readonly int[] _pivotRows;
    private readonly int[] _stepOfRow;
    private readonly T[] _work;
    private readonly int[] _visitedAt;
    private readonly (int Row, int Next)[] _path;

    // How many steps of elimination still have their pivots and patterns from the last matrix.
    private int _reusableSteps;

    /// <param name="pattern">The pattern of J.</param>
    /// <param name="order">The order in which to eliminate the columns.</param>
    public SparseLu(SparsePattern pattern, int[] order)
    {
        int size = order.Length;
        _order = order;
        _byColumn = SparseGraph.Transpose(pattern, out _entrySources);
        _lower = new Columns(size);
        _upper = new Columns(size);
        _inversePivots = new T[size];
        _work = new T[size];
        _pivotRows = new int[size];
        _stepOfRow = new int[size];
        _visitedAt = new int[size];
        _path = new (int, int)[size];
        Array.Fill(_stepOfRow, NotYet);
    }

    /// <summary>How many entries the factors have.</summary>
    public int EntryCount => _lower.Starts[^1] + _upper.Starts[^1] + _order.Length;

    public override bool Factor(T shift, ReadOnlySpan<double> entries)
    {
        Array.Clear(_work);
        Array.Fill(_visitedAt, NotYet);
        for (int step = 0; step < _order.Length; step++)
        {
            if (step >= _reusableSteps)
            {
                FindPattern(step);
            }

            Reduce(step, shift, entries);
            if (!Pivot(step))
            {
                return false;
            }
        }

        return true;
    }

    public override void Solve(ReadOnlySpan<T> right, Span<T> solution)
    {
        // The caller's vector serves the forward pass, which leaves its results by step in the work vector.
        right.CopyTo(solution);
        for (int step = 0; step < _order.Length; step++)
        {
            T value = solution[_pivotRows[step]];
            _work[step] = value;
            _lower.Subtract(step, value, solution);
        }

        for (int step = _order.Length - 1; step >= 0; step--)
        {
            T value = _work[step] * _inversePivots[step];
            solution[_order[step]] = value;
            _upper.Subtract(step, value, _work);
        }
    }

    // Lists the rows that the column will fill: in U those already eliminated, and in L the candidates for the pivot.
    private void FindPattern(int step)
    {
        int column = _order[step];
        _lower.Begin(step);
        _upper.Begin(step);
        Visit(column, step);
        foreach (int row in _byColumn.Columns.Span[_byColumn.RowStarts.Span[column].._byColumn.RowStarts.Span[column + 1]])
        {
            Visit(row, step);
        }

        _upper.Indices(step).Reverse();
    }

    private void Visit(int root, int step)
    {
        int depth = 0;
        Enter(root, step, ref depth);
        while (depth > 0)
        {
            ref (int Row, int Next) top = ref _path[depth - 1];
            Span<int> below = _lower.Indices(_stepOfRow[top.Row]);
            while (top.Next < below.Length && _visitedAt[below[top.Next]] == step)
            {
                top.Next++;
            }

            if (top.Next < below.Length)
            {
                Enter(below[top.Next], step, ref depth);
            }
            else
            {
                _upper.Add(step, _stepOfRow[top.Row]);
                depth--;
            }
        }
    }

    private void Enter(int row, int step, ref int depth)
    {
        if (_visitedAt[row] == step)
        {
            return;
        }

        _visitedAt[row] = step;
        if (_stepOfRow[row] == NotYet)
        {
            _lower.Add(step, row);
        }
        else
        {
            _path[depth++] = (row, 0);
        }
    }

    // Fills this column of U, and leaves the rest of the column in the work vector.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce(int step, T shift, ReadOnlySpan<double> entries)
    {
        int column = _order[step];
        ReadOnlySpan<int> starts = _byColumn.RowStarts.Span;
        ReadOnlySpan<int> rows = _byColumn.Columns.Span;
        for (int entry = starts[column]; entry < starts[column + 1]; entry++)
        {
            _work[rows[entry]] = FromReal(-entries[_entrySources[entry]]);
        }

        _work[column] += shift;
        Span<int> earlierSteps = _upper.Indices(step);
        Span<T> values = _upper.Values(step);
        for (int i = 0; i < earlierSteps.Length; i++)
        {
            T value = Take(_pivotRows[earlierSteps[i]]);
            values[i] = value;
            _lower.Subtract(earlierSteps[i], value, _work);
        }
    }

    private bool Pivot(int step)
    {
        int best = NotYet;
        double largest = 0;
        foreach (int row in _lower.Indices(step))
        {
            if (SizeOf(_work[row]) > largest)
            {
                best = row;
                largest = SizeOf(_work[row]);
            }
        }

        int preferred = step < _reusableSteps ? _pivotRows[step] : _order[step];
        int pivot = SizeOf(_work[preferred]) >= PivotThreshold * largest ? preferred : best;
        if (pivot == NotYet || !IsUsablePivot(SizeOf(_work[pivot])))
        {
            ForgetFrom(step);
            return false;
        }

        if (step >= _reusableSteps || pivot != preferred)
        {
            Adopt(step, pivot);
        }

        T inverse = _inversePivots[step] = T.One / Take(pivot);
        Span<int> rows = _lower.Indices(step);
        Span<T> values = _lower.Values(step);
        for (int i = 0; i < rows.Length; i++)
        {
            values[i] = Take(rows[i]) * inverse;
        }

        return true;
    }

    private void Adopt(int step, int pivot)
    {
        if (step < _reusableSteps)
        {
            _lower.Add(step, _pivotRows[step]);
            ForgetFrom(step);
        }

        _lower.Remove(step, pivot);
        _pivotRows[step] = pivot;
        _stepOfRow[pivot] = step;
        _reusableSteps = step + 1;
    }

    private void ForgetFrom(int step)
    {
        while (_reusableSteps > step)
        {
            _stepOfRow[_pivotRows[--_reusableSteps]] = NotYet;
        }
    }

    private T Take(int row)
    {
        T value = _work[row];
        _work[row] = T.Zero;
        return value;
    }

    /// <summary>A triangular factor in compressed columns. Changing a column's length spoils the columns after it.</summary>
    private sealed class Columns(int size)
    {
        private int[] _indices = new int[size];
        private T[] _values = new T[size];

        public int[] Starts { get; } = new int[size + 1];

        public Span<int> Indices(int column) => _indices.AsSpan(Starts[column], Starts[column + 1] - Starts[column]);

        public Span<T> Values(int column) => _values.AsSpan(Starts[column], Starts[column + 1] - Starts[column]);

        public void Begin(int column) => Starts[column + 1] = Starts[column];

        public void Add(int column, int index)
        {
            if (Starts[column + 1] == _indices.Length)
            {
                Array.Resize(ref _indices, checked(2 * _indices.Length));
                Array.Resize(ref _values, _indices.Length);
            }

            _indices[Starts[column + 1]++] = index;
        }

        public void Remove(int column, int index)
        {
            Span<int> indices = Indices(column);
            indices[indices.IndexOf(index)] = indices[^1];
            Starts[column + 1]--;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Subtract(int column, T multiple, Span<T> target)
        {
            Span<int> indices = Indices(column);
            Span<T> values = Values(column);
            for (int i = 0; i < indices.Length; i++)
            {
                ref T entry = ref target[indices[i]];
                entry = SubtractProduct(entry, values[i], multiple);
            }
        }
    }
}
