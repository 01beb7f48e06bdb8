using System.Numerics;

namespace BdHost.Kernel;

/// <summary>The kind of factorisation, and the order of the states, that suit a Jacobian's pattern.</summary>
internal sealed class LuPlan
{
    private const int MaxAlwaysDenseSize = 10;

    // With this share of its entries present, a matrix fills in almost completely when it is factored.
    private const double DenseShare = 0.25;

    // A band's loops are so much tighter than the sparse method's that it may hold this many places for each entry.
    private const int MaxBandPadding = 4;

    private readonly SparsePattern _pattern;
    private readonly Band? _band;
    private readonly int[]? _sparseOrder;

    public LuPlan(SparsePattern pattern)
    {
        _pattern = pattern;
        long size = pattern.RowStarts.Length - 1;
        long entries = pattern.Columns.Length;
        if (size <= MaxAlwaysDenseSize || entries >= DenseShare * size * size)
        {
            return;
        }

        var graph = new SparseGraph(pattern);
        var band = new Band(pattern, CuthillMcKee.Order(graph));
        if (size * band.Width <= MaxBandPadding * (entries + size))
        {
            _band = band;
        }
        else
        {
            _sparseOrder = MinimumDegree.Order(graph);
        }
    }

    public ShiftedLu<T> Create<T>()
        where T : unmanaged, INumberBase<T> =>
        _band is not null ? new BandLu<T>(_band)
        : _sparseOrder is not null ? new SparseLu<T>(_pattern, _sparseOrder)
        : new DenseLu<T>(_pattern);
}
