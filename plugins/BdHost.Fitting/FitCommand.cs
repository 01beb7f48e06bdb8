namespace BdHost.Fitting;

[Command("fit", "Find the params with which a model matches measured data, or with which a cost is least.", TakesModel = true)]
internal sealed class FitCommand : PluginCommand
{
    private const int MaxChartsShown = 4;

    [Option("--data", "A CSV, .xlsx or .mat file, whose columns are matched with the watched signals of the same names. "
        + "Each file is one experiment.", ValueName = "FILE")]
    public string[] Data { get; init; } = [];

    [Option("--minimize", "In place of --data, the watched signal whose final value is to be least.", ValueName = "SIGNAL")]
    public string? Minimize { get; init; }

    [Option("--free", "A param to find, starting from its value.", ValueName = "NAME")]
    public string[] Free { get; init; } = [];

    [Option("--free-each", "A param to find for each experiment apart, such as an initial state.",
        ValueName = "NAME")]
    public string[] FreeEach { get; init; } = [];

    [Option("--bounds", "The range of a free param; either end may be left out.", ValueName = "NAME=LOW:HIGH")]
    public string[] Bounds { get; init; } = [];

    [Option("--each", "The value that a param had in each experiment.", ValueName = "NAME=A,B,...")]
    public string[] Each { get; init; } = [];

    [Option("--weight", "What a signal's squared residuals are multiplied by: a number, or a column of the data.",
        ValueName = "SIGNAL=WEIGHT")]
    public string[] Weight { get; init; } = [];

    [Option("--column", "A signal's column in the data, where that has another name.", ValueName = "SIGNAL=COLUMN")]
    public string[] Column { get; init; } = [];

    [Option("--time", "The data's column of time, where the header does not tell.", ValueName = "COLUMN")]
    public string? Time { get; init; }

    [Option("--unit", "The unit of that column, such as ms, where the file does not tell.", ValueName = "UNIT")]
    public string? Unit { get; init; }

    [Option("--start", "The time to which the first sample is moved.", ValueName = "TIME")]
    public double? Start { get; init; }

    [Option("--missing", "Whether empty and NaN cells are an error, or are skipped.")]
    public MissingCells Missing { get; init; }

    [Option("--decimal", "The data's decimal mark, where the numbers leave it in doubt.", ValueName = "MARK")]
    public string? DecimalMark { get; init; }

    [Option("--dates", "Whether the data's dates have the day or the month first.", ValueName = "dmy|mdy")]
    public string? Dates { get; init; }

    [Option("--sheet", "The workbook's sheet, where several hold samples.", ValueName = "NAME")]
    public string? Sheet { get; init; }

    [Option("--max-iterations", "The most steps of the search; by default 200.", ValueName = "N")]
    public int MaxIterations { get; init; } = Fitter.DefaultIterations;

    [Option("--json", "Print the result as JSON.")]
    public bool Json { get; init; }

    [Option("--out", "Save the fitted model's values beside the data's; or with --minimize, the tuned run.", ValueName = "FILE")]
    public string? Out { get; init; }

    [Option("--plots", "Draw the fit and its residuals into this folder.", ValueName = "DIR")]
    public string? Plots { get; init; }

    public override int Run(CommandContext context)
    {
        CheckUsage();
        FitProgress? reached = null;
        var fitter = new Fitter(FreeParameters())
        {
            MaxIterations = MaxIterations,
            Progress = progress => context.ShowProgress(Describe(reached = progress)),
        };
        FitResult result;
        try
        {
            result = Search(fitter, context);
        }
        catch (OperationCanceledException) when (reached is not null)
        {
            throw new ModelException($"the search was interrupted at {Describe(reached)}");
        }
        catch (ModelException fault) when (fault.GetType() == typeof(ModelException))
        {
            // The model's own faults are of a derived type. Their advice is for its script, and stays as it is.
            throw new ModelException(OptionText.Respell(fault.Message), fault) { Location = fault.Location };
        }

        context.ShowProgress(null);
        Report(result, context);
        return result.Converged ? 0 : 1;
    }

    private static string Describe(FitProgress progress) =>
        $"iteration {progress.Iteration}, cost {FitReport.Show(progress.Cost)}: "
        + string.Join(' ', progress.Values.Select(one => $"{one.Key}={FitReport.Show(one.Value)}"));

    private static double Number(string text, string option, double ifEmpty = double.NaN) =>
        (text.IsWhiteSpace() ? ifEmpty : OptionText.Number(text)) is double number and not double.NaN
            ? number
            : throw new UsageException($"{option} needs a number, not '{text}'");

    private void CheckUsage()
    {
        string? fault = (Data.Length > 0) == (Minimize is not null) ? "give either --data FILE or --minimize SIGNAL"
            : Free.Length + FreeEach.Length == 0 ? "name the params to find, each with --free NAME"
            : Minimize is not null
                && (FreeEach.Length + Each.Length + Weight.Length + Column.Length > 0 || Options() != new DataOptions())
                ? "--minimize has no data, and takes none of the options that describe them"
            : MaxIterations < 1 ? "--max-iterations must be at least 1"
            : Json && Out == "-" ? "--json and --out cannot both go to standard output"
            : null;
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }

    private DataOptions Options() => new()
    {
        TimeColumn = Time,
        TimeUnit = Unit,
        Start = Start,
        Missing = Missing,
        DecimalMark = DecimalMark,
        DateOrder = Dates,
        Sheet = Sheet,
    };

    private FreeParameter[] FreeParameters()
    {
        Dictionary<string, string> bounds = OptionText.Pairs(Bounds, "--bounds NAME=LOW:HIGH");
        if (bounds.Keys.Except(Free).Except(FreeEach).FirstOrDefault() is { } stray)
        {
            throw new UsageException($"--bounds names {stray}, which no --free does");
        }

        string[] Range(string name) => bounds.GetValueOrDefault(name, ":").Split(':');
        FreeParameter Make(string name, bool isPerMeasurement) => Range(name) is [string low, string high]
            ? new FreeParameter(name)
            {
                Lower = Number(low, "--bounds", double.NegativeInfinity),
                Upper = Number(high, "--bounds", double.PositiveInfinity),
                IsPerMeasurement = isPerMeasurement,
            }
            : throw new UsageException($"write --bounds {name}=LOW:HIGH, such as {name}=0:10 or {name}=0:");
        return Free.Concat(FreeEach).FirstOrDefault(name => name.Contains('=')) is { } valued
            ? throw new UsageException(
                $"--free takes a name alone, not '{valued}'; give a start with --set, and a range with --bounds")
            : [.. Free.Select(name => Make(name, false)), .. FreeEach.Select(name => Make(name, true))];
    }

    private FitResult Search(Fitter fitter, CommandContext context)
    {
        CompiledModel model = context.Load();
        Measurement[] measurements = Measurements(model, context);
        if (Out is not null)
        {
            context.CheckOutputPath(Out);
        }

        foreach (ModelParameter parameter in model.Parameters.Where(one =>
            !one.IsTunable && Free.Concat(FreeEach).Contains(one.Name)))
        {
            context.Warn($"{parameter.Name} shapes the diagram, so each trial builds and compiles the model again");
        }

        context.ShowProgress("making the first runs");
        return Minimize is null
            ? fitter.Fit(measurements, context.Cancellation)
            : fitter.Minimize(model, Minimize, context.Cancellation);
    }

    private Measurement[] Measurements(CompiledModel model, CommandContext context)
    {
        Dictionary<string, string> weights = OptionText.Pairs(Weight, "--weight SIGNAL=WEIGHT");
        Dictionary<string, string[]> each = OptionText.Pairs(Each, "--each NAME=A,B")
            .ToDictionary(one => one.Key, one => OptionText.Items(one.Value));
        if (each.Keys.FirstOrDefault(name => each[name].Length != Data.Length) is { } uneven)
        {
            throw new UsageException(
                $"--each gives {uneven} {each[uneven].Length} values, but there are {Data.Length} of --data");
        }

        // Plain numbers need no new compile. Anything else is an expression, as for --set, but that text needs no quotes.
        bool arePlain = each.All(one =>
            model.Parameters.Any(known => known.Name == one.Key && known is { IsTunable: true, Value.Shape.Rank: 0 })
            && Array.TrueForAll(one.Value, text => OptionText.Number(text) is not null));
        string Expression(string name, string text) =>
            model.Parameters.Any(known => known.Name == name) || text is ['"' or '\'', ..] or "True" or "False"
                ? text
                : $"\"{text.Replace("\\", "\\\\")}\"";
        return [.. Data.Select((path, i) => new Measurement(
            arePlain
                ? model
                : context.LoadWithOverrides(each.ToDictionary(one => one.Key, one => Expression(one.Key, one.Value[i]))),
            InputFile.Read(path), Options())
        {
            Parameters = each.Where(_ => arePlain).ToDictionary(one => one.Key, one => (Signal)Number(one.Value[i], "--each")),
            Columns = OptionText.Pairs(Column, "--column SIGNAL=COLUMN"),
            Weights = weights.Where(one => OptionText.Number(one.Value) is not null)
                .ToDictionary(one => one.Key, one => Number(one.Value, "--weight")),
            WeightColumns = weights.Where(one => OptionText.Number(one.Value) is null).ToDictionary(),
        })];
    }

    private void Report(FitResult result, CommandContext context)
    {
        bool showsText = !Json && Out != "-";
        IReadOnlyList<Figure> figures = Plots is not null || (showsText && !Console.IsOutputRedirected) ? result.Figures() : [];
        foreach (Figure figure in figures.Take(showsText ? MaxChartsShown : 0))
        {
            context.ShowFigure(figure);
        }

        // The values are out before any file can fail to be written.
        (Out == "-" ? context.Log : context.Output).WriteLine(Json ? FitReport.Json(result) : result.ToString());
        context.Output.Flush();
        foreach (string warning in result.Warnings)
        {
            context.Warn(warning);
        }

        if (Out is not null && Minimize is null)
        {
            (string[] columns, List<double[]> rows) = FitReport.Samples(result);
            context.Save(Out, columns, rows);
        }
        else if (Out is not null)
        {
            var tuned = new RunRequest { Parameters = result.Parameters, RecordFigures = true };
            context.Save(Out, result.Trials.Comparisons[0].Model.Run(tuned, context.Cancellation));
        }

        foreach (Figure figure in Plots is null ? [] : figures)
        {
            context.Log.WriteLine($"saved {context.SaveFigure(figure, figure.Title!, Plots)}");
        }
    }
}
