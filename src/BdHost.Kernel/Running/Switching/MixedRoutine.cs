namespace BdHost.Kernel;

/// <summary>A routine whose results show the mixture while the motion slides.</summary>
internal sealed class MixedRoutine(Routine routine, Mixture mixture) : Routine(routine.Program)
{
    public override void Run(double time, ReadOnlySpan<double> state, Span<double> results)
    {
        if (mixture.IsActive)
        {
            mixture.Run(routine, time, state, results);
        }
        else
        {
            routine.Run(time, state, results);
        }
    }
}
