namespace BdHost.Blocks.Spatial;

[ScriptGlobals]
internal static class Angles
{
    [Script("angdiff", "The angle a - b, or a alone, brought into the range from -pi up to pi. Arrays go by element.")]
    public static Signal Difference(Signal a, Signal? b = null) =>
        (b is null ? a : a - b).RequireArray().Map(angle => (angle + Math.PI) % Math.Tau - Math.PI);
}
