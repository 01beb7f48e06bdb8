using BdHost.Exporting;

namespace BdHost.Kernel;

/// <summary>Copies the compiler's graph into the terms that exporters see, each node once.</summary>
internal sealed class TermGraph(double endTime)
{
    private readonly Dictionary<Node, Term> _terms = [];
    private readonly Dictionary<FlatBlock, BlockOrigin> _blocks = [];
    private readonly Dictionary<(int Line, int Element), Term> _delayed = [];
    private readonly GraphWalk _walk = new();

    /// <summary>The frozen switches that have been met so far, upstream ones first.</summary>
    public List<Node> Modes { get; } = [];

    public bool Contains(Node node) => _terms.ContainsKey(node);

    public BlockOrigin OriginOf(FlatBlock block) => _blocks.TryGetValue(block, out BlockOrigin? known)
        ? known
        : _blocks[block] = new BlockOrigin(block.Name, block.Placed.TypeName, block.Placed.Location);

    public Term Declare(Variable variable, TermKind kind, string name, FlatBlock block) =>
        _terms[variable] = new Term(kind) { Name = name, Block = OriginOf(block) };

    /// <summary>The variable that stands for one number of the output of a fixed delay.</summary>
    public Term Delayed(int line, int element, BlockOrigin? block) => _delayed.TryGetValue((line, element), out Term? known)
        ? known
        : _delayed[(line, element)] = new Term(TermKind.Delayed) { Name = $"{block?.Name}.delayed", Block = block };

    public Term[] Of(Expr[] values) => Array.ConvertAll(values, Of);

    public Term Of(Expr value)
    {
        _walk.Run(value, _terms.ContainsKey, node => _terms[node] = Copy(node));
        return value.Node is null ? Constant(value.Constant) : _terms[value.Node];
    }

    private static Term Constant(double value) => new(TermKind.Constant) { Value = value };

    private static (TermKind Kind, Shape Shape, string Name) Identify(OpaqueFunction function, int inputs, int outputs)
    {
        Shape WithRows(int rows) => Shape.Matrix(rows, outputs / Math.Max(rows, 1));
        Shape all = Shape.Vector(outputs);
        return function switch
        {
            LinearSolve => (TermKind.Solve, WithRows((int)Math.Sqrt(inputs - outputs)), ""),
            LuDeterminant => (TermKind.Determinant, all, ""),
            MatrixProduct product => (TermKind.MatrixProduct, WithRows(product.Rows), ""),
            SvdInverse inverse => (TermKind.PseudoInverse, WithRows(inverse.Rows), ""),
            SvdValues => (TermKind.SingularValues, all, ""),
            NewtonLoop => (TermKind.Opaque, all, "the solver of an algebraic loop"),
            DelayReader => (TermKind.Opaque, all, "a delay that varies, or the slope of a delayed signal"),
            _ => (TermKind.Opaque, all, $"the .NET code of {function.GetType().Name}"),
        };
    }

    private Term Copy(Node node)
    {
        Term[] operands = Of(node.Operands);
        BlockOrigin? block = node.Owner is FlatBlock owner ? OriginOf(owner) : null;
        switch (node.Op)
        {
            case Op.Variable when node is ParameterVariable parameter:
                return new Term(TermKind.Parameter) { Name = parameter.Name, Value = parameter.Value };
            case Op.Variable when node == Variable.Time:
                return new Term(TermKind.Time) { Name = "t" };
            case Op.Variable when node == Variable.EndTime:
                return Constant(endTime);
            case Op.Variable:
                return new Term(TermKind.Opaque) { Name = $"the simulator's variable '{((Variable)node).Name}'" };
            case Op.Located when node.Operands[0].Node!.Op == Op.Equal:
                return new Term(TermKind.Opaque) { Name = "the simulator's sliding, to hold at rest", Block = block };
            case Op.Located:
                Modes.Add(node);
                return new Term(TermKind.Held) { Name = $"{block?.Name}.switch", Block = block };
            case Op.Lookup:
                return new Term(TermKind.Lookup, operands) { Table = Array.AsReadOnly((double[])node.Payload!), Block = block };
            case Op.Call:
                (TermKind kind, Shape shape, string name) = Identify((OpaqueFunction)node.Payload!, operands.Length, node.Index);
                return new Term(kind, operands) { Shape = shape, Name = name, Block = block };
            case Op.CallOutput
                when node.Operands[0].Node is { Payload: DelayReader { ReadsValue: true } reader, Operands.Length: 1 }:
                return Delayed(reader.Line, node.Index, block);
            case Op.CallOutput when node.Dependence == Dependence.None:
                // A call on constants is left in the graph only so that its NaN can be explained.
                return Constant(TapeEvaluator.CurrentValues([Expr.Of(node)], pin: false)[0]);
            case Op.CallOutput:
                return new Term(TermKind.Element, operands) { Value = node.Index, Block = block };
            default:
                return new Term(Enum.Parse<TermKind>(node.Op.ToString()), operands) { Block = block };
        }
    }
}
