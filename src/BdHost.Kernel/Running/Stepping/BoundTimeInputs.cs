namespace BdHost.Kernel;

/// <summary><see cref="TimeInputs"/> in one run.</summary>
internal sealed unsafe class BoundTimeInputs(TimeInputs inputs, StepFrame frame, List<DelayLine> lines) : IDelayInputs
{
    private readonly double[] _sharesLeft = Array.ConvertAll(inputs.Shares, share => 1 - share);

    public static FrameInputs Of(TimeInputs? inputs, StepFrame frame, RunMemory memory) => new(
        inputs?.Waves is { } waves ? new FrameRoutine(waves.Bind(memory), frame, frame.Numbers + inputs.FirstPlace) : null,
        inputs is { Delays.Length: > 0 } ? new BoundTimeInputs(inputs, frame, memory.Delays) : null);

    public void Fill()
    {
        foreach (DelayInput delay in inputs.Delays)
        {
            var values = new Span<double>(frame.Numbers + delay.Place, _sharesLeft.Length);
            lines[delay.Line].ReadStep(frame.From, frame.To, _sharesLeft, delay.Element, values);
        }
    }
}
