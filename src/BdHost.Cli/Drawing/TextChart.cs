namespace BdHost.Cli;

/// <summary>Draws a figure as lines of text, with axes and a legend. Every point is drawn, so no spike is lost.</summary>
internal sealed class TextChart
{
    private const int RowsForATick = 3;
    private const int ColumnsForATick = 10;
    private const int MinColumns = 4;
    private const int MaxLegendLines = 3;
    private const int MinPanelMargin = 6;
    private const string Sample = "⠒⠒";

    /// <summary>The middle of a row's four dots is at 1.5. This is a little less, so that it rounds to the upper one.</summary>
    private const double MiddleOfRow = 1.49;

    private readonly Figure _figure;
    private readonly Curve[] _curves;
    private readonly Pens _pens;
    private readonly int _width;
    private readonly int _margin;
    private readonly int _columns;
    private readonly int _rows;
    private readonly AxisScale _x;
    private readonly AxisScale _y;
    private readonly TextChart? _below;

    /// <param name="figure">What to draw. Of an animation, the last frame is.</param>
    /// <param name="width">No line is longer.</param>
    /// <param name="rows">The most rows inside the axes.</param>
    /// <param name="hasColour">Whether to use the terminal's colours.</param>
    /// <param name="leastMargin">The room for the labels at the left, by which panels stay in line.</param>
    public TextChart(Figure figure, int width, int rows, bool hasColour, int leastMargin = 0)
    {
        if (figure.Below is not null)
        {
            // Two panels share the room of about one and a half.
            _below = new TextChart(figure.Below, width, rows * 2 / 3, hasColour, MinPanelMargin);
            rows = rows * 2 / 3;
            leastMargin = MinPanelMargin;
        }

        figure = LogAxis.ToLogarithms(figure);
        _figure = figure;
        _width = Math.Max(width, MinColumns + 1);
        _rows = Math.Max(rows, 2);
        _pens = new Pens(hasColour);
        _curves = [.. figure.Curves, .. figure.Frames is [.., Frame last] ? last.Curves : []];
        (double From, double To) across = figure.XRange ?? AxisScale.Extent(_curves.SelectMany(curve => curve.X));
        _y = AxisScale.Over(figure.YRange ?? AxisScale.Extent(_curves.SelectMany(curve => curve.Y)), _rows / RowsForATick + 1);
        if (figure.EqualScales)
        {
            (across, _y) = Equalised(AxisScale.Over(across, 1), _y);
        }
        else if (figure.YRange is null)
        {
            // A whole number of rows between ticks puts each label exactly beside its value.
            _y = _y.Rounded();
            int intervals = Math.Max(_y.Ticks.Count() - 1, 1);
            _rows = intervals < _rows ? (_rows - 1) / intervals * intervals + 1 : _rows;
        }

        _y = _y with { IsLog = figure.LogY };
        _margin = _y.Labels.Select(tick => tick.Label.Length + 1).Append(leastMargin).Max();
        _margin = _width - _margin > MinColumns ? _margin : 0;
        _columns = _width - _margin - 1;
        _x = AxisScale.Over(across, Math.Max(_columns / ColumnsForATick, 2)) with { IsLog = figure.LogX };
    }

    public List<string> Lines()
    {
        var canvas = new DotCanvas(_columns, _rows, _pens);

        // Backwards, so that the first curve lies on top.
        for (int i = _curves.Length - 1; i >= 0; i--)
        {
            // Signs are coarser than dots, and worth that only where the legend explains them.
            int pen = _pens.HasColour || _curves[i].Label is not null ? i : 0;
            Draw(_curves[i], _curves[i] is { Label: null, Style.Line: LinePattern.Dotted } ? Pens.Faint : pen, canvas);
        }

        string[] labels = new string[_rows];
        foreach ((double tick, string label) in _y.Labels)
        {
            labels[Math.Clamp((int)Math.Round((1 - _y.Share(tick)) * (_rows - 1)), 0, _rows - 1)] = label + " ";
        }

        string heading = string.Join(": ", new[] { _figure.Title, _figure.YLabel }.Where(text => !string.IsNullOrEmpty(text)));
        List<string> lines = heading.Length == 0 ? [] : [Screen.Fit(new string(' ', _margin + 1) + heading, _width)];
        lines.AddRange(labels.Select((label, row) =>
            (_margin == 0 ? "" : label ?? "").PadLeft(_margin) + (label is null ? '│' : '┤') + canvas.Row(row)));
        return [.. lines, .. HorizontalAxis(), .. Legend(), .. _below?.Lines() ?? []];
    }

    /// <summary>Widens one range until a unit is as long across as it is up. A dot is about square.</summary>
    private ((double, double) Across, AxisScale Up) Equalised(AxisScale x, AxisScale y)
    {
        static (double, double) Widened(AxisScale scale, double factor) =>
            (scale.From - (scale.To - scale.From) * (factor - 1) / 2, scale.To + (scale.To - scale.From) * (factor - 1) / 2);
        double dotsAcross = Math.Max(_width - y.Label(y.From).Length - 2, MinColumns) * DotCanvas.DotsAcross;
        double ratio = Math.Abs((y.To - y.From) / (x.To - x.From)) * dotsAcross / ((_rows - 1) * DotCanvas.DotsDown);
        return (Widened(x, Math.Max(ratio, 1)), AxisScale.Over(Widened(y, Math.Max(1 / ratio, 1)), _rows / RowsForATick + 1));
    }

    /// <summary>The character for each point of a curve that is only its markers, or else none.</summary>
    private static char? SignOf(Curve curve) => curve.Style.Line != LinePattern.None ? null : curve.Style.Marker switch
    {
        Marker.Cross => '×',
        Marker.Ring => 'o',
        Marker.Plus => '+',
        _ => null,
    };

    private void Draw(Curve curve, int pen, DotCanvas canvas)
    {
        (double X, double Y)? previous = null;
        for (int i = 0; i < Math.Min(curve.X.Count, curve.Y.Count); i++)
        {
            // The ends of the scale lie in the middles of the first and last rows, where their labels are.
            (double X, double Y) point = (
                _x.Share(curve.X[i]) * (_columns * DotCanvas.DotsAcross - 1),
                (1 - _y.Share(curve.Y[i])) * (_rows - 1) * DotCanvas.DotsDown + MiddleOfRow);
            (double X, double Y) from = curve.Style.Line == LinePattern.None ? point : previous ?? point;
            if (curve.Style.Stairs)
            {
                canvas.Line(from, (point.X, from.Y), pen);
                from.X = point.X;
            }

            canvas.Line(from, point, pen, SignOf(curve));
            previous = double.IsFinite(point.X + point.Y) ? point : null;
        }
    }

    private string[] HorizontalAxis()
    {
        char[] rule = [.. new string(' ', _margin), '└', .. new string('─', _columns)];
        string labels = "";
        foreach ((double tick, string label) in _x.Labels.OrderBy(tick => _x.Share(tick.Position)))
        {
            int dot = (int)Math.Round(_x.Share(tick) * (_columns * DotCanvas.DotsAcross - 1));
            int column = _margin + 1 + Math.Clamp(dot / DotCanvas.DotsAcross, 0, _columns - 1);
            int start = Math.Min(Math.Max(column - label.Length / 2, 0), _width - label.Length);
            if (start >= 0 && (labels.Length == 0 || start > labels.Length))
            {
                rule[column] = '┬';
                labels = labels.PadRight(start) + label;
            }
        }

        return [new string(rule), labels];
    }

    /// <summary>The curves' names, with the name of the horizontal axis at the right of the first line.</summary>
    private List<string> Legend()
    {
        string axis = Screen.Fit(_figure.XLabel, _width / 3);
        int indent = _margin + 1;
        int room = _width - indent - axis.Length - 1;
        List<(string Text, int Length)> lines = [("", 0)];
        foreach ((int pen, Curve curve) in _curves.Index().Where(entry => !string.IsNullOrEmpty(entry.Item.Label) && room > 3))
        {
            string name = Screen.Fit(curve.Label!, room - Sample.Length - 1);
            int length = Sample.Length + 1 + name.Length;
            if (lines[^1].Length > 0 && lines[^1].Length + 2 + length > room)
            {
                lines.Add(("", 0));
            }

            string sample =
                SignOf(curve) is { } sign ? _pens.Colour(pen, $"{sign}".PadLeft(Sample.Length)) : _pens.Draw(pen, Sample);
            string gap = lines[^1].Length > 0 ? "  " : "";
            lines[^1] = ($"{lines[^1].Text}{gap}{sample} {name}", lines[^1].Length + gap.Length + length);
        }

        if (lines.Count > MaxLegendLines)
        {
            lines = [.. lines[..MaxLegendLines], ("…", 1)];
        }

        int spare = _width - indent - lines[0].Length - axis.Length;
        lines[0] = (lines[0].Text + (spare < 0 ? "" : new string(' ', spare) + axis), 0);
        return [.. lines.Select(line => (new string(' ', indent) + line.Text).TrimEnd(' ')).Where(line => line.Length > 0)];
    }
}
