using System.Globalization;

namespace BdHost.Blocks.Robotics;

/// <summary>The outline of a vehicle in a picture.</summary>
public enum VehicleShape
{
    /// <summary>A body with a tapered nose, a windscreen and four wheels.</summary>
    Car,

    /// <summary>A rectangle.</summary>
    Box,

    /// <summary>An arrowhead.</summary>
    Triangle,
}

/// <summary>Asks <see cref="VehiclePlot"/> to draw the vehicle as a disc.</summary>
[Script(help: "Asks VEHICLEPLOT to draw the vehicle as a disc. Any keywords are accepted, and ignored.")]
public sealed class VehicleMarker
{
    /// <summary>Makes the marker. The Python toolbox passes the options on to Matplotlib; here they mean nothing.</summary>
    [Script]
    public VehicleMarker(Keywords? options = null)
    {
    }
}

[Block("VEHICLEPLOT", "Draws a ground vehicle from above, and its trail.", Category = "Vehicles", IgnoredParameters = ["trail"],
    Example = "VEHICLEPLOT(scale=[0, 10], path=\"b:\")",
    Details = "The input is [x, y, theta]. A faint outline shows the start.")]
public sealed class VehiclePlot : Block
{
    [Parameter("animation", "VehicleMarker(), to draw a disc in place of the shape.")]
    public VehicleMarker? Animation { get; init; }

    [Parameter("path", "The style of the trail, such as \"r--\".", TakesText = true)]
    public object? Path { get; init; }

    [Parameter("labels", "The labels of the two axes.")]
    public IReadOnlyList<string> Labels { get; init; } = ["X", "Y"];

    [Parameter("square", "Whether a metre is equally long on both axes.")]
    public bool Square { get; init; } = true;

    [Parameter("init", "Ignored: a hook for Matplotlib in the Python toolbox.")]
    internal object? Init { get; init; }

    [Parameter("scale", "\"auto\", [xmin, xmax, ymin, ymax], or [min, max] for both axes.", TakesText = true)]
    public object Scale { get; init; } = "auto";

    [Parameter("shape", "The outline: \"car\", \"box\" or \"triangle\".")]
    public VehicleShape Shape { get; init; }

    [Parameter("size", "The length of the vehicle; by default a twelfth of the picture.")]
    public double? Size { get; init; }

    [Parameter("polyargs", "Options for the outline. \"facecolor\" or \"color\" fills it; the rest are ignored.")]
    public IReadOnlyDictionary<string, object?>? Options { get; init; }

    protected override void Define(BlockBuilder block)
    {
        if (Labels.Count != 2 || Size is not (null or > 0))
        {
            throw new ModelException(Labels.Count != 2 ? "labels must be two pieces of text" : "size must be above zero");
        }

        CurveStyle trail = Path is null ? Look.Trail : CurveStyle.Parse(Path);
        CurveStyle body = BodyStyle();
        double[]? limits = Limits();
        Input q = block.Input("q");
        block.Display(() => q.Value.RequireVector(3, "the input, [x, y, theta],"), recording =>
            Draw(recording, trail, body, limits));
    }

    private static (double Least, double Most) Extent(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        return (finite.Min(), finite.Max());
    }

    // Because the scale may be the text "auto", a list that a .bd file saved as text arrives unread.
    private static double[] Numbers(object value) => value as string is ['[', .. var items, ']']
        ? [.. items.Split(',').Select(item => double.TryParse(item, CultureInfo.InvariantCulture, out double x) ? x : double.NaN)]
        : Signal.From(value) is { IsArray: true } array ? array.ToArray() : [];

    /// <summary>A part of the vehicle, where it is in one sample of the recording.</summary>
    private static Curve Placed(Part part, double length, Recording recording, int sample)
    {
        (double sin, double cos) = Math.SinCos(recording.Element(2)[sample]);
        double x = recording.Element(0)[sample];
        double y = recording.Element(1)[sample];
        return new Curve(
            Array.ConvertAll(part.Outline, corner => x + length * (cos * corner.X - sin * corner.Y)),
            Array.ConvertAll(part.Outline, corner => y + length * (sin * corner.X + cos * corner.Y)))
        {
            Style = part.Style,
        };
    }

    private static (double, double)[] Rectangle(double x, double y, double halfLength, double halfWidth) =>
        Mirrored((x - halfLength, halfWidth), (x + halfLength, halfWidth)).Select(point => (point.X, point.Y + y)).ToArray();

    /// <summary>A closed outline, from its left half.</summary>
    private static (double X, double Y)[] Mirrored(params (double X, double Y)[] left) =>
        [.. left, .. left.Reverse().Select(point => (point.X, -point.Y)), left[0]];

    private Figure Draw(Recording recording, CurveStyle trail, CurveStyle body, double[]? limits)
    {
        (double left, double right) = Extent(recording.Element(0));
        (double bottom, double top) = Extent(recording.Element(1));
        double span =
            limits is null ? Math.Max(right - left, top - bottom) : Math.Max(limits[1] - limits[0], limits[3] - limits[2]);
        double length = Size ?? (span > 0 ? span / 12 : 1);
        limits ??= [left - length, right + length, bottom - length, top + length];
        Part[] parts = Parts(body);
        return new Figure
        {
            XLabel = Labels[0],
            YLabel = Labels[1],
            XRange = (limits[0], limits[1]),
            YRange = (limits[2], limits[3]),
            EqualScales = Square,
            Curves =
            [
                Placed(new Part(Outline(), body with { Filled = false, Opacity = 0.5, Width = 2 }), length, recording, 0),
                new Curve(recording.Element(0), recording.Element(1)) { Style = trail },
            ],
            Frames = [.. recording.EvenlySpaced(Look.Frames).Select(i =>
                new Frame(recording.Times[i], Array.ConvertAll(parts, part => Placed(part, length, recording, i))))],
        };
    }

    private Part[] Parts(CurveStyle body)
    {
        var dark = new CurveStyle { Color = Look.Dark, Width = 1, Filled = true };
        bool isCar = Animation is null && Shape == VehicleShape.Car;
        (double X, double Y)[] wheels = isCar ? Mirrored((-0.28, 0.24), (0.26, 0.24))[..4] : [];
        return
        [
            .. wheels.Select(wheel => new Part(Rectangle(wheel.X, wheel.Y, 0.1, 0.05), dark)),
            new Part(Outline(), body),
            isCar
                ? new Part(Mirrored((0.05, 0.15), (0.2, 0.18)), dark)
                : new Part([(0, 0), (0.5, 0)], new CurveStyle { Color = Look.Dark }),
        ];
    }

    private (double X, double Y)[] Outline() => Shape switch
    {
        _ when Animation is not null =>
            [.. Enumerable.Range(0, 25).Select(i => (0.3 * Math.Cos(Math.Tau * i / 24), 0.3 * Math.Sin(Math.Tau * i / 24)))],
        VehicleShape.Box => Rectangle(0, 0, 0.5, 0.25),
        VehicleShape.Triangle => Mirrored((-0.5, 0.3), (0.5, 0)),
        _ => Mirrored((-0.5, 0.19), (-0.46, 0.23), (0.38, 0.23), (0.5, 0.13)),
    };

    private CurveStyle BodyStyle()
    {
        object? color = Options?.GetValueOrDefault("facecolor") ?? Options?.GetValueOrDefault("color");
        bool isHollow = color is "none";
        CurveStyle style =
            CurveStyle.Parse(new Dictionary<string, object?> { ["color"] = isHollow ? Look.Dark : color ?? Look.Body });
        return style with { Filled = !isHollow, Width = 1 };
    }

    private double[]? Limits() => Scale is "auto" ? null : Numbers(Scale) switch
    {
        [var min, var max] when min < max => [min, max, min, max],
        [var left, var right, var bottom, var top] all when left < right && bottom < top => all,
        _ => throw new ModelException(
            "scale must be \"auto\", [min, max] or [xmin, xmax, ymin, ymax], each minimum below its maximum"),
    };

    /// <summary>A line or a shape, in lengths of the vehicle ahead of its middle and to its left.</summary>
    private sealed record Part((double X, double Y)[] Outline, CurveStyle Style);
}
