using System.Runtime.InteropServices;

namespace BdHost.Fmi;

/// <summary>The signatures of FMI 2.0, whose truth values are C ints.</summary>
internal sealed unsafe class Fmi2Instance(FmuArchive archive, FmuInterface kind, FmuLog log) : FmuInstance(archive, kind, log)
{
    private const int False = 0;
    private const int True = 1;

    // The value of fmi2StatusKind that asks whether a discarded step was the FMU's normal end.
    private const int TerminatedStatus = 3;

    protected override string StateWord => "FMUstate";

    protected override string DeserializeFunction => "DeSerializeFMUstate";

    /// <summary>Not by <see cref="Uri"/>, which takes a percent sign in a path for an escape that is there already.</summary>
    public static string FileUri(string folder)
    {
        string[] parts = folder.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        return "file:///" + string.Join('/', parts.Select(part => Uri.EscapeDataString(part).Replace("%3A", ":")));
    }

    public override void SetUpExperiment(double startTime, double tolerance) =>
        Check(((delegate* unmanaged<nint, int, double, double, int, double, FmiStatus>)Find("SetupExperiment"))(
            Handle, tolerance > 0 ? True : False, tolerance, startTime, False, 0));

    public override void EnterInitializationMode() => Call("EnterInitializationMode");

    public override void GetDerivatives(Span<double> derivatives) => Exchange("GetDerivatives", derivatives);

    public override EventRound UpdateDiscreteStates()
    {
        EventInfo info = default;
        Check(((delegate* unmanaged<nint, EventInfo*, FmiStatus>)Find("NewDiscreteStates"))(Handle, &info));
        return new EventRound(
            info.NewDiscreteStatesNeeded != False, info.TerminateSimulation != False,
            info.NextEventTimeDefined != False ? info.NextEventTime : double.PositiveInfinity);
    }

    public override (bool WantsEvent, bool Terminates) CompleteStep()
    {
        int wantsEvent = False;
        int terminates = False;
        Check(((delegate* unmanaged<nint, int, int*, int*, FmiStatus>)Find("CompletedIntegratorStep"))(
            Handle, Kind.CanSaveState ? False : True, &wantsEvent, &terminates));
        return (wantsEvent != False, terminates != False);
    }

    public override bool DoStep(double time, double step)
    {
        FmiStatus status = ((delegate* unmanaged<nint, double, double, int, FmiStatus>)Find("DoStep"))(
            Handle, time, step, Kind.CanSaveState ? False : True);
        int hasTerminated = False;
        if (status == FmiStatus.Discard)
        {
            _ = ((delegate* unmanaged<nint, int, int*, FmiStatus>)Find("GetBooleanStatus"))(
                Handle, TerminatedStatus, &hasTerminated);
        }

        Check(hasTerminated != False ? FmiStatus.Ok : status, "DoStep");
        return hasTerminated != False;
    }

    public override void GetDirectionalDerivative(uint[] unknowns, uint known, ReadOnlySpan<double> seed, Span<double> slopes)
    {
        fixed (uint* references = unknowns)
        fixed (double* direction = seed, results = slopes)
        {
            Check(((delegate* unmanaged<nint, uint*, nuint, uint*, nuint, double*, double*, FmiStatus>)Find(
                "GetDirectionalDerivative"))(Handle, references, (nuint)unknowns.Length, &known, 1, direction, results));
        }
    }

    protected override nint Instantiate(string name)
    {
        string resources = FileUri(ResourceFolder);
        return ((delegate* unmanaged<nint, int, nint, nint, nint, int, int, nint>)Find("Instantiate"))(
            Pin(name), Kind.IsCoSimulation ? 1 : 0, Pin(Archive.Description.Token), Pin(resources), Channel, False, True);
    }

    protected override string GetterOf(VariableType type) =>
        type switch { VariableType.Float64 => "GetReal", VariableType.Boolean => "GetBoolean", _ => "GetInteger" };

    protected override string SetterOf(VariableType type) =>
        type switch { VariableType.Float64 => "SetReal", VariableType.Boolean => "SetBoolean", _ => "SetInteger" };

    protected override VariableType StorageOf(VariableType type) => type == VariableType.Boolean ? VariableType.Int32 : type;

    protected override void Transfer(string function, uint[] references, void* values, int count)
    {
        fixed (uint* first = references)
        {
            Check(((delegate* unmanaged<nint, uint*, nuint, void*, FmiStatus>)Find(function))(
                Handle, first, (nuint)references.Length, values));
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct EventInfo
    {
        public int NewDiscreteStatesNeeded;
        public int TerminateSimulation;
        public int NominalsOfContinuousStatesChanged;
        public int ValuesOfContinuousStatesChanged;
        public int NextEventTimeDefined;
        public double NextEventTime;
    }
}
