namespace BdHost.Blocks.Core;

/// <summary>A linear system, whose equations serve in continuous and in sampled time alike.</summary>
internal abstract class LinearModel(int states, int inputs)
{
    /// <summary>Whether the output depends on the input. It is a constant unless a param decides it.</summary>
    protected abstract Expr HasFeedthrough { get; }

    /// <summary>Declares the ports, the state and the equations; on a clock if there is one.</summary>
    public void Declare(BlockBuilder block, Signal? x0, Clock? clock, bool verbose = false)
    {
        Input port = block.Input();
        Signal Now() => inputs == 1 ? Signal.Vector(port.Value.Scalar) : port.Value.RequireVector(inputs, "the input");
        Expr direct = HasFeedthrough;
        Func<Signal> seen = direct.IsZero() ? () => Signal.Zeros(Shape.Vector(inputs))
            : clock is null ? Now
            : block.Latch(clock, Now);
        Signal initial = Initial(x0);
        Signal x = initial;
        if (states > 0 && clock is null)
        {
            ContinuousState state = block.State("x", initial);
            x = Flat(state.Value);
            state.Derivative(() => Advance(x, Now()).Reshape(initial.Shape));
        }
        else if (states > 0 && clock is not null)
        {
            // A D that a param makes zero must act as no D, where the input is read at the tick and not latched.
            SampledState state = block.SampledState("x", initial, clock);
            x = Flat(state.Value);
            state.Next(() => Advance(x, Signal.Select(direct, seen(), Now())).Reshape(initial.Shape));
            if (direct.IsZero())
            {
                block.WarnUnlessSampled(port, "its input is not sampled, and is read at the tick that ends each period, as in "
                    + "bdsim; so the output is one sample earlier than a textbook's. Put a ZOH on the same clock before it");
            }
        }

        block.Output(() => Output(x, seen()).Squeezed());
        if (verbose)
        {
            PrintMatrices(block);
        }
    }

    public (Signal A, Signal B, Signal C, Signal D) Matrices()
    {
        Signal x = Symbolic.SymbolsLike(Signal.Zeros(Shape.Vector(states)));
        Signal u = Symbolic.SymbolsLike(Signal.Zeros(Shape.Vector(inputs)));
        Signal next = Advance(x, u);
        Signal y = Output(x, u);
        return (Symbolic.Jacobian(next, x), Symbolic.Jacobian(next, u), Symbolic.Jacobian(y, x), Symbolic.Jacobian(y, u));
    }

    /// <summary>D, or as in bdsim null where it is zero.</summary>
    public Signal? FeedthroughMatrix() => HasFeedthrough.IsZero() ? null : Matrices().D;

    /// <summary>A x + B u, of two vectors.</summary>
    protected abstract Signal Advance(Signal x, Signal u);

    /// <summary>C x + D u, of two vectors.</summary>
    protected abstract Signal Output(Signal x, Signal u);

    private static Signal Flat(Signal signal) => signal.Reshape(Shape.Vector(signal.Count));

    private Signal Initial(Signal? x0) => x0?.RequireArray() switch
    {
        null => Signal.Zeros(Shape.Vector(states)).Squeezed(),
        { } given when given.Count == states => given,
        { Shape.Rank: 0 } each => each.BroadcastTo(Shape.Vector(states)),
        { } given => throw new ModelException($"x0 is {given.Describe()}, but the number of states is {states}"),
    };

    private void PrintMatrices(BlockBuilder block)
    {
        (Signal a, Signal b, Signal c, Signal d) = Matrices();
        HeldState printed = block.HeldState("printed", 0);
        printed.AfterEachStep(() => 1);
        string name = "";
        block.Print(
            () =>
            {
                name = block.Name;
                return new DictionarySignal([new("printed", printed.Value), new("A", a), new("B", b), new("C", c), new("D", d)]);
            },
            (_, value) => value is DictionarySignal items && items["printed"].Scalar.IsZero()
                ? $"{name}: {string.Join(", ", items.Keys.Skip(1).Select(key => $"{key} = {items[key]}"))}"
                : null);
    }
}
