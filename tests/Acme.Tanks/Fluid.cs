using BdHost;

namespace Acme.Tanks;

[Script(help: "A liquid.")]
public sealed class Fluid
{
    [Script]
    public Fluid(double density) => Density = density;

    [Script("density", "Its mass in a unit of volume.")]
    public double Density { get; }

    public override string ToString() => FormattableString.Invariant($"Fluid({Density})");
}

[ScriptGlobals]
public static class Hydrostatics
{
    [Script("pressure", "The pressure at a depth in a fluid.")]
    public static Expr Pressure(Fluid fluid, Expr depth, double g = 9.81) => fluid.Density * g * depth;
}
