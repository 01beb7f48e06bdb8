using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Some results of the graph as code. Immutable: each run binds it to its own memory as a <see cref="Routine"/>.
/// </summary>
internal sealed class GraphProgram
{
    public const int UsualShortestLoop = 16;

    /// <summary>A smaller program is mostly inlined in the step instead, and holds no matrix worth a call.</summary>
    private const int MinOperationsToRewrite = 128;

    private readonly Lazy<MachineCode> _code;
    private readonly Func<Node, bool> _isGiven;

    /// <param name="results">What it computes.</param>
    /// <param name="layout">Where it finds what it reads.</param>
    /// <param name="computes">Nodes that have an address, but that this program is to compute and not read.</param>
    public GraphProgram(Expr[] results, Layout layout, Func<Node, bool>? computes = null)
    {
        Results = results;
        Layout = layout;
        _isGiven = node => node is not Variable && layout.Contains(node) && computes?.Invoke(node) != true;
        Tape = new Tape(results, _isGiven);
        _code = new Lazy<MachineCode>(() => MachineCode.Of(this, inLanes: false));
    }

    public Expr[] Results { get; }

    public Layout Layout { get; }

    public Tape Tape { get; }

    /// <summary>The fewest repetitions that are made a loop; no fewer than a register's lanes.</summary>
    public int ShortestLoop { get; init; } = UsualShortestLoop;

    /// <summary>
    /// Whether its machine code may round otherwise than as written, as the inside of a step may: by summing matrix products in
    /// another order, and with <see cref="SharedDivisors"/> and <see cref="StepArithmetic"/>.
    /// </summary>
    public bool IsRelaxed { get; init; }

    public int Count => Results.Length;

    /// <summary>The tape that machine code is made from.</summary>
    public Tape TapeToCompile(bool inLanes)
    {
        if (!IsRelaxed || inLanes || Tape.Code.Length + Tape.Arguments.Length < MinOperationsToRewrite)
        {
            return Tape;
        }

        Expr[] results = DenseBlocks.Find(SharedDivisors.Rewrite(Tape, Results, MayRewrite), MayRewrite);
        return results == Results ? Tape : new Tape(results, _isGiven);
    }

    /// <summary>Machine code where the runtime can make it, and otherwise the interpreter.</summary>
    public Routine Bind(RunMemory memory) => Count > 0 && RuntimeFeature.IsDynamicCodeCompiled && !memory.Interprets
        ? new CompiledRoutine(this, memory, _code.Value)
        : Interpret(memory);

    /// <summary>For what runs too seldom to be worth compiling.</summary>
    public InterpretedRoutine Interpret(RunMemory memory) => new(this, memory);

    /// <summary>A call that keeps a memory must stay the node that other programs know it by.</summary>
    private bool MayRewrite(Node node) =>
        node is not (Variable or { Payload: OpaqueFunction { IsPure: false } }) && !_isGiven(node);
}
