using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>The links and joints of a URDF file, by name and in the file's order.</summary>
internal sealed record UrdfDocument(
    UrdfElement Robot, OrderedDictionary<string, UrdfLink> Links, OrderedDictionary<string, UrdfJoint> Joints)
{
    public const string NoLoops = "closed loops are not supported";

    public string Name => Robot.Label();

    public static UrdfDocument Read(TextFile file)
    {
        var robot = UrdfElement.Parse(file);
        if (robot.Tag != "robot")
        {
            throw robot.Fault($"this is not a URDF file: it holds <{robot.Tag}>, and not <robot>");
        }

        var document = new UrdfDocument(robot, [], []);
        foreach (UrdfElement element in robot.Children)
        {
            switch (element.Tag)
            {
                case "link":
                    Add(document.Links, element, new UrdfLink(element));
                    break;
                case "joint":
                    Add(document.Joints, element, new UrdfJoint(element));
                    break;
                case "loop_joint" or "drake:ball_constraint" or "drake:linear_bushing_rpy":
                    throw element.Fault($"<{element.Tag}> ties two links together, and {NoLoops}");
            }
        }

        return document;
    }

    /// <summary>The pose in an element's <c>origin</c>, or the identity.</summary>
    public static SE3 OriginOf(UrdfElement element)
    {
        UrdfElement? origin = element["origin"];
        SE3 shift = SE3.Trans(origin?.Numbers("xyz", 3) ?? [0, 0, 0]);
        if (origin?.Numbers("quat_xyzw", 4) is not { } quaternion)
        {
            return shift * SE3.Rpy(origin?.Numbers("rpy", 3) ?? [0, 0, 0]);
        }

        Signal axis = quaternion[..3];
        return Array.TrueForAll(quaternion, x => x == 0) || origin.Text("rpy") is not null
            ? throw origin.Fault("quat_xyzw must not be zero, nor stand beside rpy")
            : Norm(axis).ToDouble() == 0 ? shift : shift * SE3.AngleAxis(2 * Expr.Atan2(Norm(axis), quaternion[3]), axis);
    }

    private static void Add<T>(OrderedDictionary<string, T> known, UrdfElement element, T item)
    {
        string name = element.RequiredText("name");
        if (!known.TryAdd(name, item))
        {
            throw element.Fault($"this is the second {element.Tag} that is named '{name}'");
        }
    }
}

/// <summary>A link. Its inertia is taken as written: those of many well-known robots are not physical.</summary>
internal sealed class UrdfLink
{
    private readonly RigidBody _body = RigidBody.Massless;
    private readonly SE3 _center = new();

    public UrdfLink(UrdfElement element)
    {
        Element = element;
        if (element["inertial"] is not { Children.Count: > 0 } inertial)
        {
            return;
        }

        UrdfElement mass = inertial.Required("mass");
        if (mass.Number("value") < 0)
        {
            throw mass.Fault($"the mass of link '{element.Text("name")}' is negative");
        }

        double[] entries = inertial["inertia"] is { } i
            ? [i.Number("ixx"), i.Number("iyy"), i.Number("izz"), i.Number("ixy", 0), i.Number("iyz", 0), i.Number("ixz", 0)]
            : [0, 0, 0];
        _body = RigidBody.AtOrigin(mass.Number("value"), Matrices.InertiaTensor(entries, "the inertia"));
        _center = UrdfDocument.OriginOf(inertial);
    }

    public UrdfElement Element { get; }

    /// <summary>Its mass properties in a frame in which the link has the given pose.</summary>
    public RigidBody BodyAt(SE3 pose) => _body.MovedBy(pose * _center);
}

/// <summary>A joint. Whatever its type has no use for is not read, as exporters fill it with nonsense.</summary>
internal sealed class UrdfJoint
{
    public UrdfJoint(UrdfElement element)
    {
        Element = element;
        Name = element.RequiredText("name");
        Type = element.RequiredText("type");
        if (Type is not ("fixed" or "revolute" or "continuous" or "prismatic"))
        {
            throw element.Fault(
                $"joint '{Name}' is of the type {Type}, but only fixed, revolute, continuous and prismatic joints "
                + "are supported; make it fixed, or a chain of such joints with massless links between them");
        }

        Parent = element.Required("parent").RequiredText("link");
        Child = element.Required("child").RequiredText("link");
        Origin = UrdfDocument.OriginOf(element);
    }

    public UrdfElement Element { get; }

    public string Name { get; }

    public string Type { get; }

    public string Parent { get; }

    public string Child { get; }

    public SE3 Origin { get; }

    public bool IsFixed => Type == "fixed";

    public bool IsPrismatic => Type == "prismatic";

    public UrdfElement? Mimic => IsFixed ? null : Element["mimic"];

    public double Damping => Element["dynamics"]?.Number("damping", 0) ?? 0;

    public double Friction => Element["dynamics"]?.Number("friction", 0) ?? 0;

    /// <summary>CAD exporters write 0 to 0, and Bullet an upper limit below the lower, for a joint that has none.</summary>
    public Signal? Limits()
    {
        UrdfElement? limit = Type == "continuous" ? null : Element["limit"];
        double lower = limit?.Number("lower", 0) ?? 0;
        double upper = limit?.Number("upper", 0) ?? 0;
        return lower > upper || (lower == 0 && upper == 0) ? null : Signal.Vector(lower, upper);
    }

    /// <summary>A rotation that takes z to the joint's axis. It is exact for an axis along x, y or z.</summary>
    public SE3 Alignment()
    {
        double[] axis = Element["axis"]?.Numbers("xyz", 3) ?? [1, 0, 0];
        double largest = axis.Max(Math.Abs);
        return largest == 0
            ? throw Element.Required("axis").Fault($"the axis of joint '{Name}' is zero")
            : SE3.FromAxes(Math.Abs(axis[1]) < largest ? Signal.Vector(0, 1, 0) : Signal.Vector(1, 0, 0), (Signal)axis / largest);
    }
}
