namespace BdHost.Fitting;

/// <summary>The pictures of a fit.</summary>
internal static class FitFigures
{
    private const int CurvePoints = 1000;

    /// <summary>Past this many samples, circles would hide the model's curve.</summary>
    private const int MaxCircles = 100;

    public static List<Figure> Of(FitResult result) => result.Uncertainty is null ? BeforeAndAfter(result) : OverData(result);

    private static List<Figure> OverData(FitResult result)
    {
        List<Figure> figures = [];
        foreach (IGrouping<int, FittedSeries> own in FittedSeries.Of(result).GroupBy(series => series.Comparison))
        {
            Comparison comparison = result.Trials.Comparisons[own.Key];
            RunResults run = RunFinely(comparison, result.ParametersOf(own.Key), comparison.Times![^1]);
            foreach (FittedSeries series in own)
            {
                var marks = new CurveStyle
                {
                    Line = LinePattern.None,
                    Marker = series.Times.Length > MaxCircles ? Marker.Dot : Marker.Circle,
                };
                Figure fit = Plot(series.Title, "",
                    new Curve(series.Times, series.Measured) { Label = comparison.Name, Style = marks },
                    new Curve(run.Times, run[series.Signal]) { Label = "model" });
                Figure residuals = Plot(null, "data - model",
                    new Curve(series.Times, series.Residuals) { Style = marks },
                    new Curve([run.Times[0], run.Times[^1]], [0, 0]));
                figures.Add(fit with { Below = residuals });
            }
        }

        return figures;
    }

    private static List<Figure> BeforeAndAfter(FitResult result)
    {
        Comparison comparison = result.Trials.Comparisons[0];
        Unknowns unknowns = result.Trials.Unknowns;
        double end = comparison.Settings.EndTime!.Value;
        RunResults before = RunFinely(comparison, unknowns.ParametersOf(0, unknowns.Start), end);
        RunResults after = RunFinely(comparison, result.ParametersOf(0), end);
        return [.. after.Columns.Select((name, column) => Plot(name, "",
            new Curve(before.Times, before[column]) { Label = "start", Style = new CurveStyle { Line = LinePattern.Dashed } },
            new Curve(after.Times, after[column]) { Label = "tuned" }))];
    }

    private static RunResults RunFinely(Comparison comparison, Dictionary<string, Signal> parameters, double end)
    {
        double start = comparison.Model.Settings.StartTime ?? 0;
        double[] times = [.. Enumerable.Range(0, CurvePoints).Select(i => double.Lerp(start, end, (double)i / CurvePoints)), end];
        Array.Sort(times);
        return comparison.Model.Run(
            new RunRequest { Parameters = parameters, Settings = comparison.Settings with { OutputTimes = times } });
    }

    private static Figure Plot(string? title, string label, params Curve[] curves) =>
        new() { Title = title, XLabel = "t", YLabel = label, IsTimePlot = true, Curves = curves };
}
