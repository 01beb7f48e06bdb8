using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>A <see cref="GraphProgram"/> bound to one run.</summary>
internal abstract class Routine(GraphProgram program)
{
    public GraphProgram Program { get; } = program;

    /// <summary>Where <see cref="Evaluate"/> leaves the results.</summary>
    public double[] Values { get; } = new double[program.Count];

    /// <summary>Computes the results. They must overlap neither the state nor the held values.</summary>
    public abstract void Run(double time, ReadOnlySpan<double> state, Span<double> results);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] Evaluate(double time, ReadOnlySpan<double> state)
    {
        Run(time, state, Values);
        return Values;
    }
}

internal sealed class InterpretedRoutine : Routine
{
    private readonly TapeEvaluator _evaluator;
    private readonly (int Position, Address Address)[] _reads;
    private readonly double[] _held;

    public InterpretedRoutine(GraphProgram program, RunMemory memory) : base(program)
    {
        _evaluator = new TapeEvaluator(program.Tape, memory.SiteOf);
        _held = memory.Held;
        List<(int, Address)> reads = [];
        for (int i = 0; i < program.Tape.Code.Length; i++)
        {
            if (program.Tape.Code[i].Op == Op.Variable)
            {
                reads.Add((i, program.Layout[program.Tape.Code[i].Node!]));
            }
        }

        _reads = [.. reads];
    }

    /// <summary>The value at every position of the tape, as last run.</summary>
    public double[] Intermediates => _evaluator.Values;

    public override void Run(double time, ReadOnlySpan<double> state, Span<double> results)
    {
        Read(time, state);
        _evaluator.Run();
        Write(results);
    }

    /// <summary>
    /// Runs with every smooth value moved by some share of itself, which differs from one to the next. The spread of the results
    /// shows their rounding errors, as in the stochastic arithmetic of La Porte and Vignes (1974).
    /// </summary>
    public void RunRoughly(double time, ReadOnlySpan<double> state, Span<double> results, Func<int, double> share)
    {
        Read(time, state);
        Instruction[] code = Program.Tape.Code;
        for (int i = 0; i < code.Length; i++)
        {
            _evaluator.Run(i, i + 1);
            _evaluator.Values[i] *= code[i].Node is { } node && node != Variable.Time
                && (node.Dependence & Dependence.Smooth) != 0
                ? 1 + share(i)
                : 1;
        }

        Write(results);
    }

    private void Read(double time, ReadOnlySpan<double> state)
    {
        double[] values = _evaluator.Values;
        foreach ((int position, Address address) in _reads)
        {
            values[position] =
                address.Store switch { Store.Time => time, Store.State => state[address.Index], _ => _held[address.Index] };
        }
    }

    private void Write(Span<double> results)
    {
        double[] values = _evaluator.Values;
        int[] positions = Program.Tape.Results;
        for (int i = 0; i < positions.Length; i++)
        {
            results[i] = values[positions[i]];
        }
    }
}

internal sealed class CompiledRoutine(GraphProgram program, RunMemory memory, MachineCode code) : Routine(program)
{
    private readonly Method[] _methods = code.Methods;
    private readonly double[] _held = memory.Held;
    private readonly double[] _scratch = code.NewScratch();
    private readonly CallSite[] _sites = Array.ConvertAll(code.Calls, memory.SiteOf);
    private readonly int _stateCount = program.Layout.StateCount;
    private readonly int _count = program.Count;

    /// <summary>The program's methods, unless they call opaque code.</summary>
    public Method[]? PlainMethods => _sites.Length == 0 ? _methods : null;

    public double[] Held => _held;

    public double[] Scratch => _scratch;

    // The emitted code checks no bounds, and a plugin's solver can pass anything.
    public override void Run(double time, ReadOnlySpan<double> state, Span<double> results) =>
        RunUnchecked(
            time, ref MemoryMarshal.GetReference(state[.._stateCount]), ref MemoryMarshal.GetReference(results[.._count]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunUnchecked(double time, ref double state, ref double results)
    {
        ref double held = ref MemoryMarshal.GetArrayDataReference(_held),
        scratch = ref MemoryMarshal.GetArrayDataReference(_scratch);
        foreach (Method method in _methods)
        {
            method(time, ref state, ref held, ref results, ref scratch, _sites);
        }
    }
}
