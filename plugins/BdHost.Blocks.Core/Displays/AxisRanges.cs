namespace BdHost.Blocks.Core;

/// <summary>What a scope's <c>scale</c> says of each axis; null fits the data.</summary>
internal readonly record struct AxisRanges((double, double)? X, (double, double)? Y)
{
    public static AxisRanges Read(object scale, bool bothAxes) => scale is "auto"
        ? default
        : Arguments.Numbers(scale, "scale").ToArray() switch
        {
            [double from, double to] => new(Range(from, to), Range(from, to)),
            [double left, double right, double bottom, double top] when bothAxes => new(Range(left, right), Range(bottom, top)),
            _ => throw new ModelException(
                $"scale must be \"auto\" or [min, max]{(bothAxes ? " or [xmin, xmax, ymin, ymax]" : "")}"),
        };

    private static (double, double) Range(double from, double to) => double.IsFinite(from) && double.IsFinite(to) && from != to
        ? (from, to)
        : throw new ModelException("the ends of a scale must be finite and different");
}
