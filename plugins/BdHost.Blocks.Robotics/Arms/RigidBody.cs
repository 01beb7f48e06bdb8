using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>Mass properties about a frame's origin, in which form those of two bodies simply add.</summary>
/// <param name="Mass">The mass.</param>
/// <param name="FirstMoment">The mass times its centre.</param>
/// <param name="Inertia">The inertia about the origin.</param>
internal sealed record RigidBody(Expr Mass, Signal FirstMoment, Signal Inertia)
{
    public static RigidBody Massless { get; } = AtOrigin(0, Signal.Zeros(Shape.Matrix(3, 3)));

    public static RigidBody operator +(RigidBody a, RigidBody b) =>
        new(a.Mass + b.Mass, a.FirstMoment + b.FirstMoment, a.Inertia + b.Inertia);

    /// <summary>A body whose centre of mass is the frame's origin.</summary>
    public static RigidBody AtOrigin(Expr mass, Signal inertia) => new(mass, Signal.Vector(0, 0, 0), inertia);

    /// <summary>The same body in another frame, in which its present one has the given pose.</summary>
    public RigidBody MovedBy(SE3 pose)
    {
        Signal r = pose.R;
        Signal p = pose.Translation;
        Signal turnedMoment = Multiply(r, FirstMoment);
        Signal moment = turnedMoment + Mass * p;
        Signal turned = Multiply(Multiply(r, Inertia), r.Transpose());
        Signal shift =
            Multiply(Matrices.Skew(p), Matrices.Skew(turnedMoment)) + Multiply(Matrices.Skew(moment), Matrices.Skew(p));
        return new RigidBody(Mass, moment, Matrices.Symmetric(3, (i, j) => turned[i, j] - shift[i, j]));
    }

    /// <summary>The force, and the moment about the origin, that a motion needs.</summary>
    /// <param name="a">The acceleration of the origin.</param>
    /// <param name="w">The angular velocity.</param>
    /// <param name="wd">The angular acceleration.</param>
    public Wrench Load(Signal a, Signal w, Signal wd) => new(
        Mass * a + Cross(wd, FirstMoment) + Cross(w, Cross(w, FirstMoment)),
        Multiply(Inertia, wd) + Cross(w, Multiply(Inertia, w)) + Cross(FirstMoment, a));
}

/// <summary>A force, and a moment about a frame's origin.</summary>
internal sealed record Wrench(Signal Force, Signal Moment)
{
    public static Wrench operator +(Wrench a, Wrench b) => new(a.Force + b.Force, a.Moment + b.Moment);

    /// <summary>The same load in another frame, in which its present one has the given pose.</summary>
    public Wrench MovedBy(SE3 pose)
    {
        Signal force = Multiply(pose.R, Force);
        return new Wrench(force, Multiply(pose.R, Moment) + Cross(pose.Translation, force));
    }
}
