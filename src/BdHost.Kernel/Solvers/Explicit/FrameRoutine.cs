using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>A routine that reads a <see cref="StepFrame"/> and writes to memory that never moves.</summary>
internal sealed unsafe class FrameRoutine
{
    private readonly Routine _routine;
    private readonly StepFrame _frame;
    private readonly double* _inputs;
    private readonly double* _results;

    // Most are one emitted method, which is then called directly: a small system's step makes several such calls.
    private readonly Method? _only;
    private readonly double[] _held = [];
    private readonly double[] _scratch = [];

    public FrameRoutine(Routine routine, StepFrame frame, double* results)
    {
        (_routine, _frame) = (routine, frame);
        _inputs = frame.Numbers;
        _results = results;
        if (routine is CompiledRoutine { OnlyMethod: { } only } compiled)
        {
            (_only, _held, _scratch) = (only, compiled.Held, compiled.Scratch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run()
    {
        if (_only is { } only)
        {
            only(0, ref *_inputs, ref MemoryMarshal.GetArrayDataReference(_held), ref *_results,
                ref MemoryMarshal.GetArrayDataReference(_scratch), null!);
        }
        else
        {
            RunInGeneral();
        }
    }

    private void RunInGeneral() => _routine.Run(0, _frame.All, new Span<double>(_results, _routine.Program.Count));
}

/// <summary>Puts into a frame the outputs of delays, at some times within the frame's step.</summary>
internal interface IDelayInputs
{
    void Fill();
}

/// <summary>Puts into a frame all that depends on time alone.</summary>
internal readonly struct FrameInputs(FrameRoutine? waves, IDelayInputs? delays)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill()
    {
        waves?.Run();
        delays?.Fill();
    }
}
