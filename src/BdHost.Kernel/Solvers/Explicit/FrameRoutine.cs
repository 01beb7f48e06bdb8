using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>A routine that reads a <see cref="StepFrame"/> and writes to memory that never moves.</summary>
internal sealed unsafe class FrameRoutine(Routine routine, StepFrame frame, double* results)
{
    private readonly CompiledRoutine? _compiled = routine as CompiledRoutine;
    private readonly double* _frame = frame.Numbers;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run()
    {
        if (_compiled is not null)
        {
            _compiled.RunUnchecked(0, ref *_frame, ref *results);
        }
        else
        {
            Interpret();
        }
    }

    private void Interpret() => routine.Run(0, frame.All, new Span<double>(results, routine.Program.Count));
}

/// <summary>Puts into a frame what depends on time alone, at some times within the frame's step.</summary>
internal interface ITimeInputs
{
    void Fill();
}
