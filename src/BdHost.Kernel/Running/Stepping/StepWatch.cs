using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>A <see cref="WatchProgram"/> in one run.</summary>
internal sealed unsafe class StepWatch
{
    private readonly StepFrame _frame;
    private readonly FrameInputs _inputs;
    private readonly FrameRoutine _routine;
    private readonly AlignedVectors _memory;
    private readonly double* _results;

    public StepWatch(WatchProgram program, StepFrame frame, RunMemory memory)
    {
        Program = program;
        _frame = frame;
        _inputs = BoundTimeInputs.Of(program.Inputs, frame, memory);
        _memory = new AlignedVectors(1, program.Program.Count);
        _results = _memory[0];
        _routine = new FrameRoutine(program.Program.Bind(memory), frame, _results);
    }

    public WatchProgram Program { get; }

    /// <summary>What the last <see cref="Run"/> found.</summary>
    public ReadOnlySpan<double> Results
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _memory.AsSpan(_results);
    }

    /// <summary>Tells a watch which side each crossing function is on, and what the summaries are so far.</summary>
    /// <param name="program">The watch.</param>
    /// <param name="frame">Its frame.</param>
    /// <param name="stride">How far apart the frame's numbers are.</param>
    /// <param name="guards">The guards, if there are any.</param>
    /// <param name="summariser">The summaries, likewise.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Load(WatchProgram program, double* frame, int stride, Guards? guards, Summariser? summariser)
    {
        for (int i = 0; guards is not null && i < guards.Crossings.Length; i++)
        {
            frame[(program.Sides + i) * stride] = guards.Crossings[i].Side;
        }

        for (int i = 0; summariser is not null && i < summariser.Values.Length; i++)
        {
            frame[(program.Totals + i) * stride] = summariser.Values[i];
            frame[(program.Tolerances + i) * stride] = summariser.Tolerance.At(size: 0, summariser.Peaks[i]);
            frame[(program.Tolerances + summariser.Values.Length) * stride] = summariser.Tolerance.Relative;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(Guards? guards, Summariser? summariser) => Load(Program, _frame.Numbers, 1, guards, summariser);

    /// <summary>Looks at the step in the frame, and says whether it needs no attention.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Run()
    {
        _inputs.Fill();
        _routine.Run();
        _frame.IsWatched = true;
        return _results[WatchProgram.IsQuiet] != 0;
    }

    /// <summary>Takes the step that was last looked at into the summaries in the frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepTotals()
    {
        for (int place = Program.Totals; place < Program.Tolerances; place++)
        {
            _frame.Numbers[place] = _results[WatchProgram.FirstTotal + place - Program.Totals];
        }
    }
}
