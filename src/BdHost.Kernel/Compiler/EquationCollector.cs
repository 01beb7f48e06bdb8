namespace BdHost.Kernel;

/// <summary>Traces what blocks declare besides their outputs, and checks that it fits.</summary>
internal sealed class EquationCollector
{
    private readonly Tracer _tracer;
    private readonly Equations _equations = new();
    private readonly Dictionary<State, StateElement[]> _elements = [];
    private readonly Dictionary<(Node?, double, Node?, double), ClockEquations> _clocks = [];
    private readonly List<Expr> _derivatives = [];
    private readonly List<Assignment> _initial = [];
    private readonly List<Assignment> _afterStep = [];
    private readonly List<Assignment> _beforeInstant = [];

    private EquationCollector(Tracer tracer) => _tracer = tracer;

    public static Equations Collect(Tracer tracer)
    {
        var collector = new EquationCollector(tracer);
        TracedBlock[] declaring = [.. tracer.Blocks.Where(block => block.Builder is { Declarations.Count: > 0 })];

        // Events come last, as they may assign to any block's states.
        collector.Visit(declaring, declaration => declaration is not (CrossingDeclaration or ConditionDeclaration));
        collector.Visit(declaring, declaration => declaration is CrossingDeclaration or ConditionDeclaration);
        collector._equations.Derivatives = [.. collector._derivatives];
        collector._equations.Initial = Assignment.Join(collector._initial);
        collector._equations.AfterStep = Assignment.Join(collector._afterStep);
        collector._equations.BeforeInstant = Assignment.Join(collector._beforeInstant);
        return collector._equations;
    }

    /// <summary>The elements of a value that is to stand for <paramref name="target"/>.</summary>
    private static ReadOnlySpan<Expr> RequireShape(Signal target, Signal value, string role)
    {
        static bool IsLine(Shape shape) => shape.Rows == 1 || shape.Columns == 1;
        bool fits = target.IsLike(value)
            || (value.IsArray && value.Shape == target.Shape && target is not DictionarySignal)
            || (value.IsArray && target.IsArray && value.Count == target.Count && IsLine(value.Shape) && IsLine(target.Shape));
        return fits ? value.Elements : throw new ModelException(
            $"the shapes do not match: its initial value is {target.Describe()}, but {role} is {value.Describe()}");
    }

    private void Visit(TracedBlock[] blocks, Func<Declaration, bool> include)
    {
        foreach (TracedBlock block in blocks)
        {
            // Equations may declare more as they run, so the list is read afresh.
            for (int i = 0; i < block.Builder!.Declarations.Count; i++)
            {
                Declaration declaration = block.Builder.Declarations[i];
                if (include(declaration))
                {
                    _tracer.Try(block.Flat, () => Add(block, declaration));
                }
            }
        }
    }

    private void Add(TracedBlock traced, Declaration declaration)
    {
        FlatBlock block = traced.Flat;
        switch (declaration)
        {
            case StateDeclaration { State: var state }:
                AddState(traced, state);
                break;
            case LatchDeclaration latch:
                ClockOf(latch.Clock, block).Latches.Add(
                    new Assignment(
                        ElementsOf(block, latch.Held, isOnly: false), _tracer.MarkOwner(block, latch.Source.Elements)));
                break;
            case ListedInstants listed:
                AddSchedule(new ScheduleEquations(block, listed.Passed, [.. listed.Times], IsPeriodic: false));
                break;
            case PeriodicInstants periodic:
                AddSchedule(new ScheduleEquations(block, periodic.Passed, [periodic.Period, periodic.Offset], IsPeriodic: true));
                break;
            case DelayDeclaration delay:
                AddDelay(block, delay);
                break;
            case CrossingDeclaration crossing:
                AddEvent(traced, crossing.Function().RequireArray(), crossing.Direction, crossing.Handler);
                break;
            case ConditionDeclaration condition:
                AddEvent(traced, Expr.Locate(condition.Condition()), null, condition.Handler);
                break;
            case RequirementDeclaration required when required.Condition() is var holds && !holds.Is(1):
                _equations.Requirements.Add(new Requirement(block, _tracer.MarkOwner(block, [holds]), required.Message));
                break;
            case ResourceDeclaration resource:
                _equations.Resources.Add(ResourceEquations.Trace(_tracer, block, resource));
                break;
            case WatchDeclaration watch when block.Sources[watch.Input.Index] is { } source:
                _equations.WatchedByBlocks.Add(new BlockWatch(source, watch.Level));
                break;
            case DisplayDeclaration display:
                _equations.Displays.Add(new Display(ProbeOf(block, display.Source()), display.Draw));
                break;
            case PrintDeclaration print:
                _equations.Prints.Add(new Print(ProbeOf(block, print.Source()), print.Format));
                break;
        }
    }

    private void AddState(TracedBlock traced, State state)
    {
        FlatBlock block = traced.Flat;

        // A block's only state is named after the block. Held states are bookkeeping, and do not count against that.
        bool isOnly = traced.Builder!.Declarations.Count(other => other is StateDeclaration { State: var rival }
            && (rival is not HeldState || state is HeldState)) == 1;
        StateElement[] elements = _elements[state] = ElementsOf(block, state.Value, isOnly);
        _initial.Add(new Assignment(elements, _tracer.MarkOwner(block, state.Initial.Elements)));
        List<StateElement> ofItsKind = state is ContinuousState ? _equations.ContinuousStates : _equations.DiscreteStates;
        ofItsKind.AddRange(elements);
        if (state is HeldState { BeforeInstant: { } before })
        {
            _beforeInstant.Add(Assign(block, state, before()));
        }

        Signal? equation = state.Equation?.Invoke();
        switch (state)
        {
            case ContinuousState continuous when equation is not null:
                _derivatives.AddRange(_tracer.MarkOwner(block, RequireShape(state.Value, equation, "its rate of change")));
                AddRest(block, continuous);
                break;
            case SampledState sampled when equation is not null:
                ClockOf(sampled.Clock, block).Ticks.Add(Assign(block, state, equation));
                break;
            case HeldState when equation is not null:
                _afterStep.Add(Assign(block, state, equation));
                break;
            case not HeldState:
                throw new InvalidOperationException($"the state '{state.Name}' is given no equation");
        }
    }

    private void AddRest(FlatBlock block, ContinuousState state)
    {
        if (state.Rest is var (imbalance, min, max) && state.Value.Count > 0)
        {
            Expr[] Limit(Signal limit) => limit.Count == 1
                ? [.. Enumerable.Repeat(limit[0], state.Value.Count)]
                : [.. RequireShape(state.Value, limit, "a limit")];
            Expr[] values = _tracer.MarkOwner(block, RequireShape(state.Value, imbalance(), "its imbalance"));
            _equations.Rests.Add(new RestCondition(_elements[state], values, Limit(min), Limit(max)));
        }
    }

    private void AddSchedule(ScheduleEquations schedule)
    {
        if (Array.Exists(schedule.Timing, time => time.DependsOn(Dependence.Continuous | Dependence.Symbol)))
        {
            throw new ModelException("the times at which it switches must be known before the run");
        }

        _equations.Schedules.Add(schedule);
    }

    private void AddDelay(FlatBlock block, DelayDeclaration delay)
    {
        if (!delay.Delay.IsKnown || !delay.Initial.IsKnown)
        {
            throw new ModelException("a delay and its initial value must be known before the run");
        }

        Expr[] source = _tracer.MarkOwner(block, RequireShape(delay.Initial, delay.Source(), "its input"));
        Expr[] varying = delay.Varying is null ? [] : _tracer.MarkOwner(block, [delay.Varying()]);
        _equations.Delays.Add(
            new DelayEquations(block, [.. delay.Delayed.Elements], source, [.. delay.Initial.Elements], [delay.Delay], varying));
    }

    private void AddEvent(TracedBlock traced, Signal triggers, Crossing? direction, Action<EventUpdate> handler)
    {
        var update = new EventUpdate(traced);
        handler(update);
        List<Assignment> parts = [];
        foreach ((State state, Signal value) in update.Assignments)
        {
            bool fills = value.IsArray && value.Shape.Rank == 0 && state.Value.IsArray;
            parts.Add(Assign(traced.Flat, state, fills ? value.BroadcastTo(state.Value.Shape) : value));
        }

        Expr[] claimed = _tracer.MarkOwner(traced.Flat, triggers.Elements);
        _equations.Events.Add(new EventEquations(traced.Flat, claimed, direction, Assignment.Join(parts), update.Stops));
    }

    /// <summary>Leaves out the elements that keep their value.</summary>
    private Assignment Assign(FlatBlock block, State state, Signal value)
    {
        StateElement[] targets = _elements.GetValueOrDefault(state) ?? throw new InvalidOperationException(
            $"the state '{state.Name}' must be declared before the event that changes it is traced");
        Expr[] values = _tracer.MarkOwner(block, RequireShape(state.Value, value, "its next value"));
        int[] changing = [.. Enumerable.Range(0, values.Length).Where(i => values[i].Node != targets[i].Variable)];
        return new Assignment(Array.ConvertAll(changing, i => targets[i]), Array.ConvertAll(changing, i => values[i]));
    }

    private ClockEquations ClockOf(Clock clock, FlatBlock block)
    {
        var key = (clock.Period.Node, clock.Period.Constant, clock.Offset.Node, clock.Offset.Constant);
        if (!_clocks.TryGetValue(key, out ClockEquations? found))
        {
            found = new ClockEquations([clock.Period, clock.Offset], block);
            _clocks[key] = found;
            _equations.Clocks.Add(found);
        }

        return found;
    }

    private Probe ProbeOf(FlatBlock block, Signal signal) =>
        new(block.Name, block, signal.Resolved, _tracer.MarkOwner(block, signal.Elements));

    private static StateElement[] ElementsOf(FlatBlock block, Signal variables, bool isOnly)
    {
        var elements = new StateElement[variables.Count];
        for (int i = 0; i < elements.Length; i++)
        {
            elements[i] = new StateElement((Variable)variables[i].Node!, block, variables.Shape, i, isOnly);
        }

        return elements;
    }
}
