namespace BdHost.Blocks.Robotics;

/// <summary>The Unimation Puma 560, with the kinematic, inertial and motor figures of Peter Corke's Robotics Toolbox.</summary>
[Script(help: "The Unimation Puma 560, with its masses, motors and friction.")]
public sealed record Puma560 : DHRobot
{
    private const double Right = Math.PI / 2;

    /// <summary>The arm at the world's origin, with no tool.</summary>
    [Script]
    public Puma560() : base(
        [
            Joint((0.67183, 0, Right), 160, (0, [0, 0, 0], [0, 0.35, 0]), (2e-4, -62.6111, 1.48e-3, [0.395, -0.435])),
            Joint((0, 0.4318, 0), 110, (17.4, [-0.3638, 0.006, 0.2275], [0.13, 0.524, 0.539]),
                (2e-4, 107.815, 8.17e-4, [0.126, -0.071])),
            Joint((0.15005, 0.0203, -Right), 135, (4.8, [-0.0203, -0.0141, 0.07], [0.066, 0.086, 0.0125]),
                (2e-4, -53.7063, 1.38e-3, [0.132, -0.105])),
            Joint((0.4318, 0, Right), 266, (0.82, [0, 0.019, 0], [0.0018, 0.0013, 0.0018]),
                (3.3e-5, 76.0364, 7.12e-5, [0.0112, -0.0169])),
            Joint((0, 0, -Right), 100, (0.34, [0, 0, 0], [0.0003, 0.0004, 0.0003]),
                (3.3e-5, 71.923, 8.26e-5, [0.00926, -0.0145])),
            Joint((0, 0, 0), 266, (0.09, [0, 0, 0.032], [0.00015, 0.00015, 0.00004]),
                (3.3e-5, 76.686, 3.67e-5, [0.00396, -0.0105])),
        ],
        "Puma 560")
    {
    }

    /// <summary>Every joint at zero.</summary>
    [Script("qz", "Every joint at zero.")]
    public Signal Zero { get; } = Signal.Vector(0, 0, 0, 0, 0, 0);

    /// <summary>Straight up.</summary>
    [Script("qr", "Ready: the arm straight up.")]
    public Signal Ready { get; } = Signal.Vector(0, Right, -Right, 0, 0, 0);

    /// <summary>Straight out.</summary>
    [Script("qs", "Stretched: the arm straight out.")]
    public Signal Stretched { get; } = Signal.Vector(0, 0, -Right, 0, 0, 0);

    /// <summary>A working pose, clear of the arm's singularities.</summary>
    [Script("qn", "Nominal: a working pose, clear of the arm's singularities.")]
    public Signal Nominal { get; } = Signal.Vector(0, Right / 2, Math.PI, 0, Right / 2, 0);

    [Script("ikine_a", "The joint angles .q for a pose, in closed form. config has l or r for the shoulder, "
        + "u or d for the elbow, and n or f for the wrist. If the pose is out of reach, .success is False.")]
    internal ClosedFormSolution Reach(SE3 T, string config = "lun") => PumaKinematics.Solve(this, T, config);

    private static Link Joint(
        (double D, double A, double Alpha) shape, double degrees, (double M, double[] R, double[] I) body,
        (double Jm, double G, double B, double[] Tc) motor) => new()
        {
            D = shape.D,
            A = shape.A,
            Alpha = shape.Alpha,
            Limits = double.DegreesToRadians(degrees) * Signal.Vector(-1, 1),
            Mass = body.M,
            CenterOfMass = body.R,
            Inertia = body.I,
            MotorInertia = motor.Jm,
            GearRatio = motor.G,
            ViscousFriction = motor.B,
            CoulombFriction = motor.Tc,
        };
}
