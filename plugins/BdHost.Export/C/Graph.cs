namespace BdHost.Export;

/// <summary>Questions about the terms of a model.</summary>
internal static class Graph
{
    public static bool IsVariable(this Term term) =>
        term.Kind is TermKind.Time or TermKind.Parameter or TermKind.Input or TermKind.State or TermKind.Held or TermKind.Delayed;

    /// <summary>Whether it gives a whole matrix, which <see cref="TermKind.Element"/>s pick from.</summary>
    public static bool IsMatrix(this Term term) => term.Kind is TermKind.MatrixProduct or TermKind.Solve
        or TermKind.Determinant or TermKind.PseudoInverse or TermKind.SingularValues;

    public static IEnumerable<Term> Values(this IEnumerable<Equation> equations) => equations.Select(equation => equation.Value);

    public static IEnumerable<Term> Elements(this IEnumerable<NamedTerms> signals) =>
        signals.SelectMany(signal => signal.Elements);

    /// <summary>The handlers that zero crossings fire, each with its number, and once for each of its functions.</summary>
    public static IEnumerable<(int Handler, Term Function)> Crossings(this ModelEquations model) => model.Handlers.Index()
        .Where(entry => entry.Item.Direction is not null)
        .SelectMany(entry => entry.Item.Triggers.Select(function => (entry.Index, function)));

    /// <summary>The functions whose signs mark events, with their blocks: the crossings, and then the switches' guards.</summary>
    public static IEnumerable<(BlockOrigin? Block, Term Function)> Guards(this ModelEquations model) =>
    [
        .. model.Crossings().Select(crossing => (model.Handlers[crossing.Handler].Block, crossing.Function)),
        .. model.Switches.SelectMany(one => one.Guards.Select(guard => (one.Variable.Block, guard))),
    ];

    /// <summary>All that is computed again and again during a run.</summary>
    public static IEnumerable<Term> RunningTerms(this ModelEquations model) =>
    [
        .. model.Derivatives.Values(),
        .. model.Outputs.Elements(),
        .. model.AfterStep.Values(),
        .. model.BeforeInstant.Values(),
        .. model.Timers.SelectMany(timer => timer.Ticks.Values()),
        .. model.Latches.SelectMany(latch => latch.Readings.Values()),
        .. model.Switches.SelectMany(one => one.Guards.Append(one.Value)),
        .. model.Handlers.SelectMany(handler => handler.Triggers.Concat(handler.Updates.Values())),
        .. model.Delays.Select(delay => delay.Source),
        .. model.Requirements.Select(requirement => requirement.Condition),
    ];

    public static IReadOnlyList<Term> AllTerms(this ModelEquations model) => Term.InOrder(
    [
        .. model.RunningTerms(),
        .. model.InitialValues.Values(),
        .. model.Timers.SelectMany(timer => timer.Times),
        .. model.Delays.SelectMany(delay => new[] { delay.Duration, delay.Initial }),
    ]);

    /// <summary>The value of a time with the params' defaults; NaN if that takes more than plain arithmetic.</summary>
    public static double DefaultOf(Term time)
    {
        Dictionary<Term, double> values = [];
        foreach (Term term in Term.InOrder([time]))
        {
            double At(int operand) => values[term.Operands[operand]];
            values[term] = term.Kind switch
            {
                TermKind.Constant or TermKind.Parameter => term.Value,
                TermKind.Add => At(0) + At(1),
                TermKind.Subtract => At(0) - At(1),
                TermKind.Multiply => At(0) * At(1),
                TermKind.Divide => At(0) / At(1),
                _ => double.NaN,
            };
        }

        return values[time];
    }
}
