using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Script values as the ends of wires.</summary>
internal static class Wiring
{
    public static IEnumerable<string> PortNames(PlacedBlock block) =>
        block.OutputNames.Concat(block.InputNames).OfType<string>().Select(Plug.PlainName).Distinct();

    /// <summary>
    /// A port by number, name or slice. One that is not there is reported when it is wired, so the script goes on.
    /// </summary>
    public static Plug Port(Plug owner, object? key)
    {
        PlacedBlock block = owner as PlacedBlock
            ?? throw new ModelException($"{owner} is a port already; for an element of its signal, use an INDEX or DEMUX block");
        return new Plug(block, key switch { string => key, ScriptSlice slice => PortSlice(slice), _ => Value.ToInt(key) });
    }

    public static Plug ToPlug(object? value) => value as Plug ?? throw new ModelException(value is BlockMaker maker
        ? $"{maker.Name} is a type of block; write {maker.Name}() to make one"
        : $"expected a block or a port, but got {Value.Describe(value)}");

    /// <summary>A plug, or for a number, an array, a list of numbers or a pose, a new block that gives it.</summary>
    public static Plug ToSource(object? value, Diagram diagram) => value is Signal || IsNumeric(value, levels: 2)
        ? diagram.Make("CONSTANT", [Boundary.Export(value)])
        : ToPlug(value);

    public static void Connect(object? source, Plug target, Diagram diagram) =>
        diagram.Connect(ToSource(source, diagram), target);

    public static Plug Own(Plug plug, Diagram diagram) => plug.Block.Diagram == diagram ? plug : throw new ModelException(
        $"block '{plug.Block.Name}' belongs to another diagram; a subsystem is wired through its own ports");

    /// <summary>As in bdsim, ports counted down to -1 end with port 0. In Python such a slice would pick nothing.</summary>
    private static Slice PortSlice(ScriptSlice written) =>
        written.ToSlice() is var slice && slice is { Stop: -1, Step: < 0 } ? slice with { Stop = null } : slice;

    private static bool IsNumeric(object? value, int levels) => Value.IsScalar(value) || value is NdArray
        || (levels > 0 && value is ScriptList or object?[] && Value.Length(value) > 0
            && Value.Iterate(value).All(item => IsNumeric(item, levels - 1)));
}
