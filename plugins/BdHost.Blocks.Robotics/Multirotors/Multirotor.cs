namespace BdHost.Blocks.Robotics;

[Block("MULTIROTOR", "A flyer with an even number of rotors, driven by their signed speeds.", Category = "Multirotors",
    Example = "MULTIROTOR(Quadrotor(), x0=[0, 0, -1])",
    Details = "z points down. The output is a dict with no feedthrough: x = [x, y, z, yaw, pitch, roll], vb (the velocity in the "
        + "body's axes), w (the rates of the three angles), trans = [x, y, z, vb], rot = [yaw, pitch, roll, w], X = [x, vb, w], "
        + "and the flapping angles a1s and b1s as of the last step.")]
public sealed class Multirotor : Block
{
    // It rests until it is this many rotor radii high, or else the solver's error in a gentle lift-off would count as one
    // landing after another.
    private const double Clearance = 1e-8;

    [Parameter("model", Airframe.Help)]
    public required IReadOnlyDictionary<string, object?> Model { get; init; }

    [Parameter("groundcheck", "Whether there is ground at z = 0, on which it lands and rests.")]
    public bool HasGround { get; init; } = true;

    [Parameter("speedcheck", "Whether a rotor at rest fails the run. Otherwise such a rotor gives no thrust.")]
    public bool ChecksSpeed { get; init; } = true;

    [Parameter("x0", "The first 3, 4, 6 or all 12 of: position, yaw, pitch, roll, world velocity, body angular velocity.")]
    public Signal? X0 { get; init; }

    protected override void Define(BlockBuilder block)
    {
        var model = new Airframe(Model);
        block.Check(model["M"].IsPositive(), "the model's M must be finite and above zero");
        block.Check(new SymmetricFactors(model.Inertia).IsDefinite, "the model's J must be positive definite");
        Input input = block.Input("w");
        Signal speeds = Signal.Deferred(() => input.Value.RequireVector(model.Rotors, "the input, with a speed for each rotor,"));
        Signal start = InitialState();
        ContinuousState x = block.State("x", start);
        var flight = new Flight(model, x.Value);
        Signal airborne = Signal.Deferred(() => flight.Derivative(speeds));
        Expr clearance = Clearance * Expr.Abs(model["r"]);
        x.Derivative(HasGround ? AboveGround(block, x, start, airborne, clearance) : () => airborne.Resolved);
        if (ChecksSpeed)
        {
            block.Require(
                () => speeds.Elements.ToArray().Aggregate((Expr)1, (all, speed) => all & !Expr.Equal(speed, 0)),
                "a rotor's speed is zero, where the model of its blades does not hold; keep it turning, or set speedcheck=False");
        }

        HeldState a1s = block.HeldState("a1s", Signal.Zeros(Shape.Vector(model.Rotors)));
        HeldState b1s = block.HeldState("b1s", Signal.Zeros(Shape.Vector(model.Rotors)));
        a1s.AfterEachStep(() => Signal.Vector(model.Rotors, i => flight.Flapping(i, speeds[i]).A));
        b1s.AfterEachStep(() => Signal.Vector(model.Rotors, i => flight.Flapping(i, speeds[i]).B));
        block.Output("x", () => Report(x.Value[..6], flight.BodyVelocity, flight.AngleRates, a1s.Value, b1s.Value));
    }

    private static DictionarySignal Report(Signal pose, Signal velocity, Signal rates, Signal a1s, Signal b1s) => new(
    [
        new("x", pose),
        new("trans", Signal.Concatenate(pose[..3], velocity)),
        new("rot", Signal.Concatenate(pose[3..], rates)),
        new("vb", velocity),
        new("w", rates),
        new("a1s", a1s),
        new("b1s", b1s),
        new("X", Signal.Concatenate(pose, velocity, rates)),
    ]);

    /// <summary>Declares landing and lifting off, and gives the derivative that allows for resting between them.</summary>
    private static Func<Signal> AboveGround(BlockBuilder block, ContinuousState x, Signal start, Signal airborne, Expr clearance)
    {
        HeldState resting = block.HeldState("resting", Expr.Equal(start[Flight.Z], 0) & Expr.Equal(start[Flight.Vz], 0));
        Expr rests = resting.Value.Scalar;
        Expr z = x.Value[Flight.Z];

        // Each comparison is given a constant while it does not matter, so that the solver is not stopped for it.
        block.When(() => Expr.Select(rests, -1, z) > 0, landing =>
        {
            landing[x] = Signal.Vector(x.Value.Count, i => i is Flight.Z or Flight.Vz ? 0 : x.Value[i]);
            landing[resting] = 1;
        });
        block.When(() => Expr.Select(rests, z, 0) < -clearance, lifted => lifted[resting] = 0);
        return () =>
        {
            Expr isFree = Expr.Locate(Expr.Select(rests, airborne[Flight.Vz], -1) < 0);
            return Signal.Vector(airborne.Count, i => i == Flight.Vz ? Expr.Select(isFree, airborne[i], 0) : airborne[i]);
        };
    }

    private Signal InitialState()
    {
        const int StateCount = 12;
        return X0 is null or { IsArray: true, Count: 3 or 4 or 6 or StateCount, Shape.Rank: 1 }
            ? Signal.Vector(StateCount, i => i < X0?.Count ? X0[i] : 0)
            : throw new ModelException($"x0 must be a vector of 3, 4, 6 or 12, but is {X0.Describe()}");
    }
}

[Block("MULTIROTORMIXER", "The rotor speeds that give a multirotor three torques and a thrust.", Category = "Multirotors",
    Example = "MULTIROTORMIXER(Quadrotor())", IgnoredParameters = ["nrotors"],
    Details = "Thrust is along the body's z, so it is negative to lift. The squared speeds are the least-squares solution, "
        + "clipped to the limits. Even rotors get positive speeds, and odd ones negative.")]
public sealed class MultirotorMixer : Block
{
    [Parameter("model", Airframe.Help)]
    public required IReadOnlyDictionary<string, object?> Model { get; init; }

    [Parameter("wmax", "The fastest that a rotor turns, in rad/s.", Aliases = ["maxw"])]
    public Expr MaxSpeed { get; init; } = 1000;

    [Parameter("wmin", "The slowest that a rotor turns, in rad/s.", Aliases = ["minw"])]
    public Expr MinSpeed { get; init; } = 5;

    protected override void Define(BlockBuilder block)
    {
        var model = new Airframe(Model);
        block.Check(MinSpeed >= 0 & MinSpeed <= MaxSpeed, "wmin must be from zero to wmax");
        Input[] demands = [block.Input("roll"), block.Input("pitch"), block.Input("yaw"), block.Input("thrust")];
        block.Output("w", () =>
        {
            Signal wanted = Signal.Vector(demands.Length, i => demands[i].Value.Scalar);
            Signal effects = Matrices.FromColumns([.. Enumerable.Range(0, model.Rotors).Select(i =>
                Signal.Vector(
                    -model["b"] * model.Hub(i)[1], model["b"] * model.Hub(i)[0], Airframe.Sense(i) * model["k"], -model["b"]))]);
            Signal squares = LinearAlgebra.Multiply(LinearAlgebra.PseudoInverse(effects), wanted);
            return Signal.Vector(model.Rotors, i => Airframe.Sense(i) * Speed(squares[i]));
        });
    }

    // Choosing the limit itself, and not the root of its square, keeps the derivative finite when wmin is zero.
    private Expr Speed(Expr square) =>
        Expr.Select(square <= MinSpeed * MinSpeed, MinSpeed, Expr.Min(Expr.Sqrt(square), MaxSpeed));
}
