namespace BdHost.Kernel;

/// <summary>One emitted method: a part of a program.</summary>
internal delegate void Method(double time, ref double state, ref double results, ref double held, ref double scratch, CallSite[] sites);

/// <summary>A program's emitted methods, to be called in order.</summary>
/// <param name="Methods">The methods.</param>
/// <param name="ScratchSize">How many values pass from one method to a later one.</param>
/// <param name="Calls">The opaque calls, in the order of the sites that the methods expect.</param>
internal sealed record MachineCode(Method[] Methods, int ScratchSize, Node[] Calls)
{
    public double[] NewScratch() => new double[ScratchSize];
}
