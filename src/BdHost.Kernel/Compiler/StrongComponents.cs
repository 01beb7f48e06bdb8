namespace BdHost.Kernel;

/// <summary>Tarjan's algorithm (SIAM J. Computing 1, 1972), with a stack of its own.</summary>
internal static class StrongComponents
{
    /// <summary>The strongly connected components, each after all those that it has an edge to.</summary>
    public static List<List<int>> Find(int[][] edges)
    {
        const int Finished = int.MaxValue;
        var order = new int[edges.Length];
        var low = new int[edges.Length];
        List<int> open = [];
        List<List<int>> components = [];
        var path = new Stack<(int Vertex, int Next)>();
        int visited = 0;
        for (int root = 0; root < edges.Length; root++)
        {
            if (order[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPop(out var top))
            {
                (int vertex, int next) = top;
                if (next < edges[vertex].Length)
                {
                    int other = edges[vertex][next];
                    path.Push((vertex, order[other] == 0 ? next : next + 1));
                    if (order[other] == 0)
                    {
                        Enter(other);
                    }
                    else
                    {
                        low[vertex] = Math.Min(low[vertex], low[other]);
                    }
                }
                else if (low[vertex] == order[vertex])
                {
                    int start = open.LastIndexOf(vertex);
                    components.Add(open[start..]);
                    open.RemoveRange(start, open.Count - start);
                    components[^1].ForEach(member => low[member] = Finished);
                }
            }
        }

        return components;

        void Enter(int vertex)
        {
            order[vertex] = low[vertex] = ++visited;
            open.Add(vertex);
            path.Push((vertex, 0));
        }
    }
}
