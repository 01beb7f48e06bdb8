namespace BdHost.Compat.Bdsim;

[ScriptModule("matplotlib", "Is there to be imported; what it is asked to do is skipped.")]
internal sealed class MatplotlibModule : ScriptModule
{
    [Script("__getattr__")]
    public Skipped Other(string name) => new(Script);
}

[ScriptModule("matplotlib.pyplot", "Plots lines. Each pair of axes becomes a figure when it is shown; other calls are skipped.")]
internal sealed class PyplotModule : ScriptModule
{
    private const int MaxAxes = 100;

    private readonly List<Axes> _waiting = [];
    private readonly Dictionary<string, Axes> _places = [];
    private Axes? _current;

    private Axes Current => _current ??= NewAxes();

    [Script("__getattr__")]
    public Skipped Other(string name) => new(Script);

    [Script("figure")]
    public Canvas NewFigure(Keywords size, params object?[] number)
    {
        _current = null;
        _places.Clear();
        return new Canvas(Script, this);
    }

    [Script("subplots")]
    public (Canvas, object) Subplots(int nrows = 1, int ncols = 1, Keywords? layout = null)
    {
        if (nrows < 1 || ncols < 1 || (long)nrows * ncols > MaxAxes)
        {
            throw new ModelException($"subplots() makes from 1 to {MaxAxes} axes");
        }

        Canvas canvas = NewFigure(layout!);
        List<Axes> axes = [.. Enumerable.Range(0, nrows * ncols).Select(_ => NewAxes())];
        _current = axes[^1];
        return (canvas, axes.Count == 1 ? axes[0] : nrows == 1 || ncols == 1 ? axes : new AxesGrid(axes, ncols));
    }

    [Script("subplot")]
    public Axes Subplot(Keywords layout, params long[] place)
    {
        string key = string.Concat(place);
        return _current = _places.TryGetValue(key, out Axes? axes) ? axes : _places[key] = NewAxes();
    }

    [Script("gca")]
    public Axes CurrentAxes() => Current;

    [Script("plot")]
    public List<Skipped> Plot(Keywords options, params object?[] data) => Current.Plot(options, data);

    [Script("step")]
    public List<Skipped> Step(Keywords options, params object?[] data) => Current.Step(options, data);

    [Script("xlabel")]
    public void SetXLabel(string xlabel, Keywords font) => Current.SetXLabel(xlabel, font);

    [Script("ylabel")]
    public void SetYLabel(string ylabel, Keywords font) => Current.SetYLabel(ylabel, font);

    [Script("title")]
    public void SetTitle(string label, Keywords font) => Current.SetTitle(label, font);

    [Script("xlim")]
    public void SetXRange(Keywords named, params object?[] limits) => Current.SetXRange(named, limits);

    [Script("ylim")]
    public void SetYRange(Keywords named, params object?[] limits) => Current.SetYRange(named, limits);

    [Script("grid")]
    public void Grid(object? visible = null, Keywords? style = null) => Current.Grid(visible);

    [Script("legend")]
    public void Legend(Keywords options, params object?[] lists) => Current.Legend(options, lists);

    [Script("show")]
    public void Show(bool block = true) => ShowAs("figure");

    /// <summary>A model writes no file of its own choosing, so the picture goes with the others, under that name.</summary>
    [Script("savefig")]
    public void Save(string fname, Keywords options) => ShowAs(Path.GetFileNameWithoutExtension(fname));

    private Axes NewAxes()
    {
        _waiting.Add(new Axes(Script));
        return _waiting[^1];
    }

    private void ShowAs(string name)
    {
        foreach (Figure figure in _waiting.Select(axes => axes.ToFigure()).OfType<Figure>())
        {
            Script.Show(figure, name);
        }

        _waiting.Clear();
        _places.Clear();
        _current = null;
    }
}

/// <summary>Matplotlib's <c>Figure</c>.</summary>
internal sealed class Canvas(ScriptContext script, PyplotModule pyplot) : Skipped(script)
{
    [Script("add_subplot")]
    public Axes AddSubplot(Keywords layout, params long[] place) => pyplot.Subplot(layout, place);

    [Script("savefig")]
    public void Save(string fname, Keywords options) => pyplot.Save(fname, options);

    [Script("show")]
    public void Show() => pyplot.Show();

    public override string ToString() => "<Figure>";
}

/// <summary>The axes of <c>subplots</c>, in several rows and columns.</summary>
internal sealed class AxesGrid(List<Axes> axes, int columns)
{
    [Script("flat")]
    public List<Axes> Flat => axes;

    [Script("flatten")]
    public List<Axes> Flatten() => axes;

    [Script("__getitem__")]
    public object Item(int[] place) => place switch
    {
        [int row, int column] => Row(row)[Within(column, columns)],
        [int row] => Row(row),
        _ => throw new ModelException("axes are picked by a row and a column"),
    };

    private static int Within(int index, int count) => index >= -count && index < count
        ? (index + count) % count
        : throw new ModelException($"index {index} is out of range for {count} axes");

    private List<Axes> Row(int row) => axes.GetRange(Within(row, axes.Count / columns) * columns, columns);
}
