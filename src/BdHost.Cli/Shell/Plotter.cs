using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>The shell's <c>plot</c>: makes a figure of results or arrays, and draws it in the terminal or into a file.</summary>
internal sealed class Plotter(Workbench bench, Runner runner, ShellOutput output)
{
    public const string Signature = "*data, file=, title=, labels=, xlabel=, ylabel=";

    private const int Widest = 120;
    private const int WidthInAPipe = 80;
    private const int MaxRows = 16;
    private const int MinRows = 5;
    private const int LinesBesideChart = 7;

    public void Plot(Call call)
    {
        Figure figure = FigureOf(call.Items(0));
        figure = figure with
        {
            Title = call[2] is null ? figure.Title : call.Text(2),
            Curves = call[3] is null ? figure.Curves : Labelled(figure.Curves, call[3] is string one ? [one] : call.Items(3)),
            XLabel = call.Text(4, figure.XLabel),
            YLabel = call.Text(5, figure.YLabel),
        };
        if (call[1] is not null)
        {
            Save(figure, call.Text(1), bench.Session.Diagram.Catalog, output);
            return;
        }

        Show(figure, output);
    }

    /// <summary>Draws a figure in characters.</summary>
    public static void Show(Figure figure, ShellOutput output)
    {
        TextChart chart = output.IsScreen
            ? new(figure, Math.Min(Screen.Width - 1, Widest),
                Math.Clamp(Screen.Height - LinesBesideChart, MinRows, MaxRows), Screen.AllowsColour)
            : new(figure, WidthInAPipe, MaxRows, hasColour: false);
        chart.Lines().ForEach(output.Terminal.Out.WriteLine);
        output.Flush();
    }

    public static void Save(Figure figure, string path, Catalog catalog, ShellOutput output)
    {
        string format = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        FigureRenderer[] renderers = [.. catalog.Renderers];
        string endings = string.Join(" or ", renderers.SelectMany(one => one.Formats).Select(ending => "." + ending));
        FigureRenderer renderer = Array.Find(renderers, one => one.Formats.Contains(format)) ?? throw new ModelException(
            catalog.Needs(OfferKinds.PlotFormat, format) is { } plugin ? $"drawing {format} {plugin}"
            : renderers.Length == 0 ? "no plugin that draws is loaded"
            : $"the name of a plot's file must end in {endings}");

        // Drawn in memory first, so that a failure leaves the last good picture.
        using var picture = new MemoryStream();
        renderer.Render(figure, format, picture);
        using OutputStream file = OutputStream.Create(path);
        picture.WriteTo(file);
        output.Note($"saved {path}");
    }

    private static Curve[] Labelled(IReadOnlyList<Curve> curves, object?[] labels) => labels.Length == curves.Count
        ? [.. curves.Zip(labels, (curve, label) => curve with { Label = Value.ToText(label) })]
        : throw new ModelException($"there are {Faults.Count(labels.Length, "label")} for {Faults.Count(curves.Count, "curve")}");

    private static Figure OfResults(ResultTable table, object?[] names)
    {
        IEnumerable<ResultColumn> columns = names.Length == 0 ? table.Columns : names
            .SelectMany(name => name is ScriptList ? Value.ToItems(name) : [name])
            .SelectMany(name => table.Find(Value.ToText(name)));
        double[] times = [.. table.Times.Take(table.Rows)];
        IReadOnlyList<Curve> dense = table.DenseCurves();
        Curve CurveOf(ResultColumn column) => dense.FirstOrDefault(curve => curve.Label == column.Name)
            ?? new Curve(times, [.. column.Values.Take(table.Rows)]) { Label = column.Name };
        Curve[] curves = [.. columns.Select(CurveOf)];
        return curves.Length > 0 && table.Rows > 0
            ? new Figure { XLabel = "t", IsTimePlot = true, Curves = curves }
            : throw new ModelException(
                table.Rows == 0 ? "the results have no rows" : "the results have no signals; watch() some, and run again");
    }

    /// <summary>The values against their positions; or the first array across, and each column of the others up.</summary>
    private static Figure OfArrays(NdArray[] arrays)
    {
        if (Array.Find(arrays, array => array.Shape.Rank == 0 || array.Count == 0) is { } empty)
        {
            throw new ModelException($"cannot plot {empty.Shape}");
        }

        double[][] across = arrays.Length == 1
            ? [[.. Enumerable.Range(0, arrays[0].Shape.Rows).Select(i => (double)i)]]
            : Columns(arrays[0]);
        double[][] up = [.. arrays.Skip(arrays.Length == 1 ? 0 : 1).SelectMany(Columns)];
        if (across is not [double[] x] || Array.Exists(up, y => y.Length != x.Length))
        {
            throw new ModelException("plot(x, y) needs a vector x and a row of y for each of its values, but got "
                + string.Join(" and ", arrays.Select(array => array.Shape)));
        }

        return new Figure { Curves = [.. up.Select((y, i) => new Curve(x, y) { Label = up.Length > 1 ? $"{i}" : null })] };
    }

    private static double[][] Columns(NdArray array)
    {
        double[] values = Params.Numbers(array);
        int width = values.Length / array.Shape.Rows;
        return [.. Enumerable.Range(0, width)
            .Select(j => Enumerable.Range(0, array.Shape.Rows).Select(i => values[i * width + j]).ToArray())];
    }

    private Figure FigureOf(object?[] data) => data switch
    {
        [] => OfResults(runner.Last ?? throw new ModelException("there is nothing to plot yet; start with out = run()"), []),
        [ScriptResults results, .. var names] => OfResults(results.Table, names),
        [PlacedBlock block] => runner.FigureOf(block),
        [.., string] => throw new ModelException(
            "a name goes with results, as in plot(out, \"y\"); for a file, write file=\"NAME.png\""),
        _ => OfArrays(Array.ConvertAll(data, NdArray.Of)),
    };
}
