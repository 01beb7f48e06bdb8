using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary><see cref="TimeInputs"/> in one run.</summary>
internal sealed unsafe class BoundTimeInputs(TimeInputs inputs, StepFrame frame, List<DelayLine> lines) : IDelayInputs
{
    /// <summary>For each lane, the share of the step that comes after its time. Spare lanes are at the end.</summary>
    private readonly double[] _sharesLeft =
        [.. Array.ConvertAll(inputs.Shares, share => 1 - share), .. new double[MachineCode.Lanes - inputs.Shares.Length]];

    public static FrameInputs Of(TimeInputs? inputs, StepFrame frame, RunMemory memory) => new(
        inputs?.Waves is { } waves ? new FrameRoutine(waves.Bind(memory), frame, frame.Numbers + inputs.FirstPlace) : null,
        inputs is { Delays.Length: > 0 } ? new BoundTimeInputs(inputs, frame, memory.Delays) : null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill()
    {
        Vector512<double> sharesLeft = Vector512.Create(_sharesLeft);
        foreach (DelayInput delay in inputs.Delays)
        {
            lines[delay.Line].ReadStep(frame.From, frame.To, sharesLeft, delay.Element).Store(frame.Numbers + delay.Place);
        }
    }
}
