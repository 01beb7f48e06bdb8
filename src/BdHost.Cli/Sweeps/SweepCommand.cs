using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

internal sealed class SweepCommand : ProgramCommand
{
    private const int MaxThreads = 4096;

    private readonly ModelOptions _model;
    private readonly SweepOptions _runs;
    private readonly ExperimentOptions _experiment;
    private readonly Option<string> _out =
        PathOption("--out", "FILE", "Write the table here, where a sweep that is cut off can resume.");
    private readonly Option<string> _shard = new("--shard")
    {
        Description = "Run part I of N, from 0, into FILE.I; auto asks MPI or Slurm which.",
        HelpName = "I/N|auto",
    };
    private readonly Option<string> _threads =
        new("--threads") { Description = "By default one for each core.", HelpName = "COUNT" };
    private readonly Option<bool> _restart = new("--restart") { Description = "Discard what the output holds, finished or not." };
    private readonly Option<string> _stats = PathOption("--stats", "FILE", "Write timings and counts as JSON.");
    private readonly Option<bool> _noPlots = new("--no-plots") { Description = "Changes nothing, as a sweep never draws." };

    public SweepCommand() : base("sweep", "Run a model for many values of its params, with a row of CSV for each run.")
    {
        _model = new ModelOptions(this);
        _runs = new SweepOptions(this);
        _experiment = new ExperimentOptions(this);
        Array.ForEach(Incidental, Add);
    }

    /// <summary>The options that have no bearing on the rows.</summary>
    private Option[] Incidental => [_out, _shard, _threads, _restart, _stats, _noPlots];

    public override int Execute(ParseResult parsed, Application application)
    {
        Terminal terminal = application.Terminal;
        Shard? shard = ReadShard(parsed);
        string? Own(string? path) => shard is null || path is null or "-" ? path : $"{path}.{shard.Index}";
        string path = Own(parsed.GetValue(_out)) ?? "-";
        string? stats = Own(parsed.GetValue(_stats));
        if (stats is not null && Path.GetFullPath(path) == Path.GetFullPath(stats))
        {
            throw new UsageException("the rows and --stats cannot go to the same place");
        }

        long started = Stopwatch.GetTimestamp();
        var files = new SweepInputs(_model.Path(parsed));
        (Sweep sweep, SweepTable table) = Prepare(parsed, application, files);
        OutputGuard.Check(_out.Name, path, files.Paths);
        OutputGuard.Check(_stats.Name, stats, files.Paths);
        TableConversion? conversion = shard is null ? TableConversion.For(application.Catalog, path) : null;
        using var job = new SweepJob(terminal, conversion?.RowsPath ?? path);
        var file = new SweepFile(table, files, Fingerprint(parsed, application.Catalog, files))
        {
            Shard = shard,
            Restart = parsed.GetValue(_restart),
            RestartSpelling = _restart.Name,
            Progress = job,
            Warn = job.Warn,
        };
        TimeSpan preparing = Stopwatch.GetElapsedTime(started);

        SweepSummary tally = job.Run(file);
        conversion?.Finish(terminal);
        double seconds = (Stopwatch.GetElapsedTime(started) - preparing).TotalSeconds;
        if (path != "-" && stats != "-")
        {
            string share = shard is null ? "" : $" (part {shard}, of {sweep.Count} runs in all)";
            terminal.Out.WriteLine(string.Create(CultureInfo.InvariantCulture,
                $"{_model.Path(parsed)}: {tally.Rows - tally.Resumed} runs in {seconds:0.000} s; "
                + $"{tally.Rows} rows in {path}{share}"));
        }

        if (stats is not null)
        {
            using var text = new StreamWriter(terminal.Create(stats));
            Json.Write(new JsonObject
            {
                ["compile_s"] = preparing.TotalSeconds,
                ["run_s"] = seconds,
                ["runs"] = tally.Rows,
                ["resumed"] = tally.Resumed,
                ["failed"] = tally.Failed,
                ["states"] = sweep.Model.States.Count,
                ["threads"] = sweep.Threads,
            }, text);
        }

        // A launcher would kill the other parts if one gave a failing status.
        return shard is null && tally.Failed == tally.Rows ? CommandLine.Failed : CommandLine.Done;
    }

    private static Shard FromLauncher()
    {
        try
        {
            return Shard.FromLauncher();
        }
        catch (ModelException fault)
        {
            throw new UsageException($"--shard auto: {fault.Message}, or give --shard I/N");
        }
    }

    private Shard? ReadShard(ParseResult parsed) => parsed.GetValue(_shard) switch
    {
        null => null,
        _ when parsed.GetValue(_out) is null or "-" => throw new UsageException("--shard needs --out FILE, and writes FILE.I"),
        "auto" => FromLauncher(),
        string text => Shard.Parse(text)
            ?? throw new UsageException($"--shard takes auto, or I/N with I from 0 to N-1, not '{text}'"),
    };

    private (Sweep, SweepTable) Prepare(ParseResult parsed, Application application, SweepInputs files)
    {
        int threads = (int)(SweepOptions.Whole(parsed, _threads, 1, MaxThreads) ?? Environment.ProcessorCount);
        int samples = _runs.SampleCount(parsed);
        long seed = _runs.Seed(parsed);
        ModelSource origin = _model.Source(parsed, application, _experiment);
        Catalog catalog = application.Catalog;
        List<Variation> variations = files.Watch(() => _runs.Variations(parsed, new ModelLoader(catalog), origin.Overrides.Keys));
        files.Expect(variations.SelectMany(varied => varied.Texts));
        var source = new SweepModel(files, variations, (values, log) =>
        {
            Model model = origin.Load(log, values).Compile();
            _ = new RunSettings(model.Experiment, catalog);
            return model;
        });

        var sweep = new Sweep(source.BuildFirst(application.Terminal))
        {
            SampleCount = samples,
            Seed = seed,
            Threads = threads,
            Rebuild = source.Rebuild,
        };
        variations.ForEach(varied => varied.AddTo(sweep));
        _runs.AddSummaries(parsed, sweep);
        return (sweep, new SweepTable(sweep, variations));
    }

    /// <summary>
    /// A digest of the code, the files and the options. Paths are left out, as nodes may mount a folder anywhere.
    /// </summary>
    private string Fingerprint(ParseResult parsed, Catalog catalog, SweepInputs files)
    {
        IEnumerable<Type> plugins = catalog.Plugins.OrderBy(one => one.Name).Select(one => one.Plugin.GetType());
        Type[] code = [typeof(Signal), typeof(Sweep), typeof(SweepFile), typeof(ModelLoader), GetType(), .. plugins];
        List<string> facts = [.. code.Select(type => type.Module.ModuleVersionId.ToString()), .. files.Seal()];
        facts.AddRange(catalog.Clashes.Select(clash => $"{clash.Winner}.{clash.Name}"));
        foreach (Option option in Options.Except(Incidental))
        {
            facts.AddRange(parsed.GetResult(option)?.Tokens.Select(token => $"{option.Name} {token.Value}") ?? []);
        }

        return SweepInputs.Digest(string.Join('\0', facts));
    }
}
