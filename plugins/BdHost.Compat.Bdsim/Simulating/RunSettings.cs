using System.Globalization;

namespace BdHost.Compat.Bdsim;

/// <summary>Turns the arguments of <c>sim.run</c>, and the simulator's options, into the settings of a run.</summary>
internal static class RunSettings
{
    private static readonly string[] s_solverArguments = ["method", "rtol", "atol", "max_step"];

    /// <summary>As in bdsim, <c>simtime</c> overrides the arguments, and the other options only stand in for them.</summary>
    public static ExperimentSettings Of(
        ExperimentSettings given, IReadOnlyDictionary<string, object?> solverArguments, Options options, ScriptContext script)
    {
        foreach (string name in solverArguments.Keys.Except(s_solverArguments))
        {
            script.Warn($"'{name}' in solver_args has no effect; {string.Join(", ", s_solverArguments)} have");
        }

        object? Chosen(string name) => solverArguments.GetValueOrDefault(name) ?? options.Get(name);
        double[] times = SimulationTime(options.Get("simtime"));
        return new ExperimentSettings
        {
            EndTime = times is [double end, ..] ? end : given.EndTime,
            OutputInterval = times is [_, double step] ? step : given.OutputInterval ?? Number(options.Get("dt"), "dt"),
            MaxStep = given.MaxStep ?? Number(Chosen("max_step"), "max_step"),
            Solver = SolverFor(Chosen("method") as string ?? given.Solver),
            RelativeTolerance = Number(Chosen("rtol"), "rtol"),
            AbsoluteTolerance = Number(Chosen("atol"), "atol"),
        };
    }

    /// <summary>
    /// SciPy's other methods have ours as their nearest kin. LSODA too changes method when a model turns stiff.
    /// </summary>
    private static string? SolverFor(string? method) => method?.ToUpperInvariant() switch
    {
        "LSODA" => "auto",
        "RK23" => "rk45",
        _ => method,
    };

    private static double? Number(object? value, string name) => value is null ? null
        : value is not string && Signal.From(value) is { Count: 1 } number ? number.Scalar.ToDouble()
        : throw new ModelException($"{name} must be one number");

    private static double[] SimulationTime(object? option) => option switch
    {
        null => [],
        string text when text.Split(',') is { Length: <= 2 } parts => Array.ConvertAll(parts, part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : throw new ModelException($"simtime is \"T\" or \"T,dt\", not \"{text}\"")),
        _ => [Number(option, "simtime")!.Value],
    };
}
