namespace BdHost.Kernel;

/// <summary>Follows a run between its rows, on the solver's dense output.</summary>
internal interface IRecorder
{
    /// <summary>Called at the start, and after each instant.</summary>
    void RecordNow();

    /// <summary>Called after each step, while the held values are still those of the step.</summary>
    void RecordStep(double from, double to);

    /// <summary>Forgets all after the present, to which the run has been put back.</summary>
    void Rewind();
}
