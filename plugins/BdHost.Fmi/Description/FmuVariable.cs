namespace BdHost.Fmi;

/// <summary>How a variable's values are got and set. The names are those in FMI 3's functions.</summary>
internal enum VariableType
{
    Float64,
    Float32,
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Boolean,
    String,
    Binary,
    Clock,
}

internal enum Causality
{
    Local,
    Parameter,
    CalculatedParameter,
    StructuralParameter,
    Input,
    Output,
    Independent,
}

internal enum Variability
{
    Continuous,
    Discrete,
    Tunable,
    Fixed,
    Constant,
}

/// <summary>One side of an array: a fixed length, or the value reference of the variable that holds it.</summary>
internal sealed record Dimension(double? Length, uint Reference);

/// <summary>A variable as the model description gives it.</summary>
internal sealed record FmuVariable(string Name, VariableType Type, uint Reference)
{
    public Causality Causality { get; init; }

    public Variability Variability { get; init; }

    /// <summary>Whether the description gives a start value, of whatever type.</summary>
    public bool HasStart { get; init; }

    /// <summary>Whether the start value is only where an iteration begins.</summary>
    public bool StartIsGuess { get; init; }

    public double[] Start { get; init; } = [];

    public double Nominal { get; init; } = 1;

    public Dimension[] Dimensions { get; init; } = [];

    /// <summary>An enumeration's values by name.</summary>
    public IReadOnlyDictionary<string, double>? Items { get; init; }

    public bool IsFloat => Type is VariableType.Float64 or VariableType.Float32;

    public bool IsNumber => Type <= VariableType.Boolean;

    public bool IsContinuous => IsFloat && Variability == Variability.Continuous;

    public bool IsSettable => Variability != Variability.Constant
        && (Causality is Causality.Parameter or Causality.StructuralParameter or Causality.Input
            || (HasStart && Causality != Causality.Independent));

    /// <summary>What aliases have in common.</summary>
    public Storage Storage => new(Type, Reference);
}

/// <summary>Where an FMU keeps a value. In FMI 2 a value reference is unique only within a type.</summary>
internal sealed record Storage(VariableType Type, uint Reference);
