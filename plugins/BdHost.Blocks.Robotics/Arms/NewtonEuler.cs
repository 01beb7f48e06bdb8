using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>
/// An arm's dynamics at one configuration, by the recursion of Luh, Walker and Paul (On-line computational scheme for
/// mechanical manipulators, 1980), in the frames of <see cref="DHRobot.JointSteps"/>.
/// </summary>
internal sealed class NewtonEuler(DHRobot robot, Signal q)
{
    private static readonly Signal s_none = Signal.Vector(0, 0, 0);

    private readonly SE3[] _steps = robot.JointSteps(q);
    private readonly Body[] _bodies = [.. robot.Links.Select((link, i) => new Body(link, robot.LinkFrame(i)))];

    public Signal Torques(Signal qd, Signal qdd, Signal gravity)
    {
        (Signal Force, Signal Moment)[] loads = Outwards(qd, qdd, gravity);
        var torques = new Expr[loads.Length];
        (Signal force, Signal moment) = (s_none, s_none);
        for (int i = loads.Length - 1; i >= 0; i--)
        {
            (force, moment) = (force + loads[i].Force, moment + loads[i].Moment);
            torques[i] = (robot.Links[i].IsPrismatic ? force[2] : moment[2]) + robot.Links[i].MotorLoad(qd[i], qdd[i]);
            force = Multiply(_steps[i].R, force);
            moment = Multiply(_steps[i].R, moment) + Cross(_steps[i].Translation, force);
        }

        return Signal.Vector(torques);
    }

    /// <summary>
    /// Each column is the load for one joint's unit acceleration. Zero terms are never traced, so that is cheap.
    /// </summary>
    public Signal Inertia()
    {
        int n = robot.JointCount;
        Signal[] columns = [.. Enumerable.Range(0, n).Select(j => Torques(robot.Zeros, Signal.Identity(n).Row(j), s_none))];
        return Signal.Matrix(n, n, (i, j) => columns[Math.Min(i, j)][Math.Max(i, j)]);
    }

    /// <summary>The force on each link, and the moment about its joint frame's origin. Gravity enters as a rising base.</summary>
    private (Signal Force, Signal Moment)[] Outwards(Signal qd, Signal qdd, Signal gravity)
    {
        var loads = new (Signal, Signal)[_steps.Length];
        (Signal w, Signal wd, Signal a) = (s_none, s_none, -Multiply(gravity, robot.Base.R));
        Signal AccelerationAt(Signal point) => a + Cross(wd, point) + Cross(w, Cross(w, point));
        for (int i = 0; i < loads.Length; i++)
        {
            Signal turn = _steps[i].R;
            (a, w, wd) = (Multiply(AccelerationAt(_steps[i].Translation), turn), Multiply(w, turn), Multiply(wd, turn));
            (Signal rate, Signal acceleration) = (Signal.Vector(0, 0, qd[i]), Signal.Vector(0, 0, qdd[i]));
            if (robot.Links[i].IsPrismatic)
            {
                a += acceleration + 2 * Cross(w, rate);
            }
            else
            {
                (w, wd) = (w + rate, wd + acceleration + Cross(w, rate));
            }

            Body body = _bodies[i];
            Signal force = robot.Links[i].Mass * AccelerationAt(body.Center);
            loads[i] = (force, Multiply(body.Inertia, wd) + Cross(w, Multiply(body.Inertia, w)) + Cross(body.Center, force));
        }

        return loads;
    }

    private sealed class Body(Link link, SE3 frame)
    {
        public Signal Center { get; } = frame.Transform(link.CenterOfMass);

        public Signal Inertia { get; } = Multiply(Multiply(frame.R, link.Inertia), frame.R.Transpose());
    }
}
