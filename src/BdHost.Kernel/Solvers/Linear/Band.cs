namespace BdHost.Kernel;

/// <summary>An order of a matrix's rows and columns, and how far from the diagonal its entries then lie.</summary>
internal sealed class Band
{
    public Band(SparsePattern pattern, int[] order)
    {
        Pattern = pattern;
        Order = order;
        Places = SparseGraph.Invert(order);
        ReadOnlySpan<int> starts = pattern.RowStarts.Span;
        ReadOnlySpan<int> columns = pattern.Columns.Span;
        for (int row = 0; row < order.Length; row++)
        {
            foreach (int column in columns[starts[row]..starts[row + 1]])
            {
                Lower = Math.Max(Lower, Places[row] - Places[column]);
                Upper = Math.Max(Upper, Places[column] - Places[row]);
            }
        }
    }

    public SparsePattern Pattern { get; }

    /// <summary>The state at each place.</summary>
    public int[] Order { get; }

    /// <summary>The place of each state.</summary>
    public int[] Places { get; }

    /// <summary>The diagonals below the main one; at least one, which spares the solver a special case.</summary>
    public int Lower { get; } = 1;

    /// <summary>The diagonals above the main one; at least one.</summary>
    public int Upper { get; } = 1;

    public int Width => Lower + 1 + Upper;
}
