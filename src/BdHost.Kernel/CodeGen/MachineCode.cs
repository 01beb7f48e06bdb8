namespace BdHost.Kernel;

/// <summary>One emitted method: a part of a program.</summary>
internal delegate void Method(
    double time, ref double state, ref double held, ref double results, ref double scratch, CallSite[] sites);

/// <summary>A program's emitted methods, to be called in order.</summary>
/// <param name="Methods">The methods.</param>
/// <param name="Scratch">What the scratch buffer must hold before the first call.</param>
/// <param name="Calls">The opaque calls, in the order of the sites that the methods expect.</param>
internal sealed record MachineCode(Method[] Methods, double[] Scratch, Node[] Calls)
{
    /// <summary>
    /// How many runs code in lanes computes at once. Each of its buffers has that many numbers in place of each one.
    /// </summary>
    public const int Lanes = 8;

    public static MachineCode Of(GraphProgram program, bool inLanes)
    {
        var schedule = new Schedule(program, inLanes);
        Method[] methods = [.. schedule.Fragments.Select(fragment =>
            fragment.Code ?? IlEmitter.Emit(program.IsRelaxed ? Relaxation.Apply(fragment) : fragment, inLanes))];
        return new MachineCode(methods, inLanes
            ? [.. schedule.Scratch.SelectMany(value => Enumerable.Repeat(value, Lanes))]
            : [.. schedule.Scratch], [.. schedule.Calls]);
    }

    public double[] NewScratch() => [.. Scratch];
}
