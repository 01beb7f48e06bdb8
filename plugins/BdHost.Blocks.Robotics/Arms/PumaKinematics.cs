namespace BdHost.Blocks.Robotics;

/// <summary>Joint angles for a pose, and whether the arm can reach it. If it cannot, some are NaN.</summary>
internal sealed record ClosedFormSolution([property: Script("q")] Signal Joints, [property: Script("success")] Signal Succeeds)
{
    [Script("reason")]
    public string Reason => Succeeds.Scalar.TryGetConstant(out double truth) && truth == 0 ? "out of reach" : "";

    public override string ToString() => $"q = {Joints}{(Reason.Length == 0 ? "" : $": {Reason}")}";
}

/// <summary>
/// The Puma's inverse kinematics. Its wrist is spherical, so three joints place the wrist's centre, by plane geometry, and the
/// other three are the Euler angles of the turn that is left.
/// </summary>
internal static class PumaKinematics
{
    public static ClosedFormSolution Solve(Puma560 arm, SE3 pose, string config)
    {
        (bool isLeft, bool isUp, bool flips) = Read(config);
        IReadOnlyList<Link> links = arm.Links;
        var flange = (SE3)(arm.Base.Inverse() * pose * arm.Tool.Inverse());
        Signal wrist = flange.Translation;

        // Seen from above, the arm's plane passes the waist's axis at the distance of the shoulder's offset.
        Expr aside = Expr.Asin(links[2].D / Hypot(wrist[0], wrist[1]));
        Expr waist = Expr.Atan2(wrist[1], wrist[0]) + (isLeft ? Math.PI - aside : aside);

        // In that plane, the upper arm and the forearm make a triangle with the line from the shoulder to the wrist.
        Expr along = wrist[0] * Expr.Cos(waist) + wrist[1] * Expr.Sin(waist);
        Expr up = wrist[2] - links[0].D;
        Expr upperArm = links[1].A;
        Expr forearm = Hypot(links[2].A, links[3].D);
        Expr reach = Hypot(along, up);
        Expr opening = Expr.Acos((upperArm * upperArm + reach * reach - forearm * forearm) / (2 * upperArm * reach));
        Expr shoulder = Expr.Atan2(up, along) + (isUp == isLeft ? -opening : opening);
        Expr forearmSlope = Expr.Atan2(up - upperArm * Expr.Sin(shoulder), along - upperArm * Expr.Cos(shoulder));
        Expr elbow = forearmSlope - shoulder - Expr.Atan2(links[3].D, links[2].A);

        // With the wrist's joints at zero, the flange is turned as the forearm is.
        var straight =
            (SE3)(arm.Base.Inverse() * arm.ToolPose(Signal.Vector(waist, shoulder, elbow, 0, 0, 0)) * arm.Tool.Inverse());
        Signal euler = ((SE3)(straight.Inverse() * flange)).ToEuler();
        Signal hand = flips
            ? Signal.Vector(euler[0] + Math.PI, euler[1], euler[2] + Math.PI)
            : Signal.Vector(euler[0], -euler[1], euler[2]);
        Signal joints = Signal.Concatenate(Signal.Vector(waist, shoulder, elbow), hand)
            .Map(angle => (angle + Math.PI) % Math.Tau - Math.PI);
        return new ClosedFormSolution(joints, ((Signal)Expr.Equal(shoulder, shoulder)).AsBoolean());
    }

    private static Expr Hypot(Expr x, Expr y) => Expr.Sqrt(x * x + y * y);

    private static (bool IsLeft, bool IsUp, bool Flips) Read(string config)
    {
        bool HasBoth(string pair) => pair.All(config.Contains);
        return !config.All("lrudnf".Contains) || HasBoth("lr") || HasBoth("ud") || HasBoth("nf")
            ? throw new ModelException($"config has at most one each of l or r, u or d, and n or f, not \"{config}\"")
            : (!config.Contains('r'), !config.Contains('d'), config.Contains('f'));
    }
}
