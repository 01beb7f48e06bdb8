namespace BdHost.Compat.Bdsim;

/// <summary>bdsim's <c>BDSim</c>.</summary>
internal sealed class Simulator
{
    private const double DefaultEndTime = 5;

    private static readonly string[] s_runKeywordsWithoutEffect = ["debug", "block", "checkfinite", "minstepsize", "threaded"];

    private readonly ScriptContext _script;

    public Simulator(ScriptContext script, Keywords options)
    {
        _script = script;
        Options = new Options(script);
        Options.SetAll(options);
    }

    [Script("options")]
    public Options Options { get; }

    [Script("set_options")]
    public void SetOptions(Keywords options) => Options.SetAll(options);

    [Script("set_globals")]
    public void SetGlobals(object? globs) => _script.TreatOverridesAsParams();

    [Script("blockdiagram")]
    public BlockDiagram CreateDiagram(string name = "main") => new(_script, name);

    [Script("report")]
    public void Report(BlockDiagram bd, string type = "summary", Keywords? layout = null)
    {
        Action<Keywords?> report = type switch
        {
            "summary" => bd.ReportSummary,
            "lists" => bd.ReportLists,
            "schedule" => bd.ReportSchedule,
            _ => throw new ModelException($"a report is \"summary\", \"lists\" or \"schedule\", not \"{type}\""),
        };
        if (!Options.IsQuiet)
        {
            report(layout);
        }
    }

    [Script("run")]
    public ResultStruct Run(
        BlockDiagram bd, double T = DefaultEndTime, double? dt = null, double? max_step = null, string? solver = null,
        IReadOnlyDictionary<string, object?>? solver_args = null, IReadOnlyList<object>? watch = null, Keywords? others = null)
    {
        if (others?.Values.Keys.Except(s_runKeywordsWithoutEffect).FirstOrDefault() is { } unknown)
        {
            throw new ModelException(
                $"sim.run() has no parameter '{unknown}'; it has T, dt, max_step, solver, solver_args and watch");
        }

        var given = new ExperimentSettings { EndTime = T, OutputInterval = dt, MaxStep = max_step, Solver = solver };
        ExperimentSettings settings = RunSettings.Of(given, solver_args ?? new Dictionary<string, object?>(), Options, _script);
        watch ??= [];
        return RunOutput.Of(bd.Run(settings, watch, Options.Draws), watch.Count, bd, _script);
    }

    [Script("__getattr__")]
    public ModelFunction Other(string name) => name switch
    {
        // There are no windows to hold open or to close.
        "done" or "closefigs" => new Callback((_, _) => null),
        "savefig" or "savefigs" => Callback.Declining(_script, $"sim.{name}() is skipped: every figure goes to the plots folder"),
        "showgraph" => Callback.Declining(_script, "sim.showgraph() is skipped; --report draws the diagram"),
        "blocks" => Callback.Declining(_script, "sim.blocks() is skipped; the command 'bdhost blocks' lists them"),
        _ => throw new ModelException(
            $"BDSim has no '{name}'; it has blockdiagram, run, report, options, set_options, set_globals and done"),
    };

    public override string ToString() => "<BDSim>";
}
