namespace BdHost.Fmi;

/// <summary>What an FMU can do as Model Exchange, or as Co-Simulation.</summary>
/// <param name="Identifier">The name of its library.</param>
/// <param name="IsCoSimulation">Which of the two.</param>
internal sealed record FmuInterface(string Identifier, bool IsCoSimulation)
{
    public bool IsOncePerProcess { get; init; }

    public bool CanSaveState { get; init; }

    public bool CanSerializeState { get; init; }

    public bool HasDirectionalDerivatives { get; init; }

    public bool NeedsCompletedStep { get; init; }

    public bool CanVaryStep { get; init; }

    public double? InternalStep { get; init; }
}

/// <summary>An output or a derivative in the model structure.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Dependencies">The states and inputs that it reads; null for all of them.</param>
/// <param name="State">For a derivative, its state, if the description says.</param>
internal sealed record Unknown(FmuVariable Variable, HashSet<Storage>? Dependencies, FmuVariable? State);

internal sealed record DefaultExperiment(double? StartTime, double? StopTime, double? Tolerance, double? StepSize);

/// <summary>What <c>modelDescription.xml</c> says, in one form for FMI 2 and 3.</summary>
internal sealed class ModelDescription
{
    /// <summary>2 or 3.</summary>
    public required int Version { get; init; }

    /// <summary>FMI 2's GUID, or FMI 3's instantiation token.</summary>
    public required string Token { get; init; }

    public required FmuInterface? ModelExchange { get; init; }

    public required FmuInterface? CoSimulation { get; init; }

    public required DefaultExperiment Experiment { get; init; }

    public required IReadOnlyList<string> LogCategories { get; init; }

    /// <summary>In the file's order, without FMI 3's aliases.</summary>
    public required IReadOnlyList<FmuVariable> Variables { get; init; }

    /// <summary>With the aliases.</summary>
    public required IReadOnlyDictionary<string, FmuVariable> ByName { get; init; }

    /// <summary>In the order of the state vector.</summary>
    public required IReadOnlyList<Unknown> Derivatives { get; init; }

    public required IReadOnlyList<Unknown> Outputs { get; init; }

    /// <summary>FMI 2's count of event indicators.</summary>
    public required int UnlistedIndicators { get; init; }

    /// <summary>FMI 3's event indicators, which may be arrays.</summary>
    public required IReadOnlyList<FmuVariable> ListedIndicators { get; init; }

    /// <summary>The variables that share each value.</summary>
    public ILookup<Storage, FmuVariable> Aliases => field ??= Variables.ToLookup(variable => variable.Storage);
}
