using System.Xml;

namespace BdHost.Export;

/// <summary>What a variable of an FMU is. Value references follow this order, as <c>instance.c</c> expects.</summary>
internal enum Role
{
    Time,
    Input,
    Parameter,
    Output,
    State,
    Derivative,
    Indicator,
}

/// <summary>One number that an FMU shows.</summary>
/// <param name="Reference">Its value reference, which is also its place in the list.</param>
/// <param name="Name">Its name, which no other has.</param>
/// <param name="Role">What it is.</param>
/// <param name="Value">What it is in the model; null for the time and for an indicator.</param>
internal sealed record FmuVariable(int Reference, string Name, Role Role, Term? Value);

/// <summary>The variables of an FMU, and what each depends on.</summary>
internal sealed class FmuVariables
{
    private readonly Dictionary<Term, FmuVariable> _knowns = [];

    // What a variable follows at once, and what the events at the start may also give it.
    private readonly Dictionary<Term, Term> _follows = [];
    private readonly ILookup<Term, Term> _startsFrom;

    public FmuVariables(ModelEquations model, int indicators)
    {
        static IEnumerable<(Role, string, Term?)> Each(Role role, IEnumerable<NamedTerms> signals) =>
            signals.SelectMany(signal => signal.Columns.Zip(signal.Elements, (name, value) => (role, name, (Term?)value)));
        (Role Role, string Name, Term? Value)[] listed =
        [
            (Role.Time, "time", null),
            .. Each(Role.Input, model.Inputs),
            .. Each(Role.Parameter, model.Parameters),
            .. Each(Role.Output, model.Outputs),
            .. model.Derivatives.Select(state => (Role.State, $"state.{state.Variable.Name}", (Term?)state.Variable)),
            .. model.Derivatives.Select(state => (Role.Derivative, $"der(state.{state.Variable.Name})", (Term?)state.Value)),
            .. Enumerable.Range(0, indicators).Select(number => (Role.Indicator, $"indicator[{number}]", (Term?)null)),
        ];

        // Of two with one name an output keeps it, and then an input or a param.
        var all = new FmuVariable[listed.Length];
        HashSet<string> taken = [];
        foreach ((int reference, (Role role, string name, Term? value)) in
            listed.Index().OrderBy(entry => entry.Item.Role switch { Role.Output => 0, Role.Time => 2, _ => 1 }))
        {
            string plain = Printable(name);
            string unique = plain;
            for (int number = 1; !taken.Add(unique); number++)
            {
                unique = $"{plain}_{role.ToString().ToLowerInvariant()}{(number > 1 ? number : "")}";
            }

            all[reference] = new FmuVariable(reference, unique, role, value);
        }

        All = all;
        foreach (FmuVariable known in all.Where(variable => variable.Role is Role.Input or Role.Parameter or Role.State))
        {
            _knowns[known.Value!] = known;
        }

        foreach (Equation reading in model.Latches.SelectMany(latch => latch.Readings))
        {
            _follows[reading.Variable] = reading.Value;
        }

        foreach (SwitchEquations one in model.Switches)
        {
            _follows[one.Variable] = one.Value;
        }

        _startsFrom = model.Handlers
            .SelectMany(handler => handler.Updates.SelectMany(
                update => handler.Triggers.Append(update.Value).Select(source => (update.Variable, Source: source))))
            .Concat(model.InitialValues.Select(initial => (initial.Variable, Source: initial.Value)))
            .Concat(model.Delays.Select(delay => (delay.Variable, Source: delay.Initial)))
            .Concat(model.Timers.Where(timer => timer.Count is not null)
                .SelectMany(timer => timer.Times.Select(time => (Variable: timer.Count!, Source: time))))
            .ToLookup(pair => pair.Variable, pair => pair.Source);
    }

    public IReadOnlyList<FmuVariable> All { get; }

    /// <summary>Text that an XML attribute can hold, and keeps as it is: no control character, and no half of a pair.</summary>
    public static string Printable(string text) => text.Length == 0 ? "_" : string.Concat(text.EnumerateRunes().Select(
        letter => letter.Value < ' ' || (letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value)) ? "_" : letter.ToString()));

    public IEnumerable<FmuVariable> With(params Role[] roles) => All.Where(variable => roles.Contains(variable.Role));

    /// <summary>The inputs and the states that a variable follows at once, as the simulator counts feedthrough.</summary>
    public IEnumerable<FmuVariable> Dependencies(FmuVariable unknown) =>
        Reach(unknown, _ => []).Where(known => known.Role != Role.Parameter);

    /// <summary>The inputs and the params that its first value may depend on.</summary>
    public IEnumerable<FmuVariable> InitialDependencies(FmuVariable unknown) =>
        Reach(unknown, variable => _startsFrom[variable]).Where(known => known.Role != Role.State);

    private IEnumerable<FmuVariable> Reach(FmuVariable unknown, Func<Term, IEnumerable<Term>> otherSources)
    {
        HashSet<Term> seen = [];
        var pending = new Stack<Term>([unknown.Value!]);
        while (pending.TryPop(out Term? term))
        {
            if (seen.Add(term))
            {
                IEnumerable<Term> sources = _follows.TryGetValue(term, out Term? followed) ? [followed] : term.Operands;
                foreach (Term source in term.IsVariable() ? sources.Concat(otherSources(term)) : sources)
                {
                    pending.Push(source);
                }
            }
        }

        return seen.Where(_knowns.ContainsKey).Select(term => _knowns[term]).OrderBy(known => known.Reference);
    }
}
