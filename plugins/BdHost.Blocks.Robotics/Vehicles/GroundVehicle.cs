namespace BdHost.Blocks.Robotics;

/// <summary>A vehicle on a plane that moves along its heading. Its state and output are <c>[x, y, theta]</c>.</summary>
public abstract class GroundVehicle : Block
{
    private protected const string Kinematics = "q = [x, y, theta], with x' = v cos(theta) and y' = v sin(theta). ";

    // The time constant with which a speed follows its demand, where the acceleration is limited.
    private const double SpeedLag = 0.1;

    private protected GroundVehicle()
    {
    }

    [Parameter("speed_max", "The limit on speed, in either direction.", Aliases = ["vlim"])]
    public Expr MaxSpeed { get; init; } = double.PositiveInfinity;

    [Parameter("accel_max",
        "The limit on acceleration. If it is finite, speed starts at zero and follows its demand with a 0.1 s lag.")]
    public Expr MaxAcceleration { get; init; } = double.PositiveInfinity;

    [Parameter("x0", "[x, y, theta] at the start; by default zeros.")]
    public Signal? X0 { get; init; }

    private protected static Expr Limit(Input input, Expr limit) => Expr.Clip(input.Value.Scalar, -limit, limit);

    private protected ContinuousState Configuration(BlockBuilder block)
    {
        block.Check(MaxSpeed >= 0 & MaxAcceleration >= 0, "speed_max and accel_max cannot be negative");
        ContinuousState q = block.State("q", X0.VectorOrZeros(3, "x0"));
        block.Output("q", () => q.Value);
        return q;
    }

    private protected static Signal Rates(ContinuousState q, Expr speed, Expr turnRate) =>
        Signal.Vector(speed * Expr.Cos(q.Value[2]), speed * Expr.Sin(q.Value[2]), turnRate);

    /// <summary>The speed that is reached, within both limits, for one that is asked for.</summary>
    private protected Func<Expr> Speed(BlockBuilder block, string name, Func<Expr> demand)
    {
        Expr Limited() => Expr.Clip(demand(), -MaxSpeed, MaxSpeed);
        Expr lags = MaxAcceleration < double.PositiveInfinity;
        if (lags.TryGetConstant(out double always) && always == 0)
        {
            return Limited;
        }

        ContinuousState speed = block.State(name, 0);
        speed.Derivative(() => Expr.Clip((Limited() - speed.Value.Scalar) / SpeedLag, -MaxAcceleration, MaxAcceleration));
        return () => Expr.Select(lags, speed.Value.Scalar, Limited());
    }
}

[Block("BICYCLE", "A car-like vehicle, driven by its speed and steering angle.", Category = "Vehicles",
    Example = "BICYCLE(L=2.5, steer_max=0.6)",
    Details = Kinematics + "theta' = v tan(gamma)/L. The position is that of the rear axle.")]
public sealed class Bicycle : GroundVehicle
{
    [Parameter("L", "The wheelbase.", Aliases = ["l"], Position = 0)]
    public Expr Wheelbase { get; init; } = 1;

    [Parameter("steer_max", "The limit on the steering angle, either way.", Aliases = ["slim"], Position = 3)]
    public Expr MaxSteering { get; init; } = 0.45 * Math.PI;

    protected override void Define(BlockBuilder block)
    {
        block.Check(Wheelbase.IsPositive(), "L must be finite and above zero");
        block.Check(MaxSteering >= 0, "steer_max cannot be negative");
        Input v = block.Input("v");
        Input gamma = block.Input("gamma");
        ContinuousState q = Configuration(block);
        Func<Expr> speed = Speed(block, "v", () => v.Value.Scalar);
        q.Derivative(() => Rates(q, speed(), speed() * Expr.Tan(Limit(gamma, MaxSteering)) / Wheelbase));
    }
}

[Block("UNICYCLE", "A vehicle driven by its speed and rate of turn.", Category = "Vehicles", Example = "UNICYCLE(speed_max=1)",
    Details = Kinematics + "theta' = omega/w.")]
public sealed class Unicycle : GroundVehicle
{
    [Parameter("w", "The width. The second input is the rate of turn when this is 1.", Position = 0)]
    public Expr Width { get; init; } = 1;

    [Parameter("steer_max", "The limit on the second input, either way.", Position = 3)]
    public Expr MaxSteering { get; init; } = double.PositiveInfinity;

    protected override void Define(BlockBuilder block)
    {
        block.Check(Width.IsPositive(), "w must be finite and above zero");
        block.Check(MaxSteering >= 0, "steer_max cannot be negative");
        Input v = block.Input("v");
        Input omega = block.Input("omega");
        ContinuousState q = Configuration(block);
        Func<Expr> speed = Speed(block, "v", () => v.Value.Scalar);
        q.Derivative(() => Rates(q, speed(), Limit(omega, MaxSteering) / Width));
    }
}

[Block("DIFFSTEER", "A vehicle driven by the rates of its left and right wheels.", Category = "Vehicles",
    Example = "DIFFSTEER(w=0.4, R=0.1)",
    Details = Kinematics + "With the rim speeds vl = R left and vr = R right, v = (vl + vr)/2 and theta' = (vr - vl)/w. "
        + "The limits apply to each rim.")]
public sealed class DifferentialDrive : GroundVehicle
{
    [Parameter("w", "The distance between the wheels.", Position = 0)]
    public Expr Width { get; init; } = 1;

    [Parameter("R", "The radius of the wheels.", Position = 1)]
    public Expr WheelRadius { get; init; } = 1;

    [Parameter("steer_max", "Ignored.", Position = 4)]
    internal Expr? MaxSteering { get; init; }

    [Parameter("a", "Ignored.", Position = 5)]
    internal Expr A { get; init; }

    protected override void Define(BlockBuilder block)
    {
        block.Check(Width.IsPositive() & WheelRadius.IsPositive(), "w and R must be finite and above zero");
        Input left = block.Input("left");
        Input right = block.Input("right");
        ContinuousState q = Configuration(block);
        Func<Expr> vl = Speed(block, "vl", () => WheelRadius * left.Value.Scalar);
        Func<Expr> vr = Speed(block, "vr", () => WheelRadius * right.Value.Scalar);
        q.Derivative(() => Rates(q, (vl() + vr()) / 2, (vr() - vl()) / Width));
    }
}
