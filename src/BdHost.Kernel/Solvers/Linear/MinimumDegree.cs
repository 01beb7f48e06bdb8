namespace BdHost.Kernel;

/// <summary>
/// An order of elimination that keeps fill low: always the node with the fewest neighbours. An eliminated node stands for the
/// clique that it leaves, and degrees are the upper bounds of Amestoy, Davis and Duff, "An approximate minimum degree ordering
/// algorithm" (1996).
/// </summary>
internal sealed class MinimumDegree
{
    // A hub has more neighbours than this base plus this multiple of the square root of the number of nodes.
    private const int HubBase = 16;
    private const int HubFactor = 10;

    // For a live node, the neighbours that no clique covers; for an eliminated one, the members of its clique.
    private readonly List<int>[] _nodes;
    private readonly List<int>[] _cliques;
    private readonly int[] _degrees;
    private readonly bool[] _isGone;
    private readonly int[] _marks;

    // For a clique that the newest one touches, how many of its members lie outside the newest.
    private readonly int[] _outside;

    // Nodes by degree. A node whose degree has changed leaves its old entry behind.
    private readonly Stack<int>?[] _buckets;
    private int _leastDegree;
    private int _mark;

    private MinimumDegree(int size)
    {
        _nodes = new List<int>[size];
        _cliques = new List<int>[size];
        _degrees = new int[size];
        _isGone = new bool[size];
        _marks = new int[size];
        _outside = new int[size];
        _buckets = new Stack<int>[size + 1];
    }

    public static int[] Order(SparseGraph graph)
    {
        // A node that touches much of the graph would be visited at every turn, and belongs at the end anyway.
        bool IsHub(int node) => graph.Degree(node) > HubBase + HubFactor * Math.Sqrt(graph.Size);
        int[] hubs = [.. Enumerable.Range(0, graph.Size).Where(IsHub)];
        var search = new MinimumDegree(graph.Size);
        foreach (int node in Enumerable.Range(0, graph.Size).Except(hubs))
        {
            search._nodes[node] = [.. graph.Neighbours(node).ToArray().Where(other => !IsHub(other))];
            search._cliques[node] = [];
            search.SetDegree(node, search._nodes[node].Count);
        }

        int[] order = new int[graph.Size - hubs.Length];
        for (int place = 0; place < order.Length; place++)
        {
            order[place] = search.TakeLeast();
            search.Eliminate(order[place], order.Length - place - 1);
        }

        return [.. order, .. hubs];
    }

    private void SetDegree(int node, int degree)
    {
        _degrees[node] = degree;
        (_buckets[degree] ??= new Stack<int>()).Push(node);
        _leastDegree = Math.Min(_leastDegree, degree);
    }

    private int TakeLeast()
    {
        for (; ; _leastDegree++)
        {
            while (_buckets[_leastDegree] is { } bucket && bucket.TryPop(out int node))
            {
                if (!_isGone[node] && _degrees[node] == _leastDegree)
                {
                    return node;
                }
            }
        }
    }

    private void Eliminate(int pivot, int remaining)
    {
        List<int> members = FormClique(pivot);
        CountOutside(members);
        Predicate<int> isCovered = node => _marks[node] == _mark;
        Predicate<int> isAbsorbed = clique => _outside[clique] <= 0;
        foreach (int member in members)
        {
            _nodes[member].RemoveAll(isCovered);
            _cliques[member].RemoveAll(isAbsorbed);
            int degree = _nodes[member].Count + members.Count - 1;
            foreach (int clique in _cliques[member])
            {
                degree += _outside[clique];
            }

            _cliques[member].Add(pivot);
            SetDegree(member, Math.Min(degree, remaining - 1));
        }
    }

    // Joins the pivot's neighbours and cliques into one clique, and marks its members.
    private List<int> FormClique(int pivot)
    {
        List<int> members = [];
        _isGone[pivot] = true;
        _marks[pivot] = ++_mark;
        foreach (int source in _cliques[pivot].Append(pivot))
        {
            foreach (int node in _nodes[source])
            {
                if (_marks[node] != _mark)
                {
                    _marks[node] = _mark;
                    members.Add(node);
                }
            }

            _nodes[source] = [];
        }

        return _nodes[pivot] = members;
    }

    private void CountOutside(List<int> members)
    {
        foreach (int member in members)
        {
            foreach (int clique in _cliques[member])
            {
                _outside[clique] = (_marks[clique] == _mark ? _outside[clique] : _nodes[clique].Count) - 1;
                _marks[clique] = _mark;
            }
        }
    }
}
