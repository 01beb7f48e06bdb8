namespace BdHost.Fitting;

/// <summary>The scripts' way to a <see cref="Fitter"/>. Each function prints the result, and gives it as a dict.</summary>
[ScriptGlobals]
internal static class FitFunctions
{
    [Script("fit", "Finds the free params with which the watched signals best match the columns of the same names in data: a "
        + "file, a dict of t and the columns, or a list of those. The model is this script's, unless model names a file.")]
    public static OrderedDictionary<string, object?> Fit(
        ScriptContext script, object data, string[]? free = null, string? model = null,
        IReadOnlyDictionary<string, object?>? bounds = null, IReadOnlyDictionary<string, object?>? weights = null,
        IReadOnlyDictionary<string, object?>? columns = null, IReadOnlyDictionary<string, object?>? each = null,
        string[]? free_each = null, string? time = null, string? unit = null, double? start = null,
        MissingCells missing = MissingCells.Error, string? @decimal = null, string? dates = null, string? sheet = null,
        int max_iterations = Fitter.DefaultIterations, bool plot = false, bool quiet = false)
    {
        var options = new DataOptions
        {
            TimeColumn = time,
            TimeUnit = unit,
            Start = start,
            Missing = missing,
            DecimalMark = @decimal,
            DateOrder = dates,
            Sheet = sheet,
        };
        IReadOnlyList<object?> sources = data as IReadOnlyList<object?> ?? [data];
        CompiledModel shared = script.Compile(model);
        Measurement Measure(object? source, int i)
        {
            Dictionary<string, object?> own = Each(each, i, sources.Count);
            bool areTunable = own.Keys.All(name => shared.Parameters.Any(known => known.Name == name && known.IsTunable));
            CompiledModel compiled = areTunable ? shared : script.Compile(model, own);
            InputFile? file = source is string path ? script.ReadFile(path) : null;
            return new Measurement(compiled, file, options, file is null ? Table(source) : null)
            {
                Parameters = own.Where(_ => areTunable).ToDictionary(one => one.Key, one => Numbers(one.Value)),
                Columns = Entries(columns).ToDictionary(one => one.Key, one => $"{one.Value}"),
                Weights = Entries(weights).Where(one => one.Value is not string)
                    .ToDictionary(one => one.Key, one => Number(one.Value)),
                WeightColumns = Entries(weights).Where(one => one.Value is string)
                    .ToDictionary(one => one.Key, one => $"{one.Value}"),
            };
        }

        var fitter = new Fitter(Free(free ?? [], free_each ?? [], bounds)) { MaxIterations = max_iterations };
        return Tell(script, fitter.Fit([.. sources.Select(Measure)], script.Cancellation), plot, quiet);
    }

    [Script("minimize", "Finds the free params with which the watched signal named cost ends at its least. The model is this "
        + "script's, unless model names a file.")]
    public static OrderedDictionary<string, object?> Minimize(
        ScriptContext script, string cost, string[] free, string? model = null,
        IReadOnlyDictionary<string, object?>? bounds = null, int max_iterations = Fitter.DefaultIterations,
        bool plot = false, bool quiet = false)
    {
        var fitter = new Fitter(Free(free, [], bounds)) { MaxIterations = max_iterations };
        return Tell(script, fitter.Minimize(script.Compile(model), cost, script.Cancellation), plot, quiet);
    }

    private static IEnumerable<KeyValuePair<string, object?>> Entries(IReadOnlyDictionary<string, object?>? dict) =>
        dict ?? Enumerable.Empty<KeyValuePair<string, object?>>();

    /// <summary>Reading the numbers tells the host that the result rests on any param in them.</summary>
    private static Signal Numbers(object? value) => Signal.From(value).Map(element => element.ToDouble());

    private static double Number(object? value) => Signal.From(value).Scalar.ToDouble();

    private static Dictionary<string, object?> Each(IReadOnlyDictionary<string, object?>? each, int index, int count) =>
        Entries(each).ToDictionary(one => one.Key, one => one.Value switch
        {
            IReadOnlyList<object?> items when items.Count == count => items[index],
            Signal { Shape.Rank: 1 } vector when vector.Count == count => (Signal)vector[index],
            _ => throw new ModelException($"each must give {one.Key} a list of {count}, with a value for each experiment"),
        });

    private static SampleTable Table(object? source) =>
        source is IReadOnlyDictionary<string, object?> dict && dict.TryGetValue("t", out object? times)
            ? new SampleTable(Signal.From(times).ToArray(), [.. dict.Where(one => one.Key != "t").SelectMany(ColumnsOf)])
            : throw new ModelException(
                "data must be the path of a file, a dict such as {\"t\": t, \"y\": y}, or a list of those");

    private static IEnumerable<(string, double[])> ColumnsOf(KeyValuePair<string, object?> entry) =>
        Signal.From(entry.Value) is { Shape.Rank: 2 } matrix
            ? Enumerable.Range(0, matrix.Shape.Columns).Select(j => ($"{entry.Key}[{j}]", matrix[.., j..(j + 1)].ToArray()))
            : [(entry.Key, Signal.From(entry.Value).ToArray())];

    private static FreeParameter[] Free(string[] shared, string[] perMeasurement, IReadOnlyDictionary<string, object?>? bounds)
    {
        if (Entries(bounds).Select(one => one.Key).Except(shared).Except(perMeasurement).FirstOrDefault() is { } stray)
        {
            throw new ModelException($"bounds names {stray}, which is not free");
        }

        FreeParameter Make(string name, bool isPerMeasurement) =>
            (bounds?.GetValueOrDefault(name) ?? new object?[2]) is IReadOnlyList<object?> and [var low, var high]
                ? new FreeParameter(name)
                {
                    Lower = Number(low ?? double.NegativeInfinity),
                    Upper = Number(high ?? double.PositiveInfinity),
                    IsPerMeasurement = isPerMeasurement,
                }
                : throw new ModelException($"the bounds of {name} must be a pair, such as (0, 10) or (0, None)");
        return [.. shared.Select(name => Make(name, false)), .. perMeasurement.Select(name => Make(name, true))];
    }

    private static OrderedDictionary<string, object?> Tell(ScriptContext script, FitResult result, bool plot, bool quiet)
    {
        foreach (Figure figure in plot ? result.Figures() : [])
        {
            script.Show(figure, figure.Title!);
        }

        if (!quiet)
        {
            script.Output.WriteLine(result);
        }

        foreach (string warning in result.Warnings)
        {
            script.Warn(warning);
        }

        Unknowns unknowns = result.Trials.Unknowns;
        OrderedDictionary<string, object?> dict = new()
        {
            ["values"] = unknowns.ByParameter([.. result.Values.Values], fillsFixed: true),
            ["cost"] = result.Cost,
            ["converged"] = result.Converged,
            ["warnings"] = result.Warnings.ToList(),
        };
        if (result.Uncertainty is { } uncertainty)
        {
            dict["standard_errors"] = unknowns.ByParameter(uncertainty.StandardErrors, fillsFixed: false);
            dict["correlations"] = uncertainty.Correlations;
            dict["rss"] = result.Cost;
        }

        return dict;
    }
}
