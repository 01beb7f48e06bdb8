namespace BdHost.Kernel;

/// <summary>Which states are coupled, in either direction: the pattern of J + J' without its diagonal.</summary>
internal sealed class SparseGraph
{
    private readonly int[] _starts;
    private readonly int[] _neighbours;

    public SparseGraph(SparsePattern pattern)
    {
        SparsePattern transposed = Transpose(pattern, out _);
        Size = pattern.RowStarts.Length - 1;
        _starts = new int[Size + 1];
        _neighbours = new int[2 * pattern.Columns.Length];
        int[] seenFrom = new int[Size];
        int count = 0;
        for (int node = 0; node < Size; node++)
        {
            seenFrom[node] = node + 1;
            Add(node, pattern);
            Add(node, transposed);
            _starts[node + 1] = count;
        }

        void Add(int node, SparsePattern rows)
        {
            foreach (int other in rows.Columns.Span[rows.RowStarts.Span[node]..rows.RowStarts.Span[node + 1]])
            {
                if (seenFrom[other] != node + 1)
                {
                    seenFrom[other] = node + 1;
                    _neighbours[count++] = other;
                }
            }
        }
    }

    public int Size { get; }

    /// <summary>The pattern of the transpose, and for each of its entries the entry of the original that it is.</summary>
    public static SparsePattern Transpose(SparsePattern pattern, out int[] sources)
    {
        ReadOnlySpan<int> starts = pattern.RowStarts.Span;
        ReadOnlySpan<int> columns = pattern.Columns.Span;
        int[] newStarts = new int[starts.Length];
        foreach (int column in columns)
        {
            newStarts[column + 1]++;
        }

        for (int i = 1; i < newStarts.Length; i++)
        {
            newStarts[i] += newStarts[i - 1];
        }

        int[] next = (int[])newStarts.Clone();
        int[] rows = new int[columns.Length];
        sources = new int[columns.Length];
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int place = next[columns[entry]]++;
                rows[place] = row;
                sources[place] = entry;
            }
        }

        return new SparsePattern(newStarts, rows);
    }

    /// <summary>The place of each item of a permutation.</summary>
    public static int[] Invert(int[] order)
    {
        int[] places = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        return places;
    }

    public int Degree(int node) => _starts[node + 1] - _starts[node];

    public ReadOnlySpan<int> Neighbours(int node) => _neighbours.AsSpan(_starts[node], Degree(node));
}
