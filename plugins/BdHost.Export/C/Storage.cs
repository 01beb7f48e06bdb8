namespace BdHost.Export;

/// <summary>Where the C keeps each variable of a model, and what it calls it.</summary>
internal sealed class Storage
{
    private readonly Identifiers _slotNames = new();
    private readonly Dictionary<Term, string> _slots = [];
    private readonly Dictionary<Term, string> _places = [];
    private readonly Dictionary<Term, int> _derived = [];

    public Storage(ModelEquations model)
    {
        Inputs = new StructMembers(model.Inputs);
        Outputs = new StructMembers(model.Outputs);
        Parameters = new StructMembers(model.Parameters);
        foreach ((Term input, string member) in model.Inputs.Elements().Zip(Inputs.Paths))
        {
            _places[input] = $"s->inputs.{member}";
        }

        foreach ((Term parameter, string member) in model.Parameters.Elements().Zip(Parameters.Paths))
        {
            _places[parameter] = $"s->params.{member}";
        }

        States = [.. model.Derivatives.Select(equation => equation.Variable)];
        Term[] sampled =
        [
            .. model.Timers.SelectMany(timer => timer.Ticks).Concat(model.Latches.SelectMany(latch => latch.Readings))
                .Select(equation => equation.Variable),
        ];
        Term[] others =
        [
            .. model.Switches.Select(one => one.Variable).Concat(model.Timers.Select(timer => timer.Count).OfType<Term>())
                .Concat(model.InitialValues.Select(equation => equation.Variable)).Except(States).Except(sampled),
        ];
        Held = [.. others, .. sampled];
        FirstSampled = others.Length;
        foreach (Term variable in States.Concat(Held))
        {
            bool isState = variable.Kind == TermKind.State;
            _slots[variable] = _slotNames.Add($"{(isState ? "X" : "H")}_{variable.Name}");
            _places[variable] = $"{(isState ? "at->x" : "s->held")}[{_slots[variable]}]";
        }

        foreach ((int number, FixedDelay delay) in model.Delays.Index())
        {
            _places[delay.Variable] = $"delayed(&s->delays[{number}], at->t)";
        }

        FindDerived(model);
    }

    public StructMembers Inputs { get; }

    public StructMembers Outputs { get; }

    public StructMembers Parameters { get; }

    public IReadOnlyList<Term> States { get; }

    /// <summary>The variables that change only at instants. Those that clocks assign come last.</summary>
    public IReadOnlyList<Term> Held { get; }

    public int FirstSampled { get; }

    /// <summary>What is worked out from the params alone, whenever they change.</summary>
    public List<Term> Derived { get; } = [];

    /// <summary>Where in <see cref="Derived"/> the times of a timer start, if any of them depends on a param.</summary>
    public Dictionary<TimerEquations, int> TunableTimes { get; } = [];

    /// <summary>The constant that indexes a state or a held variable.</summary>
    public string SlotOf(Term variable) => _slots[variable];

    public string PlaceOf(Term variable) => variable.Kind == TermKind.Time ? "at->t" : _places[variable];

    /// <summary>Null unless a term is among <see cref="Derived"/>.</summary>
    public string? DerivedPlaceOf(Term term) => _derived.TryGetValue(term, out int slot) ? $"s->derived[{slot}]" : null;

    private void FindDerived(ModelEquations model)
    {
        foreach (TimerEquations timer in model.Timers.Where(timer => timer.Times.Any(time => time.Kind != TermKind.Constant)))
        {
            TunableTimes[timer] = Derived.Count;
            Derived.AddRange(timer.Times);
        }

        Term[] results = [.. model.RunningTerms()];
        HashSet<Term> moving = [];
        List<Term> read = [];
        foreach (Term term in Term.InOrder(results))
        {
            if ((term.IsVariable() && term.Kind != TermKind.Parameter) || term.Operands.Any(moving.Contains))
            {
                moving.Add(term);
                read.AddRange(term.Operands);
            }
        }

        foreach (Term term in read.Concat(results).Where(term => term.Operands.Count > 0 && !moving.Contains(term)).Distinct())
        {
            _derived[term] = Derived.Count;
            Derived.Add(term);
        }
    }
}
