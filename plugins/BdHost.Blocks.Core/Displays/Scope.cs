namespace BdHost.Blocks.Core;

[Block("SCOPE", "Plots its inputs against time.", Category = Categories.Displays,
    Example = "SCOPE(labels=[\"y\", \"r\"], styles=[\"k\", \"r--\"])",
    Details = "Each element of each input is one curve. Without nin or vector, there is an input for each label or style. If "
        + "nothing is watched, the inputs of the scopes are the results.")]
public sealed class Scope : Block
{
    private static readonly string[] s_axisColors = ["r", "g", "b", "r--", "g--", "b--"];

    // In the order of Matplotlib's numbers for them.
    private static readonly string[] s_legendLocations =
    [
        "best", "upper right", "upper left", "lower left", "lower right", "right", "center left", "center right",
        "lower center", "upper center", "center",
    ];

    [Parameter("nin", "The number of inputs.")]
    public int InputCount { get; init; } = 1;

    [Parameter("vector", "For one vector input: its length, or a list of the elements to plot.")]
    public Signal? Vector { get; init; }

    [Parameter("styles", "A style, or one for each curve: text such as \"r--\", or a dictionary of Matplotlib's line options.",
        TakesText = true)]
    public object? Styles { get; init; }

    [Parameter("stairs", "Whether to hold each value until the next.")]
    public bool Stairs { get; init; }

    [Parameter("scale", "\"auto\", or the vertical range as [min, max].", TakesText = true)]
    public object Scale { get; init; } = "auto";

    [Parameter("labels", "A name for each curve or each input. By default they are named after what feeds them.",
        TakesText = true)]
    public IReadOnlyList<string>? Labels { get; init; }

    [Parameter("grid", "Whether to draw a grid. A list of options counts as True.")]
    public object Grid { get; init; } = true;

    [Parameter("watch", "Whether the inputs are the results when the model watches nothing itself.")]
    public bool Watch { get; init; }

    [Parameter("title", "The title. By default it is the block's name.")]
    public string? Title { get; init; }

    [Parameter("loc", "Where the legend goes: \"best\", \"upper left\", \"lower right\" and so on.")]
    public string LegendLocation { get; init; } = "best";

    protected override BlockLook DiagramLook => new() { Icon = Icons.Scope };

    protected override void Define(BlockBuilder block)
    {
        CurveStyle[]? styles = Arguments.Items(Styles)?.Select(CurveStyle.Parse).ToArray();
        CurveStyle? common = styles is null && Styles is not null ? CurveStyle.Parse(Styles) : null;
        if (Vector is not null && InputCount != 1)
        {
            throw new ModelException("a scope with vector has one input, so nin must be 1");
        }

        Input[] inputs = block.Inputs(Vector is null && InputCount == 1 ? Labels?.Count ?? styles?.Length ?? 1 : InputCount);
        if (inputs.Length == 0)
        {
            throw new ModelException("a scope needs at least one input");
        }

        Array.ForEach(inputs, input => block.Watch(input, Watch ? WatchLevel.Preferred : WatchLevel.Fallback));
        Figure frame = Frame();
        Curve[] blanks = [];
        block.Display(
            () =>
            {
                Line[] lines = [.. inputs.SelectMany(Lines)];
                blanks = [.. lines.Select((line, i) => new Curve([], [])
                {
                    Label = Label(lines, i, inputs.Length),
                    Style = Finished(styles is null ? common ?? DefaultStyle(i, lines.Length)
                        : styles[Entry(styles.Length, "styles", lines, i, inputs.Length)]),
                })];
                return Signal.Vector(lines.Length, i => lines[i].Value);
            },
            recording => frame with
            {
                YLabel = blanks.Length <= 4 ? string.Join(", ", blanks.Select(curve => curve.Label)) : "",
                Curves = [.. blanks.Select((curve, i) => curve with { X = recording.Times, Y = recording.Element(i) })],
            });
    }

    /// <summary>Which entry of a list belongs to a curve, where the list has one for each curve or one for each input.</summary>
    private static int Entry(int count, string name, Line[] lines, int line, int ports) =>
        count == lines.Length ? line
        : count == ports ? lines[line].Port
        : throw new ModelException($"{name} has {count} entries, but the number of curves is {lines.Length}");

    private Figure Frame() => new()
    {
        Title = Title,
        XLabel = "Time (s)",
        IsTimePlot = true,
        YRange = AxisRanges.Read(Scale, bothAxes: false).Y,
        ShowGrid = Arguments.Items(Grid) is not null || Arguments.Numbers(Grid, "grid").Scalar.ToDouble() != 0,
        LegendLocation = !s_legendLocations.Contains(LegendLocation)
            ? throw new ModelException($"loc \"{LegendLocation}\" is none of {string.Join(", ", s_legendLocations)}")
            : LegendLocation == "right" ? "center right" : LegendLocation,
    };

    private IEnumerable<Line> Lines(Input input, int port)
    {
        Signal value = input.Value.Resolved;
        if (value is ObjectSignal)
        {
            throw new ModelException($"input {port} is {value.Describe()}, and only numbers can be plotted");
        }

        Line[] all = [.. Subscripts(value).Select((subscript, i) => new Line(port, input.SourceName, subscript, value[i]))];
        if (Vector is null)
        {
            return all;
        }

        int[] given = Arguments.WholeNumbers(Vector, "vector");
        return Vector.Shape.Rank == 1 ? given.Select(index => all[Shapes.Position(index, all.Length)])
            : given[0] == all.Length || given[0] == 0 ? all
            : throw new ModelException($"vector is {given[0]}, but the input is {value.Describe()}");
    }

    private static IEnumerable<string> Subscripts(Signal value) => value.Resolved is DictionarySignal items
        ? items.Keys.SelectMany(key => Subscripts(items[key]).Select(subscript => $".{key}{subscript}"))
        : Enumerable.Range(0, value.Count).Select(i => value.Shape.Rank switch
        {
            0 => "",
            1 => $"[{i}]",
            _ => $"[{i / value.Shape.Columns}][{i % value.Shape.Columns}]",
        });

    private string Label(Line[] lines, int line, int ports) => Labels is null
        ? lines[line].Source + lines[line].Subscript
        : Labels[Entry(Labels.Count, "labels", lines, line, ports)]
            + (Labels.Count == lines.Length ? "" : lines[line].Subscript);

    /// <summary>A vector of three or six is most likely along, and then about, the x, y and z axes.</summary>
    private CurveStyle DefaultStyle(int line, int count) =>
        CurveStyle.Parse(Vector is not null && count is 3 or 6 ? s_axisColors[line] : null);

    private CurveStyle Finished(CurveStyle style) => Stairs ? style with { Stairs = true } : style;

    private sealed record Line(int Port, string Source, string Subscript, Expr Value);
}
