using System.CommandLine;
using BdHost.Kernel;

namespace BdHost.Cli;

internal sealed class RunCommand : ProgramCommand
{
    private readonly ModelOptions _model;
    private readonly ExperimentOptions _experiment;
    private readonly Option<string> _out =
        PathOption("--out", "FILE", "Write the results, as CSV unless the extension names another format; - is standard output.");
    private readonly Option<string> _plots = PathOption("--plots", "DIR", "The folder for the plots; by default plots/MODEL.");
    private readonly Option<bool> _noPlots = new("--no-plots") { Description = "Write no plot files." };
    private readonly Option<string> _plotFormat = new("--plot-format")
    {
        Description = "The format of the plots: png (the default), svg, or one that a plugin draws.",
        HelpName = "FORMAT",
    };
    private readonly Option<string> _stats = PathOption("--stats", "FILE", "Write timings and counts as JSON.");
    private readonly Option<string> _report = PathOption("--report", "FILE", "Write the diagram and plots as one HTML page.");
    private readonly Option<bool> _realTime = new("--realtime") { Description = "Keep to the wall clock, with a live scope." };

    public RunCommand() : base("run", "Simulate a model.")
    {
        _model = new ModelOptions(this);
        _experiment = new ExperimentOptions(this);
        foreach (Option option in (Option[])[_out, _plots, _noPlots, _plotFormat, _stats, _report, _realTime])
        {
            Add(option);
        }
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        Terminal terminal = application.Terminal;
        string? results = parsed.GetValue(_out);
        string? stats = parsed.GetValue(_stats);
        string? page = parsed.GetValue(_report);
        OutputGuard.CheckApart(_out.Name, results, _stats.Name, stats);
        OutputGuard.CheckApart(_out.Name, results, _report.Name, page);
        OutputGuard.CheckApart(_stats.Name, stats, _report.Name, page);

        var choices = new RunChoices
        {
            Results = results is null ? null : new FileChoice(results, ResultsFormats.For(application.Catalog, results)),
            Report = page is null ? null : new FileChoice(page, ResultsFormats.Report(application.Catalog)),
            Statistics = stats,
            WantsPlots = !parsed.GetValue(_noPlots),
            PlotFolder = parsed.GetValue(_plots),
            PlotFormat = PlotFormat(parsed, application.Catalog),
            IsRealTime = parsed.GetValue(_realTime),
        };
        void Protect(IEnumerable<string> inputs)
        {
            OutputGuard.Check(_out.Name, results, inputs);
            OutputGuard.Check(_stats.Name, stats, inputs);
            OutputGuard.Check(_report.Name, page, inputs);
        }

        Protect([_model.Path(parsed)]);
        using var job = new RunJob(_model.Source(parsed, application, _experiment), choices, terminal, Protect);
        return job.Execute() ? CommandLine.Done : CommandLine.Failed;
    }

    /// <summary>A format that is asked for is checked before the run, which may be long.</summary>
    private string PlotFormat(ParseResult parsed, Catalog catalog)
    {
        if (parsed.GetValue(_plotFormat)?.ToLowerInvariant() is not { } format)
        {
            return PlotFolder.UsualFormat;
        }

        string[] known = [.. catalog.Renderers.SelectMany(renderer => renderer.Formats).Distinct()];
        return known.Length == 0 || known.Contains(format) || catalog.Needs(OfferKinds.PlotFormat, format) is not null
            ? format
            : throw new UsageException($"{_plotFormat.Name} is one of {string.Join(", ", known)}, not '{format}'");
    }
}
