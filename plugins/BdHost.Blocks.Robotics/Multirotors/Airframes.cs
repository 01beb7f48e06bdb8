namespace BdHost.Blocks.Robotics;

/// <summary>Ready-made models for the multirotor blocks.</summary>
[ScriptGlobals]
public static class Airframes
{
    /// <summary>The figures of the 4 kg quadrotor in Peter Corke's Robotics Toolbox. Changing one recomputes no other.</summary>
    [Script(help: "A new dict that describes a 4 kg quadrotor. Changing one item recomputes no other.")]
    public static OrderedDictionary<string, object?> Quadrotor()
    {
        const double g = 9.81;
        const double rho = 1.184;
        const double r = 0.165;
        const double chord = 0.018;
        const double bladeMass = 0.005;
        const double clampMass = 0.01;
        const double clampOffset = 0.004;
        const double ct = 0.0048;
        const double liftSlope = 5.5;
        const double root = 14.6 * Math.PI / 180;
        const double tip = 6.8 * Math.PI / 180;
        const double area = Math.PI * r * r;
        const double bladeInertia = bladeMass * (r - clampOffset) * (r - clampOffset) / 4;
        const double clampInertia = clampMass * clampOffset * clampOffset / 4;
        const long blades = 2;
        double cq = ct * Math.Sqrt(ct / 2);
        return new()
        {
            ["nrotors"] = 4L,
            ["M"] = 4.0,
            ["J"] = Matrices.Diagonal(Signal.Vector(0.082, 0.082, 0.149)),
            ["d"] = 0.315,
            ["h"] = -0.007,
            ["g"] = g,
            ["rho"] = rho,
            ["muv"] = 1.5e-5,
            ["nb"] = blades,
            ["r"] = r,
            ["c"] = chord,
            ["e"] = 0.0,
            ["Mb"] = bladeMass,
            ["Mc"] = clampMass,
            ["ec"] = clampOffset,
            ["Ct"] = ct,
            ["a"] = liftSlope,
            ["theta0"] = root,
            ["thetat"] = tip,
            ["A"] = area,
            ["Cq"] = cq,
            ["theta1"] = tip - root,
            ["Ib"] = bladeInertia,
            ["Ic"] = clampInertia,
            ["gamma"] = rho * liftSlope * chord * Math.Pow(r, 4) / (bladeInertia + clampInertia),
            ["b"] = ct * rho * area * r * r,
            ["k"] = cq * rho * area * r * r * r,
            ["Ir"] = blades * (bladeInertia + clampInertia),
            ["mb"] = g * (clampMass * clampOffset + bladeMass * r) / 2,
            ["sigma"] = chord * blades / (Math.PI * r),
            ["theta75"] = root + 0.75 * (tip - root),
            ["thetai"] = double.PositiveInfinity,
        };
    }
}

/// <summary>Reads a multirotor's dict.</summary>
internal sealed class Airframe
{
    public const string Help = "The airframe: a dict such as Quadrotor() gives.";

    private const int MaxRotors = 1000;

    private readonly IReadOnlyDictionary<string, object?> _items;

    public Airframe(IReadOnlyDictionary<string, object?> items)
    {
        _items = items;
        double rotors = this["nrotors"].ToDouble();
        Rotors = rotors is >= 2 and <= MaxRotors && double.IsEvenInteger(rotors)
            ? (int)rotors
            : throw new ModelException($"the model's nrotors must be an even number from 2 to {MaxRotors}");
    }

    public int Rotors { get; }

    public Signal Inertia => Matrices.InertiaTensor(Entry("J"), "the model's J");

    public Expr this[string key] => Entry(key) is { IsArray: true, Count: 1 } number
        ? number.Scalar
        : throw new ModelException($"the model's {key} must be a number, but is {Entry(key).Describe()}");

    /// <summary>Which way a rotor turns: the sign of its speed.</summary>
    public static double Sense(int rotor) => rotor % 2 == 0 ? 1 : -1;

    /// <summary>Where a rotor is, in the body's frame.</summary>
    public Signal Hub(int rotor) => SO3.Rz(Math.Tau * rotor / Rotors).Transform(Signal.Vector(this["d"], 0, this["h"]));

    private Signal Entry(string key) =>
        Signal.From(
            _items.GetValueOrDefault(key) ?? throw new ModelException($"the model has no item '{key}'; start from Quadrotor()"));
}
