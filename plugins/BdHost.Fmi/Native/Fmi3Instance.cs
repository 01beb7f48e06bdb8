namespace BdHost.Fmi;

/// <summary>The signatures of FMI 3.0, whose truth values are single bytes.</summary>
internal sealed unsafe class Fmi3Instance(FmuArchive archive, FmuInterface kind, FmuLog log) : FmuInstance(archive, kind, log)
{
    private const byte False = 0;
    private const byte True = 1;

    private static readonly string[] s_getters = Array.ConvertAll(Enum.GetNames<VariableType>(), type => $"Get{type}");
    private static readonly string[] s_setters = Array.ConvertAll(Enum.GetNames<VariableType>(), type => $"Set{type}");

    private double _startTime;
    private double _tolerance;

    protected override string StateWord => "FMUState";

    protected override string DeserializeFunction => "DeserializeFMUState";

    public override void SetUpExperiment(double startTime, double tolerance)
    {
        _startTime = startTime;
        _tolerance = tolerance;
    }

    public override void EnterInitializationMode() =>
        Check(((delegate* unmanaged<nint, byte, double, double, byte, double, FmiStatus>)Find("EnterInitializationMode"))(
            Handle, _tolerance > 0 ? True : False, _tolerance, _startTime, False, 0));

    public override void GetDerivatives(Span<double> derivatives) => Exchange("GetContinuousStateDerivatives", derivatives);

    public override EventRound UpdateDiscreteStates()
    {
        byte wantsAnother = False;
        byte terminates = False;
        byte nominalsChanged = False;
        byte statesChanged = False;
        byte hasNext = False;
        double next = 0;
        Check(((delegate* unmanaged<nint, byte*, byte*, byte*, byte*, byte*, double*, FmiStatus>)Find("UpdateDiscreteStates"))(
            Handle, &wantsAnother, &terminates, &nominalsChanged, &statesChanged, &hasNext, &next));
        return new EventRound(wantsAnother != False, terminates != False, hasNext != False ? next : double.PositiveInfinity);
    }

    public override (bool WantsEvent, bool Terminates) CompleteStep()
    {
        byte wantsEvent = False;
        byte terminates = False;
        Check(((delegate* unmanaged<nint, byte, byte*, byte*, FmiStatus>)Find("CompletedIntegratorStep"))(
            Handle, Kind.CanSaveState ? False : True, &wantsEvent, &terminates));
        return (wantsEvent != False, terminates != False);
    }

    public override bool DoStep(double time, double step)
    {
        byte wantsEvent = False;
        byte terminates = False;
        byte returnedEarly = False;
        double reached = time + step;
        FmiStatus status =
            ((delegate* unmanaged<nint, double, double, byte, byte*, byte*, byte*, double*, FmiStatus>)Find("DoStep"))(
                Handle, time, step, Kind.CanSaveState ? False : True, &wantsEvent, &terminates, &returnedEarly, &reached);
        Check(status);
        return terminates != False;
    }

    public override void GetDirectionalDerivative(uint[] unknowns, uint known, ReadOnlySpan<double> seed, Span<double> slopes)
    {
        fixed (uint* references = unknowns)
        fixed (double* direction = seed, results = slopes)
        {
            Check(((delegate* unmanaged<nint, uint*, nuint, uint*, nuint, double*, nuint, double*, nuint, FmiStatus>)Find(
                "GetDirectionalDerivative"))(
                Handle, references, (nuint)unknowns.Length, &known, 1, direction, (nuint)seed.Length, results,
                (nuint)slopes.Length));
        }
    }

    protected override nint Instantiate(string name)
    {
        nint token = Pin(Archive.Description.Token);
        nint resources = Archive.HasResources ? Pin(ResourceFolder) : 0;
        if (!Kind.IsCoSimulation)
        {
            return ((delegate* unmanaged<nint, nint, nint, byte, byte, nint, nint, nint>)Find("InstantiateModelExchange"))(
                Pin(name), token, resources, False, True, Channel, LogChannel.Version3Logger);
        }

        // With neither event mode nor early return, which every FMU must accept, it handles its own events within a step.
        return ((delegate* unmanaged<nint, nint, nint, byte, byte, byte, byte, nint, nuint, nint, nint, nint, nint>)Find(
            "InstantiateCoSimulation"))(
            Pin(name), token, resources, False, True, False, False, 0, 0, Channel, LogChannel.Version3Logger, 0);
    }

    protected override string GetterOf(VariableType type) => s_getters[(int)type];

    protected override string SetterOf(VariableType type) => s_setters[(int)type];

    protected override VariableType StorageOf(VariableType type) => type == VariableType.Boolean ? VariableType.UInt8 : type;

    protected override void Transfer(string function, uint[] references, void* values, int count)
    {
        fixed (uint* first = references)
        {
            Check(((delegate* unmanaged<nint, uint*, nuint, void*, nuint, FmiStatus>)Find(function))(
                Handle, first, (nuint)references.Length, values, (nuint)count));
        }
    }
}
