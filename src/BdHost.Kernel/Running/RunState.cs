using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>Where a run is, and what its parts share.</summary>
internal sealed class RunState
{
    private readonly double[] _between;
    private readonly Action<Diagnostic>? _warn;
    private readonly Action<object?, Exception> _reportRelease;

    public RunState(Model model, RunOptions options)
    {
        Settings = model.SettingsWith(options.Experiment);
        Programs = model.ProgramsFor(Settings.Solver);
        _warn = options.Warn;
        Memory = new RunMemory(Programs.Layout, options.Interpret);
        Time = Settings.Start;
        Held = Memory.Held;
        State = new double[Programs.Layout.StateCount];
        _between = new double[Programs.Layout.StateCount];
        this[Programs.Layout[Variable.EndTime]] = Settings.End;
        model.Parameters.SetDefaults(Held);
        foreach ((string name, Signal value) in options.Parameters ?? new Dictionary<string, Signal>())
        {
            model.Parameters.Set(Held, name, value);
        }

        Tolerance = new Tolerance(Settings.Options, State.Length,
            Settings.ScalesToStates ? new NoiseMeter(Programs.Derivatives, Memory) : null);
        Switches = Programs.Switches.All.Length > 0 ? new Switches(this) : null;
        Resources = Programs.Equations.Resources.Count > 0 ? new RunResources(this, options) : null;
        _reportRelease = (owner, fault) => options.Warn?.Invoke(owner is FlatBlock block
            ? block.Problem(Faults.Describe(fault, block.Placed.Plugin), severity: Severity.Warning)
            : new Diagnostic(Severity.Warning, fault.Message));
    }

    public ModelPrograms Programs { get; }

    public RunSettings Settings { get; }

    public RunMemory Memory { get; }

    /// <summary>Null if no block has a resource.</summary>
    public RunResources? Resources { get; }

    /// <summary>Null if the model has none.</summary>
    public Switches? Switches { get; }

    public Tolerance Tolerance { get; }

    public long Evaluations { get; set; }

    public long Jacobians { get; set; }

    public double[] Held { get; }

    public double Time { get; set; }

    /// <summary>The continuous states at <see cref="Time"/>.</summary>
    public double[] State { get; }

    public Solver Solver { get; set; } = null!;

    /// <summary>Where Dormand-Prince leaves its steps for the compiled programs; null if nothing reads them.</summary>
    public StepFrame? Frame { get; set; }

    public ref double this[Address address]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref (address.Store == Store.State ? State : Held)[address.Index];
    }

    /// <summary>Binds a program of signals, which show the mixture while the motion slides.</summary>
    public Routine Bind(GraphProgram program) =>
        Switches is not null && Array.Exists(program.Tape.Code, step => step.Node is ModeVariable)
            ? new MixedRoutine(program.Bind(Memory), Switches.Mixture)
            : program.Bind(Memory);

    /// <summary>Tells of trouble at the present that does not end the run.</summary>
    public void Warn(FlatBlock block, string message) =>
        _warn?.Invoke(block.Problem($"at t = {Faults.Show(Time)}, {message}", severity: Severity.Warning));

    /// <summary>The continuous states at a time within the solver's last step. The span lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> StateAt(double time)
    {
        if (Frame is not { IsTaken: true } frame)
        {
            return SolversStateAt(time);
        }

        if (time == frame.To)
        {
            return frame[frame.Places.End];
        }

        frame.Interpolate(time, _between);
        return _between;
    }

    /// <summary>Makes the present a time within the solver's last step.</summary>
    public void MoveTo(double time)
    {
        Time = time;
        Scalars.Copy(StateAt(time), State);
    }

    /// <summary>Starts the solver afresh from the present, which forgets its last step.</summary>
    public void RestartSolver()
    {
        Frame?.IsTaken = false;
        Solver.Restart(Time, State);
    }

    /// <summary>Disposes the blocks' resources and opaque functions. A run that begins again makes new ones.</summary>
    public void Release()
    {
        Memory.Scope.Release(_reportRelease);
        Resources?.Release();
    }

    public static DiagnosticException Failure(FlatBlock block, double time, string message) =>
        new([block.Problem($"at t = {Faults.Show(time)}, {message}")]);

    private ReadOnlySpan<double> SolversStateAt(double time)
    {
        if (time == Solver.Time)
        {
            return Solver.State;
        }

        Solver.Interpolate(time, _between);
        return _between;
    }
}
