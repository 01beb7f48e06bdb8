using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>The <see cref="TickProgram"/> of one clock, in one run.</summary>
internal sealed unsafe class QuietTicks
{
    [SuppressMessage("Style", "IDE0052", Justification = "It keeps the results alive.")]
    private readonly AlignedVectors _memory;
    private readonly FrameRoutine _routine;
    private readonly double* _results;
    private readonly double* _firstSlope;
    private readonly int _stateCount;
    private readonly int[] _slots;
    private readonly double[] _held;

    public QuietTicks(TickProgram program, StepFrame frame, RunMemory memory)
    {
        _memory = new AlignedVectors(1, program.Program.Count);
        _results = _memory[0];
        _routine = new FrameRoutine(program.Program.Bind(memory), frame, _results);
        _firstSlope = frame.Numbers + frame.Places.FirstSlope;
        _stateCount = frame.Places.Size;
        _slots = program.Slots;
        _held = memory.Held;
        ChangesDisplays = program.ChangesDisplays;
    }

    public bool ChangesDisplays { get; }

    /// <summary>Works out the tick at the end of the step in the frame, and says whether it has no other effects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Try()
    {
        _routine.Run();
        return _results[TickProgram.IsPlain] != 0;
    }

    /// <summary>Makes that tick happen, once the frame has moved on to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pass()
    {
        double* result = _results + TickProgram.FirstSlope;
        double* slope = _firstSlope;
        for (double* end = slope + _stateCount; slope < end;)
        {
            *slope++ = *result++;
        }

        double[] held = _held;
        foreach (int slot in _slots)
        {
            held[slot] = *result++;
        }
    }
}
