using System.Text;

namespace BdHost.Kernel;

/// <summary>Tells which arguments are zero together, as <c>a - b</c>, <c>b - a</c> and <c>2 * a - 2 * b</c> are.</summary>
internal sealed class LinearForms
{
    // Sums that are nested more deeply than this are compared by identity alone.
    private const int MaxSumDepth = 5;

    private readonly Dictionary<Node, int> _numbers = [];

    /// <summary>
    /// A text that multiples of one expression share, and the factor that tells them apart. Null if all that moves in it cancels,
    /// as in the test for a NaN, <c>x == x</c>.
    /// </summary>
    public (string Key, double Factor)? Of(Expr value, Dependence moving = Dependence.Smooth)
    {
        var terms = new SortedDictionary<int, (Node Node, double Weight)>();
        double constant = Add(terms, value, 1, 0);
        double factor = 0;
        bool moves = false;
        var key = new StringBuilder();
        foreach ((int number, (Node node, double weight)) in terms)
        {
            if (weight != 0)
            {
                factor = factor == 0 ? weight : factor;
                moves |= (node.Dependence & moving) != 0;
                key.Append(number).Append('*').Append(BitConverter.DoubleToInt64Bits(weight / factor)).Append('+');
            }
        }

        // Adding zero turns -0 into +0, so that the two give one key.
        return moves && double.IsFinite(constant)
            ? (key.Append(BitConverter.DoubleToInt64Bits(constant / factor + 0.0)).ToString(), factor)
            : null;
    }

    /// <summary>Adds a multiple of a value to the terms, and gives its constant part.</summary>
    private double Add(SortedDictionary<int, (Node Node, double Weight)> terms, Expr value, double weight, int depth)
    {
        if (value.Node is not { } node)
        {
            return weight * value.Constant;
        }

        Expr[] operands = node.Operands;
        switch (depth < MaxSumDepth ? node.Op : Op.Variable)
        {
            case Op.Add or Op.Subtract:
                return Add(terms, operands[0], weight, depth + 1)
                    + Add(terms, operands[1], node.Op == Op.Add ? weight : -weight, depth + 1);
            case Op.Negate:
                return Add(terms, operands[0], -weight, depth + 1);
            case Op.Multiply when operands[0].Node is null:
                return Add(terms, operands[1], weight * operands[0].Constant, depth + 1);
            default:
                _numbers.TryAdd(node, _numbers.Count);
                int number = _numbers[node];
                terms[number] = (node, terms.GetValueOrDefault(number).Weight + weight);
                return 0;
        }
    }
}
