namespace BdHost.Kernel;

/// <summary>
/// Finds products of constant matrices with vectors, however they are spelled, and makes each a call of a
/// <see cref="ConstantMatrix"/>. Long sums of constant multiples are rows, and rows that read the same values are a matrix.
/// </summary>
internal sealed class DenseBlocks
{
    // Smaller products are faster as plain code, and sparser ones too.
    private const int MinEntries = 256;
    private const int MinRows = 8;
    private const int MinTerms = 8;
    private const double MinDensity = 0.15;

    private readonly Func<Node, bool> _isComputed;
    private readonly Dictionary<Node, int> _uses = [];
    private readonly HashSet<Node> _insideSums = [];
    private readonly Dictionary<Node, Row> _rows = [];
    private readonly Dictionary<Node, Expr[]> _products = [];

    private DenseBlocks(Func<Node, bool> isComputed) => _isComputed = isComputed;

    /// <param name="results">The values to compute.</param>
    /// <param name="mayRewrite">The nodes that may be replaced.</param>
    public static Expr[] Find(Expr[] results, Func<Node, bool> mayRewrite)
    {
        var blocks = new DenseBlocks(mayRewrite);
        List<Node> nodes = GraphWalk.Collect(results, blocks._isComputed);
        blocks.FindRows(results, nodes);
        foreach (IGrouping<int, Row> level in blocks._rows.Values.GroupBy(row => row.Level))
        {
            Group([.. level]);
        }

        return blocks._rows.Values.Any(row => row.Block is not null) || nodes.Exists(node => node.Payload is MatrixProduct)
            ? blocks.Rewrite(results, nodes)
            : results;
    }

    private static bool IsSum(Node node) => node.Op is Op.Add or Op.Subtract;

    /// <summary>
    /// Rows of one level do not depend on one another. Those that share values which many rows read are a block.
    /// </summary>
    private static void Group(List<Row> rows)
    {
        Dictionary<Node, List<Row>> readers = [];
        foreach (Row row in rows)
        {
            foreach (Node value in row.Terms.Keys)
            {
                (readers.TryGetValue(value, out List<Row>? found) ? found : readers[value] = []).Add(row);
            }
        }

        HashSet<Row> seen = [];
        foreach (Row first in rows.Where(seen.Add))
        {
            var block = new Block([first], []);
            long entries = 0;
            for (int i = 0; i < block.Rows.Count; i++)
            {
                foreach (Node value in block.Rows[i].Terms.Keys)
                {
                    if (readers.Remove(value, out List<Row>? sharing) && sharing.Count >= MinRows)
                    {
                        block.Columns.Add(value);
                        block.Rows.AddRange(sharing.Where(seen.Add));
                        entries += sharing.Count;
                    }
                }
            }

            if (entries >= MinEntries && entries >= MinDensity * block.Rows.Count * block.Columns.Count)
            {
                block.Rows.Sort((a, b) => a.Order - b.Order);
                block.Rows.ForEach(row => row.Block = block);
            }
        }
    }

    private void FindRows(Expr[] results, List<Node> nodes)
    {
        foreach (Expr[] operands in nodes.Select(node => node.Operands).Append(results))
        {
            foreach (Expr operand in operands)
            {
                if (operand.Node is { } used && IsSum(used))
                {
                    _uses[used] = _uses.GetValueOrDefault(used) + 1;
                }
            }
        }

        // Users come first, so a sum is known to be part of a longer one by the time it is met.
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            if (IsSum(nodes[i]) && !_insideSums.Contains(nodes[i]) && Flatten(nodes[i], i) is { Terms.Count: >= MinTerms } row)
            {
                _rows[nodes[i]] = row;
            }
        }

        Dictionary<Node, int> levels = [];
        for (int i = 0; i < nodes.Count && _rows.Count >= MinRows; i++)
        {
            int level = 0;
            foreach (Expr operand in nodes[i].Operands)
            {
                level = Math.Max(level, operand.Node is null ? 0 : levels.GetValueOrDefault(operand.Node));
            }

            levels[nodes[i]] = _rows.TryGetValue(nodes[i], out Row? row) ? row.Level = level + 1 : level;
        }
    }

    private Row Flatten(Node sum, int order)
    {
        var row = new Row(order);
        var pending = new Stack<(Expr Value, double Factor)>();
        pending.Push((Expr.Of(sum), 1));
        while (pending.TryPop(out (Expr Value, double Factor) term))
        {
            Node? node = term.Value.Node;
            double factor = term.Factor;
            switch (node)
            {
                case null:
                    row.Constant += factor * term.Value.Constant;
                    break;
                case { Op: Op.Add or Op.Subtract }
                    when node == sum || (_isComputed(node) && _uses[node] == 1):
                    _insideSums.Add(node);
                    pending.Push((node.Operands[1], node.Op == Op.Add ? factor : -factor));
                    pending.Push((node.Operands[0], factor));
                    break;
                default:
                    (node, factor) = Unscaled(node, factor);
                    row.Terms[node] = row.Terms.GetValueOrDefault(node) + factor;
                    break;
            }
        }

        return row;
    }

    /// <summary>Takes a term's sign and one constant factor. More would change what overflows.</summary>
    private (Node Value, double Factor) Unscaled(Node term, double sign) => !_isComputed(term) ? (term, sign) : term switch
    {
        { Op: Op.Negate, Operands: [{ Node: { } value }] } => Unscaled(value, -sign),
        { Op: Op.Multiply, Operands: [{ Node: null } factor, { Node: { } value }] } => (value, sign * factor.Constant),
        { Op: Op.Divide, Operands: [{ Node: { } value }, { Node: null } divisor] } when double.IsNormal(1 / divisor.Constant) =>
            (value, sign / divisor.Constant),
        _ => (term, sign),
    };

    private Expr[] Rewrite(Expr[] results, List<Node> nodes)
    {
        // A row needs all its block's columns, which may come later in the graph than the row does.
        var rewriter = new Rewriter(ReplaceProduct, _isComputed);
        foreach (Block block in _rows.Values.OrderBy(row => row.Level).Select(row => row.Block).OfType<Block>().Distinct())
        {
            Expr[] vector = rewriter.Apply([.. block.Columns.Select(Expr.Of)]);
            Expr[] product = new ConstantMatrix(
                block.Rows.Count, vector.Length, (i, j) => block.Rows[i].Terms.GetValueOrDefault(block.Columns[j]))
                .Apply(vector, block.Rows.Count);
            HashSet<Node> columns = [.. block.Columns];
            for (int i = 0; i < product.Length; i++)
            {
                Expr sum = product[i] + block.Rows[i].Constant;
                foreach ((Node value, double factor) in block.Rows[i].Terms)
                {
                    sum += columns.Contains(value) ? 0 : factor * rewriter.Apply(Expr.Of(value));
                }

                rewriter.Replace(nodes[block.Rows[i].Order], sum);
            }
        }

        return rewriter.Apply(results);
    }

    /// <summary>A large <c>@</c> is one call already, but reads its matrix as it would any other inputs.</summary>
    private Expr ReplaceProduct(Node node)
    {
        if (node is { Op: Op.CallOutput, Operands: [{ Node: { Payload: MatrixProduct product } call }] })
        {
            if (!_products.TryGetValue(call, out Expr[]? outputs))
            {
                outputs = Multiply(product, call.Operands);
                _products[call] = outputs;
            }

            return outputs.Length > 0 ? outputs[node.Index] : Expr.Of(node);
        }

        return Expr.Of(node);
    }

    /// <summary>The product row by row, or nothing if neither side is a constant matrix.</summary>
    private static Expr[] Multiply(MatrixProduct product, Expr[] operands)
    {
        int rows = product.Rows;
        int inner = product.Inner;
        int columns = product.Columns;
        Expr[] left = operands[..(rows * inner)];
        Expr[] right = operands[(rows * inner)..];
        if (rows >= MinRows && Array.TrueForAll(left, entry => entry.Node is null))
        {
            var matrix = new ConstantMatrix(rows, inner, (i, k) => left[i * inner + k].Constant);
            Expr[][] byColumn = [.. Enumerable.Range(0, columns).Select(
                j => matrix.Apply([.. Enumerable.Range(0, inner).Select(k => right[k * columns + j])], rows))];
            return [.. Enumerable.Range(0, rows * columns).Select(i => byColumn[i % columns][i / columns])];
        }

        if (columns >= MinRows && Array.TrueForAll(right, entry => entry.Node is null))
        {
            var transpose = new ConstantMatrix(columns, inner, (j, k) => right[k * columns + j].Constant);
            return [.. left.Chunk(inner).SelectMany(row => transpose.Apply(row, columns))];
        }

        return [];
    }

    private sealed class Row(int order)
    {
        /// <summary>Where its sum is among the nodes.</summary>
        public int Order => order;

        /// <summary>The factor on each value that it reads.</summary>
        public Dictionary<Node, double> Terms { get; } = [];

        public double Constant { get; set; }

        /// <summary>One more than the highest level among the rows beneath it.</summary>
        public int Level { get; set; }

        public Block? Block { get; set; }
    }

    private sealed record Block(List<Row> Rows, List<Node> Columns);
}
