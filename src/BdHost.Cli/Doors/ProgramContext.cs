using System.Collections.Concurrent;
using BdHost.Exporting;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>What the program does for a plugin's command.</summary>
/// <param name="application">The program.</param>
/// <param name="model">The command's model, or null if it takes none.</param>
internal sealed class ProgramContext(Application application, ModelSource? model) : CommandContext, IDisposable
{
    private const string OutputName = "the output";
    private const int ChartRows = 16;
    private const int WidestChart = 120;

    private readonly Lock _terminal = new();
    private readonly Lazy<Interruption> _interruption = new(() => new Interruption());
    private readonly ConcurrentDictionary<string, bool> _filesRead = [];
    private readonly Dictionary<(string Folder, string Format), PlotFolder> _plots = [];
    private bool _showsProgress;

    public override TextWriter Output => Terminal.Out;

    public override TextWriter Log => Terminal.Aside;

    public override CancellationToken Cancellation => _interruption.Value.Token;

    public override string ModelPath => Source.Path;

    private Terminal Terminal => application.Terminal;

    private ModelSource Source =>
        model ?? throw new InvalidOperationException($"the command has no model; set {nameof(CommandAttribute.TakesModel)}");

    /// <summary>Runs the command, and notes the files that it reads, so that it cannot overwrite them.</summary>
    public int Run(Func<int> command)
    {
        try
        {
            return InputFile.ReadThrough(Note, command);
        }
        catch (OperationCanceledException) when (_interruption.IsValueCreated && Cancellation.IsCancellationRequested)
        {
            throw new ModelException("the command was interrupted");
        }
    }

    public override CompiledModel Load(params IReadOnlyList<string> watch) =>
        Compile(Source with { Watches = [.. Source.Watches, .. watch] });

    public override CompiledModel LoadWithOverrides(IReadOnlyDictionary<string, string> expressions) => Compile(Source with
    {
        Overrides = Source.Overrides.Where(given => !expressions.ContainsKey(given.Key)).Concat(expressions).ToDictionary(),
    });

    public override ModelEquations LoadEquations(string? subsystem = null) =>
        EquationsView.Of(Source.Load(Log), Path.GetFileNameWithoutExtension(Source.Path), subsystem);

    public override IReadOnlyList<ModelProblem> Explain(Exception fault) => ForPlugins.Problems(Terminal.Diagnose(fault));

    public override void Warn(string message) => Say(() => Terminal.Warn(message));

    public override void ShowProgress(string? line)
    {
        lock (_terminal)
        {
            if (line is not null && Screen.CanRedraw(Terminal))
            {
                Terminal.Error.Write(Screen.ClearLine + Screen.Fit(line, Screen.Width - 1));
                _showsProgress = true;
            }
            else if (_showsProgress)
            {
                Terminal.Error.Write(Screen.ClearLine);
                _showsProgress = false;
            }
        }
    }

    public override void CheckOutputPath(string path) =>
        OutputGuard.Check(OutputName, path, model is null ? _filesRead.Keys : _filesRead.Keys.Append(model.Path));

    public override Stream CreateFile(string path)
    {
        CheckOutputPath(path);
        Output.Flush();
        return Terminal.Create(path);
    }

    public override void Save(string path, RunResults results)
    {
        CheckOutputPath(path);
        ResultsFormats.Save(application.Catalog, Terminal, path, results);
    }

    public override void Save(string path, IReadOnlyList<string> columns, IEnumerable<double[]> rows)
    {
        CheckOutputPath(path);
        ResultsFormats.Save(application.Catalog, Terminal, path, columns, rows);
    }

    public override string SaveFigure(Figure figure, string name, string? folder = null, string format = "png")
    {
        folder ??= PlotFolder.DefaultFor(model?.Path ?? name);
        lock (_plots)
        {
            _plots.TryAdd((folder, format), new PlotFolder(application.Catalog, folder, format));
            PlotFolder plots = _plots[(folder, format)];
            return plots.CanDraw ? plots.Draw(new BlockFigure(name, figure)) : throw new ModelException(plots.WhyNot);
        }
    }

    public override void ShowFigure(Figure figure)
    {
        if (!Console.IsOutputRedirected)
        {
            var chart = new TextChart(figure, Math.Min(Screen.Width - 1, WidestChart), ChartRows, Screen.AllowsColour);
            Say(() => chart.Lines().ForEach(Output.WriteLine));
        }
    }

    public override IReadOnlyList<string> NamesOf<T>() => [.. Offers<T>().Select(entry => entry.Name)];

    public override T Create<T>(string name)
    {
        DoorEntry? entry = typeof(T) == typeof(ResultsFormat)
            ? ResultsFormats.Find(application.Catalog, name)
            : application.Catalog.FindDoor<T>(name);
        if (entry is null && application.Catalog.Needs(null, name) is { } plugin)
        {
            throw new ModelException($"'{name}' {plugin}");
        }

        return entry?.Create<T>() ?? throw new UsageException(Offers<T>() is [DoorEntry first, ..] offers
            ? $"there is no {first.Attribute.Kind} '{name}'; there are {string.Join(", ", offers.Select(other => other.Name))}"
            : $"no plugin offers '{name}'");
    }

    public void Dispose()
    {
        ShowProgress(null);
        if (_interruption.IsValueCreated)
        {
            _interruption.Value.Dispose();
        }
    }

    private HostedModel Compile(ModelSource source)
    {
        // A model that is built again for other params must come from the same files, though the user may have saved others.
        ConcurrentDictionary<string, InputFile> files = [];
        Diagram Build(ModelSource from, TextWriter log, IReadOnlyDictionary<string, object?>? values) => InputFile.ReadThrough(
            (path, fromDisk) => files.GetOrAdd(Path.GetFullPath(path), _ => Note(path, fromDisk)),
            () => from.Load(log, values));

        Diagram diagram = Build(source, Log, null);
        Model compiled = diagram.Compile();
        Say(() => Terminal.Report(compiled.Warnings));
        return new HostedModel(compiled, diagram)
        {
            Origin = source.Path,
            FilesRead = [.. files.Keys.Order(StringComparer.Ordinal)],
            Rebuild = (values, cancellation) => Build(source with { Cancellation = cancellation }, TextWriter.Null, values),
        };
    }

    private IReadOnlyList<DoorEntry> Offers<T>() where T : class =>
        typeof(T) == typeof(ResultsFormat) ? ResultsFormats.All(application.Catalog) : application.Catalog.Doors<T>();

    private InputFile Note(string path, Func<InputFile> fromDisk)
    {
        _filesRead[path] = true;
        return fromDisk();
    }

    private void Say(Action write)
    {
        lock (_terminal)
        {
            ShowProgress(null);
            write();
        }
    }
}
