namespace BdHost.Compat.Bdsim;

/// <summary>One pair of axes, which becomes one figure.</summary>
internal sealed class Axes(ScriptContext script) : Skipped(script)
{
    private static readonly string[] s_styleOptions =
        ["color", "c", "linestyle", "ls", "linewidth", "lw", "marker", "markersize", "ms", "alpha", "drawstyle"];

    private readonly List<Curve> _curves = [];
    private Figure _frame = new() { ShowGrid = false };
    private bool _hasLegend;

    /// <summary>Null if nothing has been plotted.</summary>
    public Figure? ToFigure() => _curves.Count == 0
        ? null
        : _frame with { Curves = _curves.ConvertAll(curve => _hasLegend ? curve : curve with { Label = null }) };

    /// <summary>Takes any number of groups of <c>[x], y, [format]</c>.</summary>
    [Script("plot")]
    public List<Skipped> Plot(Keywords options, params object?[] data)
    {
        int before = _curves.Count;
        for (int next = 0; next < data.Length;)
        {
            Signal first = Signal.From(data[next++]);
            Signal? second = next < data.Length && data[next] is not string ? Signal.From(data[next++]) : null;
            string? format = next < data.Length && data[next] is string ? (string?)data[next++] : null;
            AddCurves(second is null ? null : first, second ?? first, StyleOf(format, options), options);
        }

        return [.. _curves.Skip(before).Select(_ => new Skipped(Script))];
    }

    [Script("step")]
    public List<Skipped> Step(Keywords options, params object?[] data)
    {
        // The curves here hold each value until the next point, which Matplotlib does only when it is asked to.
        if (options.Values.GetValueOrDefault("where") is not "post")
        {
            return [Skip(Script)];
        }

        Dictionary<string, object?> stairs = new(options.Values) { ["drawstyle"] = "steps-post" };
        stairs.Remove("where");
        return Plot(new Keywords(stairs), data);
    }

    [Script("set_xlabel")]
    public void SetXLabel(string xlabel, Keywords font) => _frame = _frame with { XLabel = xlabel };

    [Script("set_ylabel")]
    public void SetYLabel(string ylabel, Keywords font) => _frame = _frame with { YLabel = ylabel };

    [Script("set_title")]
    public void SetTitle(string label, Keywords font) => _frame = _frame with { Title = label };

    [Script("set_xlim")]
    public void SetXRange(Keywords named, params object?[] limits) => _frame = _frame with { XRange = RangeOf(limits) };

    [Script("set_ylim")]
    public void SetYRange(Keywords named, params object?[] limits) => _frame = _frame with { YRange = RangeOf(limits) };

    [Script("grid")]
    public void Grid(object? visible = null, Keywords? style = null) =>
        _frame = _frame with { ShowGrid = visible is not (false or 0L or "off") };

    [Script("set_aspect")]
    public void SetAspect(object aspect, Keywords others) =>
        _frame = _frame with { EqualScales = aspect is "equal" or 1L or 1.0 };

    [Script("legend")]
    public void Legend(Keywords options, params object?[] lists)
    {
        _hasLegend = true;
        _frame = _frame with { LegendLocation = options.Values.GetValueOrDefault("loc") as string ?? _frame.LegendLocation };
        object? given = options.Values.GetValueOrDefault("labels") ?? lists.LastOrDefault();
        string[] labels = [.. (given as IEnumerable<object?> ?? []).OfType<string>()];
        for (int i = 0; i < Math.Min(labels.Length, _curves.Count); i++)
        {
            _curves[i] = _curves[i] with { Label = labels[i] };
        }
    }

    public override string ToString() => "<Axes>";

    private static double[][] ColumnsOf(Signal array)
    {
        double[] values = array.ToArray();
        int width = array.Shape.Rank == 2 ? array.Shape.Columns : 1;
        return [.. Enumerable.Range(0, width)
            .Select(j => Enumerable.Range(0, values.Length / width).Select(i => values[i * width + j]).ToArray())];
    }

    private void AddCurves(Signal? across, Signal up, CurveStyle style, Keywords options)
    {
        double[][] ys = ColumnsOf(up);
        double[][]? xs = across is null ? null : ColumnsOf(across);
        object? label = options.Values.GetValueOrDefault("label");
        for (int column = 0; column < ys.Length; column++)
        {
            double[] y = ys[column];
            double[] x = xs is null
                ? [.. Enumerable.Range(0, y.Length).Select(i => (double)i)]
                : xs[xs.Length == ys.Length ? column : 0];
            if (x.Length != y.Length || xs?.Length is > 1 && xs.Length != ys.Length)
            {
                throw new ModelException($"plot() needs a row of y for each of x, but got {across!.Shape} and {up.Shape}");
            }

            object? own = label is IReadOnlyList<object?> labels ? labels.ElementAtOrDefault(column) : label;
            _curves.Add(new Curve(x, y) { Style = style, Label = own is null ? null : FormattableString.Invariant($"{own}") });
        }
    }

    /// <summary>The format, with each option that is known in the place of its part.</summary>
    private CurveStyle StyleOf(string? format, Keywords options)
    {
        if (options.Values.Keys.Except(s_styleOptions).Any(option => option != "label"))
        {
            Skip(Script);
        }

        CurveStyle plain = new();
        CurveStyle style = Parse(format);
        CurveStyle given = Parse(options.Values.Where(option => s_styleOptions.Contains(option.Key)).ToDictionary());
        return given with
        {
            Color = given.Color ?? style.Color,
            Line = given.Line == plain.Line ? style.Line : given.Line,
            Marker = given.Marker == plain.Marker ? style.Marker : given.Marker,
        };
    }

    private CurveStyle Parse(object? style)
    {
        try
        {
            return CurveStyle.Parse(style);
        }
        catch (ModelException)
        {
            // A colour or a marker that is not here is no reason to lose the curve.
            Skip(Script);
            return new CurveStyle();
        }
    }

    /// <summary>Both ends, as two arguments or as one pair. Any other form leaves the range to the data.</summary>
    private (double, double)? RangeOf(object?[] limits)
    {
        object?[] ends = limits is [IEnumerable<object?> pair] ? [.. pair] : limits;
        if (!ends.Contains(null) && ends.SelectMany(end => Signal.From(end).ToArray()).ToArray() is [double from, double to])
        {
            return (from, to);
        }

        Skip(Script);
        return null;
    }
}
