using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace BdHost.Fitting;

/// <summary>A fit's result as text for people, as JSON, and as a table of its samples.</summary>
internal static class FitReport
{
    /// <summary>Past this many unknowns the correlations are too wide for a terminal, and only the JSON has them.</summary>
    private const int MaxCorrelationsShown = 12;

    public static string Show(double number, string format = "G7") => double.IsNaN(number) ? "-"
        : double.IsInfinity(number) ? "inf"
        : number.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Text(FitResult result)
    {
        Unknowns unknowns = result.Trials.Unknowns;
        string[] heading = ["param", "value", .. result.Uncertainty is null ? [] : (string[])["standard error"], "start"];
        List<string> parts = [Table([heading, .. unknowns.Select(unknown => (string[])
        [
            unknown.Name,
            Show(result.Values[unknown.Name]),
            .. result.Uncertainty is null ? [] : (string[])[Show(result.StandardErrors[unknown.Name], "G3")],
            Show(unknown.Start),
        ])])];
        string work = $"{(result.Converged ? "converged" : "not converged")} after {result.Iterations} iterations and "
            + $"{result.Runs} runs, with gradients from {(result.HasExactGradients ? "the equations" : "differences")}";
        if (result.Uncertainty is not { } uncertainty)
        {
            string cost = result.Trials.Comparisons[0].Name;
            parts.Add($"{cost} is {Show(result.Cost)}, down from {Show(result.Trials.AtStart[0])}\n{work}");
            return string.Join("\n\n", parts);
        }

        if (unknowns.Count is > 1 and <= MaxCorrelationsShown)
        {
            parts.Add(Table([["correlation", .. unknowns.SkipLast(1).Select(unknown => unknown.Name)], .. unknowns.Index().Skip(1)
                .Select(row => (string[])[row.Item.Name,
                    .. Enumerable.Range(0, row.Index).Select(j => Show(uncertainty.Correlations[row.Index, j], "F3"))])]));
        }

        parts.Add(Table([["signal", "samples", "rms residual"], .. FittedSeries.Of(result)
            .Select(series => (string[])[series.Title, $"{series.Times.Length}", Show(series.RootMeanSquare, "G4")])]));
        string[] unused = UnusedColumns(result);
        parts.Add((unused.Length > 0 ? $"not compared, as no watched signal is so named: {string.Join(", ", unused)}\n" : "")
            + $"sum of squares {Show(result.Cost)}, with {uncertainty.DegreesOfFreedom} degrees of freedom\n{work}");
        return string.Join("\n\n", parts);
    }

    /// <summary>A number that is not finite is null.</summary>
    public static string Json(FitResult result)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(
            buffer, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            WriteNumbers(json, "values", result.Values);
            WriteNumbers(json, "standard_errors",
                result.Values.Keys.ToDictionary(name => name, name => result.StandardErrors.GetValueOrDefault(name, double.NaN)));
            WriteNumber(json, "rss", result.Uncertainty is null ? double.NaN : result.Cost);
            WriteNumber(json, "cost", result.Cost);
            if (result.Uncertainty is { } uncertainty)
            {
                json.WriteNumber("degrees_of_freedom", uncertainty.DegreesOfFreedom);
                json.WriteStartObject("correlations");
                foreach (string name in result.Values.Keys)
                {
                    WriteNumbers(
                        json, name, result.Values.Keys.ToDictionary(other => other, other => result.Correlation(name, other)));
                }

                json.WriteEndObject();
                WriteNumbers(
                    json, "rms_residuals", FittedSeries.Of(result).ToDictionary(one => one.Title, one => one.RootMeanSquare));
                WriteTexts(json, "unused_columns", UnusedColumns(result));
            }

            json.WriteBoolean("converged", result.Converged);
            json.WriteNumber("iterations", result.Iterations);
            json.WriteNumber("runs", result.Runs);
            json.WriteBoolean("exact_gradients", result.HasExactGradients);
            WriteTexts(json, "warnings", result.Warnings);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.ToArray());
    }

    /// <summary>
    /// A row for each sample time, with the model's value and the data's for each signal; NaN where there is no sample.
    /// </summary>
    public static (string[] Columns, List<double[]> Rows) Samples(FitResult result)
    {
        FittedSeries[] all = FittedSeries.Of(result);
        List<string> signals = [.. all.Select(series => series.Signal).Distinct()];
        string[] leading = result.Trials.Comparisons.Length > 1 ? ["t", "experiment"] : ["t"];
        string[] columns = [.. leading, .. signals.SelectMany(name => new[] { name, $"measured_{name}" })];

        // Samples that share a time take one row each.
        SortedDictionary<(int Comparison, double Time, int Repeat), double[]> rows = [];
        foreach (FittedSeries series in all)
        {
            int column = leading.Length + 2 * signals.IndexOf(series.Signal);
            for (int i = 0, repeat = 0; i < series.Times.Length; i++)
            {
                repeat = i > 0 && series.Times[i] == series.Times[i - 1] ? repeat + 1 : 0;
                if (!rows.TryGetValue((series.Comparison, series.Times[i], repeat), out double[]? row))
                {
                    row = [.. Enumerable.Repeat(double.NaN, columns.Length)];
                    rows[(series.Comparison, series.Times[i], repeat)] = row;
                    row[leading.Length - 1] = series.Comparison + 1;
                    row[0] = series.Times[i];
                }

                (row[column], row[column + 1]) = (series.Modelled[i], series.Measured[i]);
            }
        }

        return (columns, [.. rows.Values]);
    }

    private static string[] UnusedColumns(FitResult result) =>
        [.. result.Trials.Comparisons.SelectMany(comparison => comparison.UnusedColumns).Distinct()];

    private static string Table(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => column < row.Length ? row[column].Length : 0))];
        return string.Join('\n', rows.Select(
            row => string.Join(
                "  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))));
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double number)
    {
        if (double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, IReadOnlyDictionary<string, double> numbers)
    {
        json.WriteStartObject(name);
        foreach ((string key, double number) in numbers)
        {
            WriteNumber(json, key, number);
        }

        json.WriteEndObject();
    }

    private static void WriteTexts(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }
}
