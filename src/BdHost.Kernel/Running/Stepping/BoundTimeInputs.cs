using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary><see cref="TimeInputs"/> in one run.</summary>
internal sealed unsafe class BoundTimeInputs : ITimeInputs
{
    private readonly StepFrame _frame;
    private readonly FrameRoutine? _waves;
    private readonly DelayInput[] _delays;
    private readonly List<DelayLine> _lines;
    private readonly double[] _shares;

    private BoundTimeInputs(TimeInputs inputs, StepFrame frame, RunMemory memory)
    {
        (_frame, _delays, _shares) = (frame, inputs.Delays, inputs.Shares);
        _lines = memory.Delays;
        _waves =
            inputs.Waves is null ? null : new FrameRoutine(inputs.Waves.Bind(memory), frame, frame.Numbers + inputs.FirstPlace);
    }

    /// <summary>Null if there are none.</summary>
    public static BoundTimeInputs? Of(TimeInputs? inputs, StepFrame frame, RunMemory memory) =>
        inputs is null or { Waves: null, Delays: [] } ? null : new BoundTimeInputs(inputs, frame, memory);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill()
    {
        _waves?.Run();
        foreach (DelayInput delay in _delays)
        {
            _lines[delay.Line].ReadStep(
                _frame.From, _frame.To, _shares, delay.Element, new Span<double>(_frame.Numbers + delay.Place, _shares.Length));
        }
    }
}
