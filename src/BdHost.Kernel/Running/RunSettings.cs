using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>An experiment with its defaults filled in, and checked.</summary>
internal sealed class RunSettings
{
    public const double DefaultEndTime = 5;
    public const double DefaultRelativeTolerance = 1e-6;
    public const double DefaultAbsoluteTolerance = 1e-9;
    public const double MaxRows = 1e9;

    // Unless max_step is given, a run is cut into at least this many steps.
    private const int DefaultFixedSteps = 1000;
    private const int DefaultAdaptiveSteps = 100;

    /// <summary>Times this close, as a share of their size, differ by rounding alone: sixteen units in the last place.</summary>
    private const double RoundingShare = 3.6e-15;

    // In a short run at a late time, such as a Unix time, that would be too coarse. So rounding is capped at a share of the
    // run's length, though never below about two units in the last place.
    private const double MaxRoundingOfRun = 1e-9;
    private const double MinRoundingShare = 2.8e-16;

    /// <summary>A crossing or a row may be taken this many roundings from an instant to be at that instant.</summary>
    private const double RoundingsInWindow = 16;

    private const double MinBoundShare = 1e-11;

    private readonly double _maxRounding;

    public RunSettings(Experiment experiment, Catalog catalog)
    {
        OutputTimes = experiment.OutputTimes;
        OutputInterval = OutputTimes is null ? experiment.OutputInterval : null;
        Start = experiment.StartTime ?? 0;
        End = experiment.EndTime ?? (OutputTimes is [.., double last] ? last : DefaultEndTime);
        Require(double.IsFinite(Start) && double.IsFinite(End), "t0 and T must be finite");
        Require(End >= Start, $"the end time T = {Faults.Show(End)} is before the start, {Faults.Show(Start)}");
        Require(OutputInterval is null or (> 0 and < double.PositiveInfinity), "dt must be above zero, and finite");
        Require(!((End - Start) / OutputInterval > MaxRows), $"T and dt ask for more rows than the limit of {MaxRows:0}");
        Require(OutputTimes is null || OutputTimes.Prepend(Start).Zip(OutputTimes).All(pair => pair.First <= pair.Second),
            "times must ascend, and none may be before the start");

        Solver = catalog.RequireSolver(experiment.Solver ?? "auto");
        Span = End > Start ? End - Start : 1;
        ScalesToStates = experiment.AbsoluteTolerance is null;
        _maxRounding = Math.Max(MaxRoundingOfRun * Span, MinRoundingShare * Math.Max(Math.Abs(Start), Math.Abs(End)));
        _maxRounding = Start == 0 ? double.PositiveInfinity : _maxRounding;
        ShortestBound = Math.Max(Shortest, MinBoundShare * Span);
        double maxStep = experiment.MaxStep ?? Span / (Solver.IsFixedStep ? DefaultFixedSteps : DefaultAdaptiveSteps);
        Options = new SolverOptions(
            experiment.RelativeTolerance ?? DefaultRelativeTolerance,
            experiment.AbsoluteTolerance ?? DefaultAbsoluteTolerance,
            experiment.MaxStep is double.PositiveInfinity ? Span : maxStep);
        Require(Options.RelativeTolerance is >= 0 and < 1, "rtol must be from 0 to below 1");
        Require(Options.AbsoluteTolerance is >= 0 and < double.PositiveInfinity, "atol must be finite and not negative");
        Require(Options.RelativeTolerance + Options.AbsoluteTolerance > 0, "rtol and atol cannot both be zero");
        Require(Options.MaxStep > Shortest,
            $"max_step must be above {Faults.Show(Shortest)}, the least that time can resolve in this run");
        SignalTolerance = new SignalTolerance(Options, ScalesToStates);
    }

    public double Start { get; }

    public double End { get; }

    /// <summary>The length of the run, or one if it has none.</summary>
    public double Span { get; }

    /// <summary>Whether no absolute tolerance was given, so that each state and signal is judged in its own units.</summary>
    public bool ScalesToStates { get; }

    public double? OutputInterval { get; }

    public IReadOnlyList<double>? OutputTimes { get; }

    public SolverType Solver { get; }

    public SolverOptions Options { get; }

    public SignalTolerance SignalTolerance { get; }

    /// <summary>A period or step must be longer than this for the run to get anywhere.</summary>
    public double Shortest => 4 * Rounding(End);

    /// <summary>A known frequency never limits the step to less than this, or the run would take for ever.</summary>
    public double ShortestBound { get; }

    /// <summary>How far a time can be from this one and still be the same instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rounding(double time) =>
        Scalars.Min(RoundingShare * Scalars.Max(Math.Abs(time), Math.Abs(Start)), _maxRounding);

    /// <summary>
    /// Of two times that differ by rounding alone the end wins, so that a run ends exactly where it was asked to.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Earlier(double instant, double end) => instant < end - Rounding(end) ? instant : end;

    /// <summary>How far from an instant a time that was computed from the states can be, and still belong to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Window(double time) => Scalars.Min(RoundingsInWindow * Rounding(time), _maxRounding);

    /// <summary>A step that ends before this is plainly short of an instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WellBefore(double instant) => instant - 2 * Window(instant);

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ModelException(message);
        }
    }
}
