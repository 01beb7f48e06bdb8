namespace BdHost.Fmi;

[Block("FMU", "Another tool's model, as an FMU of FMI 2 or 3.", Category = "Systems",
    Details = "It has a port for each input and output variable that holds numbers, under the variable's name. With a clock it "
        + "uses Co-Simulation: inputs are latched at the start and after each tick, and each step's outputs appear at its end. "
        + "Otherwise it uses Model Exchange where the file offers that, and BdHost integrates its states and locates its events. "
        + "An FMU is native code, so it runs only with --allow-native or BDHOST_ALLOW_NATIVE=1.")]
public sealed class Fmu : Block
{
    [Parameter("file", "The .fmu file.")]
    public required InputFile File { get; init; }

    [Parameter("outputs", "Other variables to give, on ports after those of the FMU's own outputs.")]
    public IReadOnlyList<string>? Outputs { get; init; }

    [Parameter("values", "Parameters and start values, by name. An input that is named here need not be wired.")]
    public IReadOnlyDictionary<string, object?>? Values { get; init; }

    [Parameter("clock", "The communication points of Co-Simulation.")]
    public Clock? Clock { get; init; }

    [Parameter("feedthrough", "In place of what the FMU declares: True, False, or a dict of the inputs that each output reads.")]
    public object? Feedthrough { get; init; }

    [Parameter("log", "Whether to show all of the FMU's messages, those for debugging too.")]
    public bool Log { get; init; }

    /// <summary>Whether <see cref="Values"/> holds defaults too, which are best left to the FMU.</summary>
    internal bool SetsOnlyChanges { get; init; }

    internal FmuSetup SetUp()
    {
        var archive = FmuArchive.Open(File);
        FmuInterface kind = ChooseInterface(archive.Description);

        // So that a file for another platform is refused with the block's other faults, and not only when it runs.
        _ = archive.FindLibrary(kind);
        return new FmuSetup(archive, kind, this);
    }

    protected override void Define(BlockBuilder block)
    {
        block.RequireNativeCode($"the FMU {File.Path}");
        FmuSetup setup = SetUp();
        foreach (Setting guess in setup.Settings.Where(setting => setting.Variable.StartIsGuess))
        {
            block.Warn($"the FMU takes the value of '{guess.Variable.Name}' only as a first guess, and works it out itself");
        }

        var inputs = new FmuInputs(block, setup);
        if (setup.Kind.IsCoSimulation)
        {
            CoSimulationEquations.Declare(block, setup, inputs, Clock ?? CommunicationStep.DefaultClock(block, setup));
        }
        else
        {
            new ModelExchangeEquations(block, setup, inputs).Declare(new Feedthrough(setup, Feedthrough));
        }
    }

    private FmuInterface ChooseInterface(ModelDescription description) => description switch
    {
        { ModelExchange: null, CoSimulation: null } => throw new ModelException(
            $"the FMU {File.Path} offers neither Model Exchange nor Co-Simulation; Scheduled Execution is not supported"),
        _ when description.Variables.FirstOrDefault(IsOuterClock) is { } clock => throw new ModelException(
            $"the FMU {File.Path} has the clock '{clock.Name}', and the clocks of FMI 3 are not supported"),
        { CoSimulation: null } when Clock is not null => throw new ModelException(
            $"a clock asks for Co-Simulation, but the FMU {File.Path} offers only Model Exchange; leave the clock out"),
        _ => Clock is null ? description.ModelExchange ?? description.CoSimulation! : description.CoSimulation!,
    };

    private static bool IsOuterClock(FmuVariable variable) =>
        variable is { Type: VariableType.Clock, Causality: Causality.Input or Causality.Output };
}
