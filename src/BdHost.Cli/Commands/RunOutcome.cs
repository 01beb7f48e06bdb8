using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Takes a run to its end, however that comes, and tells how it went.</summary>
internal sealed class RunOutcome(HostedModel model, Simulation simulation, RunOutputs rows) : IDisposable
{
    private const int MostValuesShown = 8;

    private TimeSpan _running;
    private long _allocatedBytes;

    public required TimeSpan Loading { get; init; }

    /// <summary>With the making of machine code, which the start of a run does.</summary>
    public required TimeSpan Compiling { get; init; }

    /// <summary>Why the run, or the writing of its rows, did not reach the end.</summary>
    public List<ModelException> Faults { get; } = [];

    /// <summary>The trouble that the run told of as it went.</summary>
    public required IReadOnlyList<Diagnostic> Warnings { get; init; }

    /// <summary>The rows, if they are not given to the files as they are made.</summary>
    public Results? KeptRows { get; init; }

    /// <summary>Figures that are not the displays', to be saved with them.</summary>
    public IReadOnlyList<BlockFigure> OtherFigures { get; init; } = [];

    public HostedModel Model => model;

    private string? ResultsName => rows.Results?.Name;

    public void Advance(RunMonitor monitor, bool isRealTime, CancellationToken cancellation)
    {
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        long started = Stopwatch.GetTimestamp();
        Attempt(() => monitor.Advance(model.Model, simulation, simulation.EndTime, isRealTime, cancellation));
        _running = Stopwatch.GetElapsedTime(started);
        _allocatedBytes = GC.GetAllocatedBytesForCurrentThread() - allocated;
    }

    public void SaveRows()
    {
        if (KeptRows is not null)
        {
            Attempt(() => PassOn(KeptRows));
        }

        if (rows.Results is { } file)
        {
            Attempt(() => file.Finish(Record(file.RequiresRun)));
        }
    }

    /// <summary>Writes the report and says where it is, or reports why it could not.</summary>
    /// <param name="terminal">Is told of trouble.</param>
    /// <param name="log">Is told of success, unless it is null.</param>
    public bool TrySaveReport(Terminal terminal, TextWriter? log)
    {
        ResultFile report = rows.Report!;
        RunRecord run = Record(withFigures: true);
        try
        {
            report.Finish(run);
        }
        catch (ModelException fault)
        {
            terminal.Report(fault);
            return false;
        }

        if (report.Name is not null && (run.Errors.Count > 0 || run.FigureErrors.Count > 0))
        {
            terminal.Warn(
                $"the report in {report.Name} is partial{(run.FigureErrors is [var why, ..] ? $": {why.Message}" : "")}");
        }
        else if (report.Name is not null)
        {
            log?.WriteLine($"report: {report.Name}");
        }

        return run.FigureErrors.Count == 0;
    }

    public void SayWhatIsKept(List<string> plots, Terminal terminal)
    {
        if (ResultsName is not null)
        {
            terminal.Warn($"the results in {ResultsName} are partial"
                + (rows.Results!.IsWhole && rows.LastTime is double end ? $": they end at t = {Show(end)}" : ""));
        }

        plots.ForEach(plot => terminal.Warn($"the plot {plot} is partial"));
    }

    public void WriteSummary(string path, List<string> plots, TextWriter output)
    {
        RunStatistics work = simulation.Statistics;
        string ending = simulation.StoppedBy is { } block ? $"stopped by '{Terminal.Printable(block)}' at" : "ran to";
        output.WriteLine(string.Create(CultureInfo.InvariantCulture,
            $"{path}: {ending} t = {Show(simulation.Time)} in {_running.TotalSeconds:0.000} s; "
            + $"{Count(work.Steps, "step")}, {Count(work.Events, "event")}"));
        if (rows.LastTime is double time)
        {
            WriteLastRow(Show(time) == Show(simulation.Time) ? "" : $" at t = {Show(time)}", output);
        }

        output.WriteLine(
            $"results: {Count(work.Rows, "row")}{(ResultsName is null ? "; --out FILE saves them" : $" in {ResultsName}")}");
        plots.ForEach(plot => output.WriteLine($"plot: {plot}"));
    }

    public void WriteStatistics(Stream output)
    {
        RunStatistics work = simulation.Statistics;
        using (var json = new Utf8JsonWriter(output, new() { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("load_s", Loading.TotalSeconds);
            json.WriteNumber("compile_s", Compiling.TotalSeconds);
            json.WriteNumber("run_s", _running.TotalSeconds);
            json.WriteNumber("steps", work.Steps);
            json.WriteNumber("evaluations", work.Evaluations);
            json.WriteNumber("jacobians", work.Jacobians);
            json.WriteNumber("events", work.Events);
            json.WriteNumber("ticks", work.Ticks);
            json.WriteNumber("rows", work.Rows);
            json.WriteNumber("states", model.Model.States.Count);
            json.WriteNumber("run_allocated_bytes", _allocatedBytes);
            json.WriteString("solver", simulation.Run.Settings.Solver.Name);
            json.WriteNumber("end_time", simulation.Time);
            json.WriteBoolean("complete", Faults.Count == 0);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    public RunRecord Record(bool withFigures)
    {
        RunRecord record = model.Record(simulation, null, withFigures);
        return record with
        {
            Figures = withFigures ? [.. record.Figures, .. OtherFigures.Select(one => (one.Block, one.Figure))] : [],
            Errors = [.. Faults.SelectMany(ForPlugins.Problems)],
            Warnings = ForPlugins.Problems(Warnings),
            LoadDuration = Loading,
            CompileDuration = Compiling,
            RunDuration = _running,
        };
    }

    public void Dispose()
    {
        simulation.Dispose();
        rows.Dispose();
    }

    private static string Show(double value) => Kernel.Faults.Show(value);

    private static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private void PassOn(Results kept)
    {
        rows.Begin(model.Columns);
        var values = new double[model.Columns.Count];
        for (int row = 0; row < kept.Times.Count; row++)
        {
            for (int column = 0; column < values.Length; column++)
            {
                values[column] = kept.ColumnAt(column)[row];
            }

            rows.Write(kept.Times[row], values);
        }
    }

    private void WriteLastRow(string when, TextWriter output)
    {
        var table = new TextTable { Indent = 2 };
        for (int column = 0; column < Math.Min(rows.LastRow.Length, MostValuesShown); column++)
        {
            table.Add(model.Columns[column], $"= {Show(rows.LastRow[column])}{when}");
        }

        table.Write(output);
        if (model.Columns.Count > MostValuesShown)
        {
            output.WriteLine($"  and {model.Columns.Count - MostValuesShown} more");
        }
    }

    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException)
        {
            Faults.Add(new ModelException($"the run was interrupted at t = {Show(simulation.Time)}"));
        }
        catch (ModelException fault)
        {
            Faults.Add(fault);
        }
        catch (Exception fault)
        {
            Faults.Add(new ModelException($"at t = {Show(simulation.Time)}, {Terminal.Explain(fault)}", fault));
        }
    }
}
