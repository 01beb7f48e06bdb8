namespace BdHost.Kernel;

/// <summary>
/// Makes the states and outputs of a subsystem hold while it is disabled. It only rewrites what the inner blocks have declared,
/// so the rest of the compiler and the time loop know nothing of it.
/// </summary>
internal sealed class EnabledSubsystems(Tracer tracer)
{
    private readonly Dictionary<FlatBlock, Expr> _isEnabled = [];
    private readonly Dictionary<FlatBlock, Expr> _hasStarted = [];

    /// <summary>An output of a subsystem, from what its inner diagram gives.</summary>
    public Signal Output(FlatBlock subsystem, Signal inner) =>
        HasEnableInput(subsystem) && !HoldsByItself(subsystem, inner) ? HoldWhileDisabled(subsystem, inner) : inner;

    /// <summary>Rewrites the declarations of every block that can be disabled. All outputs must have been traced.</summary>
    public void GateStates()
    {
        foreach (TracedBlock block in tracer.Blocks)
        {
            // What a subsystem itself declares is the bookkeeping of this class, which must go on.
            if (block.Flat.Placed.Role == BlockRole.Plain && block.Builder is { } builder
                && EnclosingSubsystem(block.Flat) is { } subsystem)
            {
                // Equations may declare more as they run, so they are run here and the list is read afresh.
                for (int i = 0; i < builder.Declarations.Count; i++)
                {
                    tracer.Try(block.Flat, () => builder.Replace(i, Gated(subsystem, builder, builder.Declarations[i])));
                }
            }
        }
    }

    private static bool IsInside(FlatBlock block, FlatBlock subsystem) =>
        block.Instance.Owner is { } owner && (owner == subsystem || IsInside(owner, subsystem));

    /// <summary>A value of the wrong size is passed on as it is, to be reported where all such faults are.</summary>
    private static Signal Choose(Expr condition, Signal whenTrue, Signal whenFalse) => whenTrue.Count != whenFalse.Count
        ? whenTrue
        : whenTrue.WithElements(Signal.Vector(whenTrue.Count, i => Expr.Select(condition, whenTrue[i], whenFalse[i])).Elements);

    private static Signal ZerosLike(Signal value) => value.WithElements(new Expr[value.Count]);

    private bool HasEnableInput(FlatBlock block) => tracer[block].Builder?.IsEnabled is not null;

    /// <summary>The nearest subsystem around a block that can be disabled.</summary>
    private FlatBlock? EnclosingSubsystem(FlatBlock block) =>
        block.Instance.Owner is { } owner && !HasEnableInput(owner) ? EnclosingSubsystem(owner) : block.Instance.Owner;

    private Expr IsEnabled(FlatBlock subsystem)
    {
        if (!_isEnabled.TryGetValue(subsystem, out Expr isEnabled))
        {
            Expr own = tracer.MarkOwner(subsystem, [Expr.Locate(tracer[subsystem].Builder!.IsEnabled!())])[0];
            isEnabled = EnclosingSubsystem(subsystem) is { } outer ? IsEnabled(outer) & own : own;
            _isEnabled[subsystem] = isEnabled;
        }

        return isEnabled;
    }

    /// <summary>
    /// Whether a subsystem's outputs follow its inner diagram: while it is enabled, and at the start, when there is no earlier
    /// value to hold.
    /// </summary>
    private Expr FollowsInnerDiagram(FlatBlock subsystem)
    {
        Expr isEnabled = IsEnabled(subsystem);
        if (!_hasStarted.TryGetValue(subsystem, out Expr hasStarted))
        {
            HeldState started = tracer[subsystem].Builder!.HeldState("started", 0);
            started.AfterEachStep(() => 1);
            hasStarted = started.Value.Scalar;
            _hasStarted[subsystem] = hasStarted;
        }

        return isEnabled | !hasStarted;
    }

    private Signal HoldWhileDisabled(FlatBlock subsystem, Signal value)
    {
        Expr follows = FollowsInnerDiagram(subsystem);
        HeldState last = tracer[subsystem].Builder!.HeldState("held", ZerosLike(value));
        Signal held = Choose(follows, value, last.Value);
        last.AfterEachStep(() => Choose(_hasStarted[subsystem], last.Value, value));
        last.BeforeEachInstant(() => held);
        return held;
    }

    /// <summary>
    /// Whether a signal depends only on the subsystem's own states, and so holds when they do. It then needs no feedthrough from
    /// the enabling input, and that input can be computed from it without an algebraic loop, as in conditional integration.
    /// </summary>
    private bool HoldsByItself(FlatBlock subsystem, Signal value)
    {
        HashSet<Node?> own =
        [
            .. tracer.Blocks.Where(block => IsInside(block.Flat, subsystem))
                .SelectMany(block => block.Builder?.Declarations.OfType<StateDeclaration>() ?? [])
                .SelectMany(declaration => declaration.State.Value.Elements.ToArray().Select(element => element.Node)),
        ];
        bool Holds(Node node) => node is Variable and not ParameterVariable
            ? own.Contains(node)
            : node.Op != Op.TimeDerivative && node.Payload is not OpaqueFunction { IsPure: false };
        return GraphWalk.Collect(value.Elements.ToArray(), node => node.Dependence != Dependence.None).TrueForAll(Holds);
    }

    private Declaration Gated(FlatBlock subsystem, BlockBuilder block, Declaration declaration)
    {
        switch (declaration)
        {
            case StateDeclaration { State: var state }:
                Gate(subsystem, state);
                return declaration;
            case LatchDeclaration latch:
                // A latch cannot read itself, so a state on its clock takes its value just before it is replaced.
                SampledState kept = tracer[subsystem].Builder!.SampledState("latched", ZerosLike(latch.Held), latch.Clock);
                kept.Next(() => latch.Held);
                return latch with { Source = Choose(FollowsInnerDiagram(subsystem), latch.Source, kept.Value) };
            case CrossingDeclaration crossing:
                Signal function = HoldWhileDisabled(subsystem, crossing.Function().RequireArray());
                return crossing with { Function = () => function };
            case ConditionDeclaration condition:
                Expr isDue = IsEnabled(subsystem) & condition.Condition();
                return condition with { Condition = () => isDue };
            case RequirementDeclaration required:
                Expr holds = required.Condition() | !IsEnabled(subsystem);
                return required with { Condition = () => holds };
            case DelayDeclaration:
                block.Warn($"it goes on recording its input while '{subsystem.Name}' is disabled, as a delay cannot be paused");
                return declaration;
            case ResourceDeclaration:
                throw new ModelException(
                    $"it keeps its own state, which cannot be held, so it cannot be inside '{subsystem.Name}'");
            default:
                return declaration;
        }
    }

    private void Gate(FlatBlock subsystem, State state)
    {
        if (state.Equation?.Invoke().Resolved is { } value)
        {
            Signal gated = Choose(IsEnabled(subsystem), value, state is ContinuousState ? ZerosLike(value) : state.Value);
            state.Equation = () => gated;
        }

        if (state is HeldState { BeforeInstant: { } before } held)
        {
            Signal gated = Choose(IsEnabled(subsystem), before().Resolved, state.Value);
            held.BeforeEachInstant(() => gated);
        }
    }
}
