using System.Globalization;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>How a run went, as the page reads it.</summary>
internal static class RunData
{
    private const int MaxFinalValues = 12;

    /// <param name="run">The run.</param>
    /// <param name="lastRow">Its last row, the time first; null if it gave none.</param>
    public static JsonObject Of(RunRecord run, double[]? lastRow)
    {
        string ending = run.Errors.Count > 0 ? "Partial: the run ended at"
            : run.StoppedBy is { } block ? $"Stopped by '{block}' at"
            : "Ran to";
        return new JsonObject
        {
            ["summary"] = $"{ending} t = {ReportText.Number(run.Time)}, in {Seconds(run.RunDuration)}",
            ["maker"] = $"Made by BdHost {typeof(Plugin).Assembly.GetName().Version!.ToString(3)}",
            ["faults"] = Lines(run.Errors),
            ["plotFaults"] = Lines(run.FigureErrors),
            ["warnings"] = Lines(run.Model.Warnings.Concat(run.Warnings)),
            ["tables"] = new JsonArray(
                Settings(run.Settings, run.HasFixedStep),
                Table("Params", run.Parameters.Select(parameter => (parameter.Key, (object?)parameter.Value))),
                lastRow is null ? Table("Results", []) : FinalValues(run.Model.Columns, lastRow),
                Statistics(run)),
        };
    }

    private static JsonObject Table(string title, IEnumerable<(string Name, object? Value)> rows) =>
        new() { ["title"] = title, ["rows"] = ReportText.Rows(rows.Select(row => (row.Name, ReportText.Show(row.Value)))) };

    private static string? Seconds(TimeSpan? time) =>
        time is { TotalSeconds: var seconds } ? string.Create(CultureInfo.InvariantCulture, $"{seconds:0.000} s") : null;

    private static JsonArray Lines(IEnumerable<ModelProblem> problems) =>
        ReportText.JsonList(problems.Select(problem => problem.ToString()));

    private static JsonObject Settings(ExperimentSettings settings, bool hasFixedStep) => Table("Settings",
    [
        ("Start (t0)", settings.StartTime),
        ("End (T)", settings.EndTime),
        ("Solver", settings.Solver),
        ("Relative tolerance (rtol)", settings.RelativeTolerance),
        ("Absolute tolerance (atol)", settings.AbsoluteTolerance),
        (hasFixedStep ? "Step (max_step)" : "Longest step (max_step)", settings.MaxStep),
        ("Time between rows (dt)", settings.OutputInterval),
        ("Listed times for rows", settings.OutputTimes?.Count),
    ]);

    private static JsonObject Statistics(RunRecord run) => Table("Statistics",
    [
        ("Steps", run.Steps),
        ("Evaluations", run.Evaluations),
        ("Jacobians", run.Jacobians),
        ("Events", run.Events),
        ("Ticks", run.Ticks),
        ("Rows", run.Rows),
        ("Loading", Seconds(run.LoadDuration)),
        ("Compiling", Seconds(run.CompileDuration)),
        ("Running", Seconds(run.RunDuration)),
    ]);

    private static JsonObject FinalValues(IReadOnlyList<string> columns, double[] row) =>
        Table($"Results at t = {ReportText.Number(row[0])}",
        [
            .. columns.Zip(row[1..], (column, value) => (column, (object?)value)).Take(MaxFinalValues),
            ("", columns.Count > MaxFinalValues ? $"and {columns.Count - MaxFinalValues} more" : null),
        ]);
}
