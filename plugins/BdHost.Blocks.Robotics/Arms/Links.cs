namespace BdHost.Blocks.Robotics;

/// <summary>The four kinds of <see cref="Link"/>, as scripts spell them.</summary>
[ScriptGlobals]
public static class Links
{
    private const string MassKeywords = " It also takes m, r, I, Jm, G, B and Tc, which are all zero by default.";

    /// <summary>A turning joint: Rz(q + offset) Tz(d) Tx(a) Rx(alpha).</summary>
    [Script(help: "A turning joint: Rz(q + offset) Tz(d) Tx(a) Rx(alpha)." + MassKeywords)]
    public static Link RevoluteDH(
        Expr d = default, Expr a = default, Expr alpha = default, Expr offset = default, Signal? qlim = null,
        Keywords? dynamics = null) =>
        With(new Link { Theta = offset, D = d, A = a, Alpha = alpha, Limits = qlim }, dynamics);

    /// <summary>A sliding joint: Rz(theta) Tz(q + offset) Tx(a) Rx(alpha).</summary>
    [Script(help: "A sliding joint: Rz(theta) Tz(q + offset) Tx(a) Rx(alpha)." + MassKeywords)]
    public static Link PrismaticDH(
        Expr theta = default, Expr a = default, Expr alpha = default, Expr offset = default, Signal? qlim = null,
        Keywords? dynamics = null) =>
        With(new Link { Theta = theta, D = offset, IsPrismatic = true, A = a, Alpha = alpha, Limits = qlim }, dynamics);

    /// <summary>A turning joint: Rx(alpha) Tx(a) Rz(q + offset) Tz(d).</summary>
    [Script(help: "A turning joint: Rx(alpha) Tx(a) Rz(q + offset) Tz(d)." + MassKeywords)]
    public static Link RevoluteMDH(
        Expr d = default, Expr a = default, Expr alpha = default, Expr offset = default, Signal? qlim = null,
        Keywords? dynamics = null) =>
        RevoluteDH(d, a, alpha, offset, qlim, dynamics) with { IsModified = true };

    /// <summary>A sliding joint: Rx(alpha) Tx(a) Rz(theta) Tz(q + offset).</summary>
    [Script(help: "A sliding joint: Rx(alpha) Tx(a) Rz(theta) Tz(q + offset)." + MassKeywords)]
    public static Link PrismaticMDH(
        Expr theta = default, Expr a = default, Expr alpha = default, Expr offset = default, Signal? qlim = null,
        Keywords? dynamics = null) =>
        PrismaticDH(theta, a, alpha, offset, qlim, dynamics) with { IsModified = true };

    private static Link With(Link link, Keywords? dynamics) =>
        dynamics?.Values.Where(item => item.Value is not null).Aggregate(link, With) ?? link;

    private static Link With(Link link, KeyValuePair<string, object?> keyword)
    {
        var value = Signal.From(keyword.Value);
        Expr Number() => value.IsArray && value.Count == 1
            ? value.Scalar
            : throw new ModelException($"{keyword.Key} must be a number, but is {value.Describe()}");
        return keyword.Key switch
        {
            "m" => link with { Mass = Number() },
            "r" => link with { CenterOfMass = value },
            "I" => link with { Inertia = value },
            "Jm" => link with { MotorInertia = Number() },
            "G" => link with { GearRatio = Number() },
            "B" => link with { ViscousFriction = Number() },
            "Tc" => link with { CoulombFriction = value },
            _ => throw new ModelException($"this link has no parameter '{keyword.Key}'; it has "
                + $"{(link.IsPrismatic ? "theta" : "d")}, a, alpha, offset, qlim, m, r, I, Jm, G, B and Tc"),
        };
    }
}
