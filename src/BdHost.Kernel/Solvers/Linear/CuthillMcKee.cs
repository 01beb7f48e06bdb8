namespace BdHost.Kernel;

/// <summary>
/// The reverse Cuthill-McKee order, which narrows a band by numbering breadth first from a far end of the graph (George and
/// Liu, Computer Solution of Large Sparse Positive Definite Systems, chapter 4).
/// </summary>
internal sealed class CuthillMcKee
{
    private readonly SparseGraph _graph;
    private readonly int[] _order;
    private readonly int[] _degrees;

    // The distance from the root, plus one; zero for a node that no search has reached.
    private readonly int[] _levels;

    private CuthillMcKee(SparseGraph graph)
    {
        _graph = graph;
        _order = new int[graph.Size];
        _degrees = new int[graph.Size];
        _levels = new int[graph.Size];
    }

    public static int[] Order(SparseGraph graph)
    {
        var search = new CuthillMcKee(graph);
        int numbered = 0;
        for (int node = 0; node < graph.Size; node++)
        {
            if (search._levels[node] == 0)
            {
                numbered = search.NumberComponent(node, numbered);
            }
        }

        Array.Reverse(search._order);
        return search._order;
    }

    // Starts again from the far end for as long as that makes the search deeper.
    private int NumberComponent(int root, int first)
    {
        int end = Search(root, first);
        int depth;
        do
        {
            root = _order[end - 1];
            depth = _levels[root];
            foreach (int node in _order.AsSpan(first..end))
            {
                root = _levels[node] == depth && _graph.Degree(node) < _graph.Degree(root) ? node : root;
                _levels[node] = 0;
            }

            Search(root, first);
        }
        while (_levels[_order[end - 1]] > depth);
        return end;
    }

    private int Search(int root, int first)
    {
        int end = first;
        _order[end++] = root;
        _levels[root] = 1;
        for (int next = first; next < end; next++)
        {
            int children = end;
            foreach (int neighbour in _graph.Neighbours(_order[next]))
            {
                if (_levels[neighbour] == 0)
                {
                    _levels[neighbour] = _levels[_order[next]] + 1;
                    _degrees[end] = _graph.Degree(neighbour);
                    _order[end++] = neighbour;
                }
            }

            Array.Sort(_degrees, _order, children, end - children);
        }

        return end;
    }
}
