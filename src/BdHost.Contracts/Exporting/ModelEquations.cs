namespace BdHost.Exporting;

/// <summary>A read-only view of the compiled equations of a model, or of one subsystem, for an exporter.</summary>
/// <remarks>
/// A run starts from <see cref="InitialValues"/>, with every other held variable at zero, and reads every latch. Between instants
/// only time, the inputs and the continuous states move. At an instant of a timer the counts move on, the due clocks tick
/// together, and their latches read. At every instant the switches are brought up to date, and events run until none is due.
/// </remarks>
public abstract class ModelEquations
{
    private protected ModelEquations()
    {
    }

    /// <summary>The name of the subsystem, or of the model's file without its extension.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>When the experiment starts.</summary>
    public double StartTime { get; internal init; }

    /// <summary>When it ends.</summary>
    public double EndTime { get; internal init; }

    /// <summary>The time between its rows, if it gives one.</summary>
    public double? OutputInterval { get; internal init; }

    /// <summary>The times of its rows, if it lists them.</summary>
    public IReadOnlyList<double>? OutputTimes { get; internal init; }

    /// <summary>Its <c>max_step</c>, if it gives one.</summary>
    public double? MaxStep { get; internal init; }

    /// <summary>The ports of the <c>INPORT</c>.</summary>
    public IReadOnlyList<NamedTerms> Inputs { get; internal init; } = [];

    /// <summary>The ports of the <c>OUTPORT</c>, or failing that the results.</summary>
    public IReadOnlyList<NamedTerms> Outputs { get; internal init; } = [];

    /// <summary>The params that are free to change.</summary>
    public IReadOnlyList<NamedTerms> Parameters { get; internal init; } = [];

    /// <summary>The names of the params that shaped the diagram, and so are constants here.</summary>
    public IReadOnlyList<string> FixedParameters { get; internal init; } = [];

    /// <summary>Each continuous state, with its rate of change.</summary>
    public IReadOnlyList<Equation> Derivatives { get; internal init; } = [];

    /// <summary>The first value of each continuous, sampled and held state. These depend on params alone.</summary>
    public IReadOnlyList<Equation> InitialValues { get; internal init; } = [];

    /// <summary>New values that held states take once the start, and then the end of each step, has been recorded.</summary>
    public IReadOnlyList<Equation> AfterStep { get; internal init; } = [];

    /// <summary>New values that held states take as each instant after the start begins, before anything has changed.</summary>
    public IReadOnlyList<Equation> BeforeInstant { get; internal init; } = [];

    /// <summary>The clocks, and the other instants that are known beforehand.</summary>
    public IReadOnlyList<TimerEquations> Timers { get; internal init; } = [];

    /// <summary>The latches, upstream ones first.</summary>
    public IReadOnlyList<LatchEquations> Latches { get; internal init; } = [];

    /// <summary>The comparisons and roundings that are frozen between instants, upstream ones first.</summary>
    public IReadOnlyList<SwitchEquations> Switches { get; internal init; } = [];

    /// <summary>The fixed delays, one for each number of a delayed signal.</summary>
    public IReadOnlyList<FixedDelay> Delays { get; internal init; } = [];

    /// <summary>The events.</summary>
    public IReadOnlyList<HandlerEquations> Handlers { get; internal init; } = [];

    /// <summary>What must hold at the start and after each step.</summary>
    public IReadOnlyList<RequiredCondition> Requirements { get; internal init; } = [];

    /// <summary>The error to throw for blocks that cannot be exported. It names the file, line and block of each.</summary>
    public abstract ModelException CannotExport(IEnumerable<(BlockOrigin? Block, string Reason)> problems);

    /// <summary>
    /// Runs the experiment in the simulator with <c>rk4</c>, to check an export against. Each row holds the time, the inputs and
    /// the outputs. Inputs are read at the start and after each whole step, and held; there is then a row at each reading.
    /// </summary>
    /// <param name="maxStep">The step.</param>
    /// <param name="inputAt">
    /// The value of an input at a time, by its position among <see cref="Inputs"/>' numbers, where the model does not feed it.
    /// A subsystem's inputs are those that it gets in the whole model.
    /// </param>
    public abstract IReadOnlyList<double[]> Simulate(double maxStep, Func<int, double, double> inputAt);
}
