namespace BdHost.Kernel;

/// <summary>An experiment with its defaults filled in, and checked.</summary>
internal sealed class RunSettings
{
    public const double DefaultEndTime = 5;
    public const double DefaultRelativeTolerance = 1e-6;
    public const double DefaultAbsoluteTolerance = 1e-9;
    public const double MostRows = 1e9;

    /// <summary>Times this close, as a share of their size, differ by rounding alone: sixteen units in the last place.</summary>
    private const double RoundingShare = 3.6e-15;

    public RunSettings(Experiment experiment, Catalog catalog)
    {
        OutputTimes = experiment.OutputTimes;
        OutputInterval = OutputTimes is null ? experiment.OutputInterval : null;
        Start = experiment.StartTime ?? 0;
        End = experiment.EndTime ?? (OutputTimes is [.., double last] ? last : DefaultEndTime);
        Require(double.IsFinite(Start) && double.IsFinite(End), "t0 and T must be finite");
        Require(End >= Start, $"the end time T = {Faults.Show(End)} is before the start, {Faults.Show(Start)}");
        Require(OutputInterval is null or (> 0 and < double.PositiveInfinity), "dt must be above zero, and finite");
        Require(!((End - Start) / OutputInterval > MostRows), $"T and dt ask for more rows than the limit of {MostRows:0}");
        Require(OutputTimes is null || OutputTimes.Prepend(Start).Zip(OutputTimes).All(pair => pair.First <= pair.Second),
            "times must ascend, and none may be before the start");

        Solver = catalog.RequireSolver(experiment.Solver ?? "auto");
        double span = End > Start ? End - Start : 1;
        Options = new SolverOptions(
            experiment.RelativeTolerance ?? DefaultRelativeTolerance,
            experiment.AbsoluteTolerance ?? DefaultAbsoluteTolerance,
            experiment.MaxStep is double.PositiveInfinity
                ? span
                : experiment.MaxStep ?? span / (Solver.IsFixedStep ? 1000 : 100));
        Require(Options.RelativeTolerance is >= 0 and < 1, "rtol must be from 0 to below 1");
        Require(Options.AbsoluteTolerance is >= 0 and < double.PositiveInfinity, "atol must be finite and not negative");
        Require(Options.RelativeTolerance + Options.AbsoluteTolerance > 0, "rtol and atol cannot both be zero");
        Require(Options.MaxStep > Shortest,
            $"max_step must be above {Faults.Show(Shortest)}, the least that time can resolve in this run");
    }

    public double Start { get; }

    public double End { get; }

    public double? OutputInterval { get; }

    public IReadOnlyList<double>? OutputTimes { get; }

    public SolverType Solver { get; }

    public SolverOptions Options { get; }

    /// <summary>A period or step must be longer than this for the run to get anywhere.</summary>
    public double Shortest => 4 * Rounding(End);

    /// <summary>How far a time can be from this one and still be the same instant.</summary>
    public double Rounding(double time) => RoundingShare * double.MaxNative(Math.Abs(time), Math.Abs(Start));

    /// <summary>The error allowed in a sampled signal of some size, which is never less than rounding makes.</summary>
    public double Tolerance(double size) =>
        Options.AbsoluteTolerance + Math.Max(Options.RelativeTolerance, 1e-13) * Math.Abs(size);

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ModelException(message);
        }
    }
}
