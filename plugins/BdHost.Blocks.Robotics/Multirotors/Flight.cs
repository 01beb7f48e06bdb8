using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>
/// The equations of a multirotor with flapping blades, after Pounds, Mahony and Corke, Modelling and control of a quad-rotor
/// robot (2006), at one state: position, yaw, pitch, roll, world velocity and body angular velocity.
/// </summary>
internal sealed class Flight(Airframe model, Signal state)
{
    /// <summary>Where the position and the velocity along z are in the state.</summary>
    public const int Z = 2, Vz = 8;

    private readonly SO3 _attitude = SO3.Rpy(state[5], state[4], state[3]);
    private readonly Signal _velocity = state[6..9];
    private readonly Signal _spin = state[9..12];

    public Signal BodyVelocity => Multiply(_velocity, _attitude.R);

    /// <summary>The rates of yaw, pitch and roll.</summary>
    public Signal AngleRates
    {
        get
        {
            Expr pitch = state[4];
            Expr sine = Expr.Sin(state[5]);
            Expr cosine = Expr.Cos(state[5]);
            Expr yawRate = (_spin[1] * sine + _spin[2] * cosine) / Expr.Cos(pitch);
            return Signal.Vector(yawRate, _spin[1] * cosine - _spin[2] * sine, _spin[0] + yawRate * Expr.Sin(pitch));
        }
    }

    /// <summary>The axis of a rotor's disc, upwards, in the body's frame.</summary>
    public static Signal DiscAxis(Expr a, Expr b) =>
        Signal.Vector(-Expr.Cos(b) * Expr.Sin(a), Expr.Sin(b), -Expr.Cos(a) * Expr.Cos(b));

    /// <summary>How far a rotor's disc tilts, lengthways and sideways. One at rest does not.</summary>
    public (Expr A, Expr B) Flapping(int rotor, Expr speed)
    {
        Expr slowness = Expr.Select(Expr.Equal(speed, 0), 0, 1 / Expr.Abs(speed));
        Signal advance = slowness / model["r"] * (_velocity + Cross(_spin, model.Hub(rotor)));
        Expr gain = (8.0 / 3 * model["theta0"] + 2 * model["theta1"] - 2 * advance[2])
            / (1 - (advance[0] * advance[0] + advance[1] * advance[1]) / 2);
        Expr lag = 16 / model["gamma"] * slowness;
        return (gain * advance[0] - lag * _spin[1], -gain * advance[1] - lag * _spin[0]);
    }

    /// <summary>The derivative of the state, in the air.</summary>
    public Signal Derivative(Signal speeds)
    {
        Expr disc = model["rho"] * model["A"] * model["r"] * model["r"];
        Signal inertia = model.Inertia;
        Signal force = Signal.Vector(0, 0, 0);
        Signal torque = -Cross(_spin, Multiply(inertia, _spin));
        for (int i = 0; i < model.Rotors; i++)
        {
            (Expr a, Expr b) = Flapping(i, speeds[i]);
            Signal thrust = model["Ct"] * disc * speeds[i] * speeds[i] * DiscAxis(a, b);
            Expr drag = model["Cq"] * disc * model["r"] * speeds[i] * Expr.Abs(speeds[i]);
            force += thrust;
            torque += Cross(model.Hub(i), thrust) + Signal.Vector(0, 0, drag);
        }

        Signal acceleration = Signal.Vector(0, 0, model["g"]) + 1 / model["M"] * _attitude.Transform(force);
        return Signal.Concatenate(_velocity, AngleRates, acceleration, Multiply(Matrices.Inverse3(inertia), torque));
    }
}
