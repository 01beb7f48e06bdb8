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

    // Emitted methods are called directly, since a small system's step makes several such calls. Most routines have only one.
    private readonly Method? _only;
    private readonly Method[]? _methods;
    private readonly double[] _held = [];
    private readonly double[] _scratch = [];

    public FrameRoutine(Routine routine, StepFrame frame, double* results)
    {
        _routine = routine;
        _frame = frame;
        _inputs = frame.Numbers;
        _results = results;
        if (routine is CompiledRoutine { PlainMethods: { } methods } compiled)
        {
            _methods = methods;
            _held = compiled.Held;
            _scratch = compiled.Scratch;
            _only = methods is [var only] ? only : null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run()
    {
        if (_only is { } only)
        {
            Call(only);
        }
        else
        {
            RunInGeneral();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Call(Method method) => method(
        0, ref *_inputs, ref MemoryMarshal.GetArrayDataReference(_held), ref *_results,
        ref MemoryMarshal.GetArrayDataReference(_scratch), null!);

    private void RunInGeneral()
    {
        if (_methods is null)
        {
            _routine.Run(0, _frame.All, new Span<double>(_results, _routine.Program.Count));
            return;
        }

        foreach (Method method in _methods)
        {
            Call(method);
        }
    }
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
