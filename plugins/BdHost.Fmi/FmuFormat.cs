namespace BdHost.Fmi;

/// <summary>
/// An FMU as a whole model, run by its default experiment. Each of its ports gets a block of that name, so that options such as
/// <c>--watch</c> and <c>--input</c> take the FMU's own names. Inputs hold their start values, and outputs are watched.
/// </summary>
[ModelFormat("fmu", "A Functional Mock-up Unit, run alone by its default experiment.")]
internal sealed class FmuFormat : ModelFormat
{
    // What a run has when nothing else is said.
    private const double UsualSpan = 5;
    private const double UsualTolerance = 1e-6;

    // Each param is compared at every instant, and a big model has tens of thousands of parameters.
    private const int MaxParamsUnasked = 1000;

    public override void Read(string path, DiagramBuilder diagram)
    {
        var file = InputFile.Read(path);
        ModelDescription description = FmuArchive.Open(file).Description;
        Clock? clock = SuggestExperiment(description, diagram);
        var block = new Fmu
        {
            File = file,
            Outputs = StatesIfNoOutputs(description),
            Values = DeclareParams(description, diagram),
            Clock = clock,
            SetsOnlyChanges = true,
        };
        string name = Path.GetFileNameWithoutExtension(path);
        AddedBlock fmu = diagram.Add(block, description.ByName.ContainsKey(name) ? Path.GetFileName(path) : name);
        FmuSetup? setup = null;
        for (int port = 0; port < fmu.Inputs.Count; port++)
        {
            setup ??= block.SetUp();
            FmuPort input = setup.Inputs[port];
            diagram.Connect(diagram.Add(new FmuInput(input.ToSignal(setup.ValueOf(input.Parts[0]))), input.Name), 0, fmu, port);
        }

        for (int port = 0; port < fmu.Outputs.Count; port++)
        {
            AddedBlock output = diagram.Add(new FmuOutput(), fmu.Outputs[port]);
            diagram.Connect(fmu, port, output, 0);
            diagram.Watch(output.Name, output);
        }
    }

    /// <returns>The clock, if the FMU offers only Co-Simulation.</returns>
    private static Clock? SuggestExperiment(ModelDescription description, DiagramBuilder diagram)
    {
        DefaultExperiment own = description.Experiment;
        ExperimentSettings given = diagram.SettingsOverrides;
        double start = given.StartTime ?? own.StartTime ?? 0;
        double end = own.StopTime ?? start + UsualSpan;
        double? rows = given.OutputInterval is > 0 and < double.PositiveInfinity ? given.OutputInterval : null;
        double? step = description is { ModelExchange: null, CoSimulation: not null }
            ? CommunicationStep.Alone(description, (given.EndTime ?? end) - start, rows)
            : null;
        diagram.SuggestSettings(new ExperimentSettings
        {
            StartTime = own.StartTime,
            EndTime = end,
            OutputInterval = step ?? own.StepSize,

            // A looser tolerance is most often just the exporting tool's default.
            RelativeTolerance = own.Tolerance < UsualTolerance ? own.Tolerance : null,
        });
        return step is double period ? new Clock(period, start) : null;
    }

    private static string[] StatesIfNoOutputs(ModelDescription description) =>
        description.Variables.Any(variable => variable is { Causality: Causality.Output, IsNumber: true })
            ? []
            : [.. description.Derivatives.Select(derivative => derivative.State?.Name).OfType<string>()];

    /// <summary>Variables that the user names become params, and so do real parameters, for a fit to free.</summary>
    private static Dictionary<string, object?> DeclareParams(ModelDescription description, DiagramBuilder diagram)
    {
        var finder = new VariableFinder(description, new Dictionary<uint, double>());
        Dictionary<string, object?> values = [];
        FmuPort[] given = [.. diagram.OverriddenNames.Select(finder.TryFind).OfType<FmuPort>()];
        HashSet<Storage> taken = [.. given.SelectMany(port => port.Parts).Select(part => part.Variable.Storage)];
        IEnumerable<FmuVariable> others = description.Variables
            .Where(variable => IsRealParameter(variable) && taken.Add(variable.Storage)).Take(MaxParamsUnasked);
        foreach (FmuPort port in given.Concat(others.Select(finder.PortOf)))
        {
            var elements = new VariableSet(port.Parts).Elements;
            object start = port.Parts[0].Variable.IsNumber
                ? Signal.Vector(elements.Length, i => elements[i].Start).Reshape(port.Shape)
                : "";
            values[port.Name] = diagram.Param(port.Name, start);
        }

        return values;
    }

    private static bool IsRealParameter(FmuVariable variable) =>
        variable is { Causality: Causality.Parameter, IsFloat: true, IsSettable: true, StartIsGuess: false, Dimensions: [] }
        && variable.Start is [double start] && double.IsFinite(start);

    private sealed class FmuInput(Signal value) : Block
    {
        protected override void Define(BlockBuilder block) => block.Output(() => value);
    }

    private sealed class FmuOutput : Block
    {
        protected override void Define(BlockBuilder block)
        {
            Input value = block.Input();
            block.Output(() => value.Value);
        }
    }
}
