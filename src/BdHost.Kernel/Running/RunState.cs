namespace BdHost.Kernel;

/// <summary>Where a run is, and what its parts share.</summary>
internal sealed class RunState(ModelPrograms programs, RunSettings settings, RunMemory memory)
{
    private readonly double[] _between = new double[programs.Layout.StateCount];

    public ModelPrograms Programs { get; } = programs;

    public RunSettings Settings { get; } = settings;

    public RunMemory Memory { get; } = memory;

    public double[] Held { get; } = memory.Held;

    public double Time { get; set; } = settings.Start;

    /// <summary>The continuous states at <see cref="Time"/>.</summary>
    public double[] State { get; } = new double[programs.Layout.StateCount];

    public Solver Solver { get; set; } = null!;

    public ref double this[Address address] => ref (address.Store == Store.State ? State : Held)[address.Index];

    /// <summary>The continuous states at a time within the solver's last step. The span lasts until the next call.</summary>
    public ReadOnlySpan<double> StateAt(double time)
    {
        if (time == Solver.Time)
        {
            return Solver.State;
        }

        Solver.Interpolate(time, _between);
        return _between;
    }

    public static DiagnosticException Failure(FlatBlock block, double time, string message) =>
        new([block.Problem($"at t = {Faults.Show(time)}, {message}")]);
}
