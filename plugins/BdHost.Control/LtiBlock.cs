namespace BdHost.Control;

[Block("LTI", "A system from tf, ss or zpk, as a block.", Category = ControlPlugin.Category, Example = "LTI(tf(2, [1, 3, 2]))",
    Details = "Several inputs or outputs travel as one vector. A sampled system reads its input at the start and at each tick, "
        + "and gives the textbook's sequence: y[k] = C x[k] + D u[k], x[k+1] = A x[k] + B u[k]. Params stay free to change in "
        + "the matrices given to ss, and in a continuous transfer function of order 6 or less.")]
internal sealed class LtiBlock : Block
{
    [Parameter("G", "The system.")]
    public required object System { get; init; }

    [Parameter("clock", "When a sampled system ticks. Its period must be the system's, which is the default.")]
    public Clock? Clock { get; init; }

    [Parameter("x0", "The initial state of a system in state space. By default it is zero.")]
    public Signal? X0 { get; init; }

    protected override BlockLook DiagramLook => LookOf(LinearSystem.From(System));

    protected override void Define(BlockBuilder block)
    {
        LinearSystem system = LinearSystem.From(System);
        Equations equations = EquationsOf(system, block);
        Clock? clock = ClockOf(system);
        Input port = block.Input();
        Signal Now() =>
            system.Inputs == 1 ? Signal.Vector(port.Value.Scalar) : port.Value.RequireVector(system.Inputs, "the input");
        Func<Signal> input = clock is null ? Now : block.Latch(clock, Now);
        Signal x = Initial(system, equations.States);
        Signal Advance() => LinearAlgebra.Multiply(equations.A, x) + LinearAlgebra.Multiply(equations.B, input());
        if (x.Count > 0 && clock is null)
        {
            ContinuousState state = block.State("x", x);
            x = state.Value;
            state.Derivative(Advance);
        }
        else if (x.Count > 0 && clock is not null)
        {
            SampledState state = block.SampledState("x", x, clock);
            x = state.Value;
            state.Next(Advance);
        }

        bool hasFeedthrough = equations.D.Elements.ToArray().Any(gain => !gain.TryGetConstant(out double value) || value != 0);
        block.Output(() =>
        {
            Signal y = hasFeedthrough ? LinearAlgebra.Multiply(equations.D, input()) : Signal.Zeros(Shape.Vector(system.Outputs));
            y = x.Count > 0 ? y + LinearAlgebra.Multiply(equations.C, x) : y;
            return y.Count == 1 ? y[0] : y;
        });
    }

    private static BlockLook LookOf(LinearSystem system)
    {
        bool isSampled = system.Period is not null;
        return system.Form == SystemForm.Matrices
            ? new BlockLook { Text = isSampled ? "x^{+} = Ax + Bu" : "ẋ = Ax + Bu" }
            : BlockLook.TransferFunction(system.Numerator.Elements, system.Denominator.Elements, isSampled ? "z" : "s");
    }

    private static Equations EquationsOf(LinearSystem system, BlockBuilder block)
    {
        if (system.Coefficients is { HasParams: true, IsWellConditioned: true } ratio && system.Period is null
            && ratio.Realise() is { } tunable)
        {
            block.Check(!!ratio.Denominator[0], "a param makes the denominator's first coefficient zero; leave that term out");
            return tunable;
        }

        return system.Typed ?? Equations.Of(system.Matrices);
    }

    private Clock? ClockOf(LinearSystem system) => (system.Period, Clock) switch
    {
        (null, null) => null,
        (null, _) => throw new ModelException("a continuous system takes no clock; sample it first, with c2d(G, dt)"),
        ({ } period, null) => new Clock(period),
        ({ } period, _) => LinearSystem.AreOnePeriod(period, Clock.Period.ToDouble()) ? Clock : throw new ModelException(
            $"the system is sampled every {Numerals.Show(period, digits: 12)} s, but the clock ticks every "
            + $"{Numerals.Show(Clock.Period.ToDouble(), digits: 12)} s"),
    };

    private Signal Initial(LinearSystem system, int states) => X0 switch
    {
        null => Signal.Zeros(Shape.Vector(states)),
        _ when system.Form != SystemForm.Matrices =>
            throw new ModelException("a transfer function does not say what its states are; for x0, give a system from ss"),
        { Shape.Rank: 0 } => X0.BroadcastTo(Shape.Vector(states)),
        _ => X0.RequireVector(states, "x0"),
    };
}
