namespace BdHost;

/// <summary>One step of a <see cref="Tape"/>. A, B and C are the positions of its operands, or -1.</summary>
/// <remarks>A call's operands are instead the B entries of <see cref="Tape.Arguments"/> from A.</remarks>
internal readonly record struct Instruction(Op Op, int A, int B, int C, double Constant, Node? Node);

/// <summary>The part of a graph that some results need, in an order in which it can be computed.</summary>
internal sealed class Tape
{
    /// <param name="results">What to compute.</param>
    /// <param name="isGiven">Nodes, besides variables, whose values come from outside. They are recorded as variables.</param>
    public Tape(ReadOnlySpan<Expr> results, Func<Node, bool>? isGiven = null)
    {
        var code = new List<Instruction>();
        var arguments = new List<int>();
        var positions = new Dictionary<Node, int>();
        var constants = new Dictionary<long, int>();
        var walk = new GraphWalk();
        Func<Node, bool> isDone = node => positions.ContainsKey(node) || (isGiven?.Invoke(node) == true && AddGiven(node));
        Action<Node> visit = Visit;

        Results = new int[results.Length];
        for (int i = 0; i < results.Length; i++)
        {
            walk.Run(results[i], isDone, visit);
            Results[i] = Position(results[i]);
        }

        Code = [.. code];
        Arguments = [.. arguments];

        bool AddGiven(Node node)
        {
            positions[node] = code.Count;
            code.Add(new Instruction(Op.Variable, -1, -1, -1, 0, node));
            return true;
        }

        int Position(Expr value)
        {
            if (value.Node is not null)
            {
                return positions[value.Node];
            }

            long bits = BitConverter.DoubleToInt64Bits(value.Constant);
            if (!constants.TryGetValue(bits, out int position))
            {
                position = code.Count;
                constants[bits] = position;
                code.Add(new Instruction(Op.Constant, -1, -1, -1, value.Constant, null));
            }

            return position;
        }

        void Visit(Node node)
        {
            Expr[] operands = node.Operands;
            int Operand(int i) => i < operands.Length ? Position(operands[i]) : -1;
            Instruction instruction;
            if (node.Op == Op.Call)
            {
                instruction = new Instruction(Op.Call, arguments.Count, operands.Length, -1, 0, node);
                foreach (Expr operand in operands)
                {
                    arguments.Add(Position(operand));
                }
            }
            else
            {
                instruction = new Instruction(node.Op, Operand(0), Operand(1), Operand(2), 0, node);
            }

            positions[node] = code.Count;
            code.Add(instruction);
        }
    }

    public Instruction[] Code { get; }

    public int[] Arguments { get; }

    /// <summary>The position of each result in <see cref="Code"/>.</summary>
    public int[] Results { get; }

    public ReadOnlySpan<int> ArgumentsOf(in Instruction call) => Arguments.AsSpan(call.A, call.B);
}
