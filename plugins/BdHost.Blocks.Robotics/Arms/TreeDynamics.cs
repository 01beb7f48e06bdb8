using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>A robot's dynamics at one configuration, in the frames of its joints.</summary>
internal sealed class TreeDynamics(JointTree tree, Signal q)
{
    private static readonly Signal s_none = Signal.Vector(0, 0, 0);
    private static readonly Signal s_axis = Signal.Vector(0, 0, 1);

    private readonly IReadOnlyList<Joint> _joints = tree.Joints;
    private readonly SE3[] _steps = tree.Steps(q);

    /// <summary>
    /// By the recursion of Luh, Walker and Paul (On-line computational scheme for mechanical manipulators, 1980).
    /// </summary>
    /// <param name="qd">The rates of the coordinates.</param>
    /// <param name="qdd">Their accelerations.</param>
    /// <param name="gravity">The acceleration of free fall, in the base's frame.</param>
    public Signal Torques(Signal qd, Signal qdd, Signal gravity)
    {
        Wrench[] loads = Outwards(qd, qdd, gravity);
        Expr[] torques = [.. tree.Coordinates.Select((coordinate, i) => coordinate.MotorLoad(qd[i], qdd[i]))];
        for (int i = loads.Length - 1; i >= 0; i--)
        {
            Joint joint = _joints[i];
            torques[joint.Coordinate] += joint.Effort(loads[i]);
            if (joint.Parent != JointTree.Base)
            {
                loads[joint.Parent] += loads[i].MovedBy(_steps[i]);
            }
        }

        return Signal.Vector(torques);
    }

    /// <summary>
    /// By composite bodies (Walker and Orin, Efficient dynamic computer simulation of robotic mechanisms, 1982): when one joint
    /// accelerates from rest, all that it carries moves as one body, whose load each joint on the way to the base must bear.
    /// </summary>
    public Signal Inertia()
    {
        int n = tree.Coordinates.Count;
        var upper = new Expr[n, n];
        RigidBody[] carried = [.. _joints.Select(joint => joint.Body)];
        for (int i = _joints.Count - 1; i >= 0; i--)
        {
            Joint joint = _joints[i];
            Signal unit = joint.Multiplier * s_axis;
            Wrench load = joint.IsPrismatic ? carried[i].Load(unit, s_none, s_none) : carried[i].Load(s_none, s_none, unit);
            foreach (int j in tree.PathToBase(i))
            {
                // Two joints that share a coordinate put both of their symmetric terms on the diagonal.
                int row = _joints[j].Coordinate;
                int column = joint.Coordinate;
                int terms = j != i && row == column ? 2 : 1;
                upper[Math.Min(row, column), Math.Max(row, column)] += terms * _joints[j].Effort(load);
                load = load.MovedBy(_steps[j]);
            }

            if (joint.Parent != JointTree.Base)
            {
                carried[joint.Parent] += carried[i].MovedBy(_steps[i]);
            }
        }

        return Matrices.Symmetric(n, (i, j) => upper[i, j] + (i == j ? tree.Coordinates[i].MotorInertia : 0));
    }

    /// <summary>The load that each body's own motion needs. Gravity enters as a rising base.</summary>
    private Wrench[] Outwards(Signal qd, Signal qdd, Signal gravity)
    {
        var loads = new Wrench[_joints.Count];
        var motions = new (Signal A, Signal W, Signal Wd)[_joints.Count];
        for (int i = 0; i < loads.Length; i++)
        {
            Joint joint = _joints[i];
            (Signal a, Signal w, Signal wd) = joint.Parent == JointTree.Base ? (-gravity, s_none, s_none) : motions[joint.Parent];
            Signal turn = _steps[i].R;
            Signal reach = _steps[i].Translation;
            a = Multiply(a + Cross(wd, reach) + Cross(w, Cross(w, reach)), turn);
            w = Multiply(w, turn);
            wd = Multiply(wd, turn);
            Signal rate = joint.Multiplier * qd[joint.Coordinate] * s_axis;
            Signal acceleration = joint.Multiplier * qdd[joint.Coordinate] * s_axis;
            if (joint.IsPrismatic)
            {
                a += acceleration + 2 * Cross(w, rate);
            }
            else
            {
                (w, wd) = (w + rate, wd + acceleration + Cross(w, rate));
            }

            motions[i] = (a, w, wd);
            loads[i] = joint.Body.Load(a, w, wd);
        }

        return loads;
    }
}
