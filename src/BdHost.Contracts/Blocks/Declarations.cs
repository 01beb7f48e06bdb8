namespace BdHost;

/// <summary>How a block takes part in the hierarchy of diagrams.</summary>
internal enum BlockRole
{
    Plain,
    Subsystem,
    Inport,
    Outport,
}

internal readonly record struct OutputDeclaration(string? Name, Func<Signal>? Equation);

/// <summary>Anything besides ports that a block declares; states are <see cref="State"/>s.</summary>
internal abstract record Declaration;

internal sealed record StateDeclaration(State State) : Declaration;

internal sealed record LatchDeclaration(Clock Clock, Signal Held, Signal Source) : Declaration;

/// <summary>If the delay varies, its fixed value is the longest.</summary>
internal sealed record DelayDeclaration(
    Signal Delayed, Func<Signal> Source, Expr Delay, Signal Initial, Func<Expr>? Varying = null) : Declaration;

/// <summary>Instants at which the solver must stop, and the variable that counts those that have passed.</summary>
internal abstract record ScheduleDeclaration(Variable Passed) : Declaration;

internal sealed record ListedInstants(Variable Passed, Expr[] Times) : ScheduleDeclaration(Passed);

internal sealed record PeriodicInstants(Variable Passed, Expr Period, Expr Offset) : ScheduleDeclaration(Passed);

internal sealed record CrossingDeclaration(Func<Signal> Function, Crossing Direction, Action<EventUpdate> Handler) : Declaration;

internal sealed record ConditionDeclaration(Func<Expr> Condition, Action<EventUpdate> Handler) : Declaration;

internal sealed record RequirementDeclaration(Func<Expr> Condition, string Message) : Declaration;

internal sealed record WatchDeclaration(Input Input, WatchLevel Level) : Declaration;

internal sealed record DisplayDeclaration(Func<Signal> Source, Func<Recording, Figure> Draw) : Declaration;

internal sealed record PrintDeclaration(Func<Signal> Source, Func<double, Signal, string?> Format) : Declaration;

/// <summary>How strongly a block asks for a signal to be in the results. The first level that anything asks at is used.</summary>
public enum WatchLevel
{
    /// <summary>Beside whatever the model watches.</summary>
    Always,

    /// <summary>If the model watches nothing itself.</summary>
    Preferred,

    /// <summary>If nothing else is asked for, as the inputs of scopes are.</summary>
    Fallback,
}
