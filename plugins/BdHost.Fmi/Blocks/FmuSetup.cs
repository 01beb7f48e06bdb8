using System.Collections;

namespace BdHost.Fmi;

/// <summary>Numbers that the user gives a variable, which may follow params.</summary>
internal sealed record Setting(VariableSet Target, Expr[] Values)
{
    public FmuVariable Variable => Target.Variables[0].Variable;

    public bool IsDefault(ReadOnlySpan<double> values) =>
        Variable is { Causality: Causality.Parameter, Dimensions: [] } && values.SequenceEqual(Variable.Start);
}

internal sealed record TextSetting(FmuVariable Variable, string[] Texts);

/// <summary>An FMU as one block uses it: its ports, and the user's values sorted by when they are set.</summary>
internal sealed class FmuSetup
{
    private readonly Dictionary<Storage, string> _given = [];

    public FmuSetup(FmuArchive archive, FmuInterface kind, Fmu block)
    {
        Archive = archive;
        Kind = kind;
        ShowsAllMessages = block.Log;
        SetsOnlyChanges = block.SetsOnlyChanges;
        IReadOnlyDictionary<string, object?> values = block.Values ?? new Dictionary<string, object?>();
        Finder = new VariableFinder(Description, StructureIn(values));
        foreach ((string name, object? value) in values)
        {
            Assign(Finder.Find(name), value);
        }

        Inputs = [.. PortsOf(Causality.Input).DistinctBy(port => port.Parts[0].Variable.Storage)];
        Outputs = [.. PortsOf(Causality.Output).Concat((block.Outputs ?? []).Select(Readable)).DistinctBy(port => port.Name)];
        SettingValues = [.. Settings.SelectMany(setting => setting.Values)];
    }

    public FmuArchive Archive { get; }

    public ModelDescription Description => Archive.Description;

    public FmuInterface Kind { get; }

    public bool ShowsAllMessages { get; }

    public bool SetsOnlyChanges { get; }

    public VariableFinder Finder { get; }

    /// <summary>Each is one variable.</summary>
    public FmuPort[] Inputs { get; }

    public FmuPort[] Outputs { get; }

    /// <summary>Structural parameters, which are constants since they shape the block.</summary>
    public List<Setting> Structure { get; } = [];

    /// <summary>Other parameters, and start values.</summary>
    public List<Setting> Settings { get; } = [];

    /// <summary>The values of <see cref="Settings"/>, end to end.</summary>
    public Expr[] SettingValues { get; }

    public List<TextSetting> Texts { get; } = [];

    /// <summary>The values that the user gives inputs.</summary>
    public Dictionary<Storage, Expr[]> InputValues { get; } = [];

    /// <summary>What an input holds when it is not wired.</summary>
    public Expr[] ValueOf(SizedVariable input) => InputValues.GetValueOrDefault(input.Variable.Storage)
        ?? [.. Enumerable.Range(0, input.Count).Select(i => (Expr)input.StartAt(i))];

    /// <summary>A value in a variable's shape. A row or a column serves for a vector.</summary>
    public static Expr[] Fit(FmuPort port, Signal value, string role)
    {
        static bool IsLine(Shape shape) => shape.Rows == 1 || shape.Columns == 1;
        value = value.RequireArray();
        return value.Shape == port.Shape || (value.Count == port.Shape.Count && IsLine(value.Shape) && IsLine(port.Shape))
            ? [.. value.Elements]
            : throw new ModelException($"'{port.Name}' is {port.Shape} in the FMU, but {role} is {value.Describe()}");
    }

    private static Expr[] Numbers(FmuPort port, object? value)
    {
        if (value is string text)
        {
            IReadOnlyDictionary<string, double> items = port.Parts[0].Variable.Items
                ?? throw new ModelException($"'{port.Name}' takes numbers, not the text \"{text}\"");
            value = items.TryGetValue(text, out double number)
                ? number
                : throw new ModelException($"'{port.Name}' is one of {Words.List(items.Keys)}, not \"{text}\"");
        }

        Signal signal = value is null ? throw new ModelException($"the value of '{port.Name}' is None") : Signal.From(value);
        if (!signal.IsArray || !signal.IsKnown)
        {
            throw new ModelException($"the value of '{port.Name}' must be numbers that are known before the run");
        }

        return Fit(port, signal.Shape.Rank == 0 ? signal.BroadcastTo(port.Shape) : signal, "its value");
    }

    private static string[] TextsOf(FmuPort port, object? value) =>
        (value as IList ?? new[] { value }).Cast<object?>().ToArray() is var items
        && items.Length == port.Shape.Count && Array.TrueForAll(items, item => item is string)
            ? [.. items.Cast<string>()]
            : throw new ModelException($"'{port.Name}' takes {(port.Shape.Rank == 0 ? "text" : $"{port.Shape.Count} texts")}");

    private Dictionary<uint, double> StructureIn(IReadOnlyDictionary<string, object?> values)
    {
        Dictionary<uint, double> structure = [];
        foreach ((string name, object? value) in values)
        {
            if (Description.ByName.GetValueOrDefault(name) is
                { Causality: Causality.StructuralParameter, IsNumber: true, Dimensions: [] } variable)
            {
                var port = new FmuPort(name, Shape.Scalar, [new SizedVariable(variable, Shape.Scalar)]);
                structure[variable.Reference] = Numbers(port, value)[0].ToDouble();
            }
        }

        return structure;
    }

    private FmuPort[] PortsOf(Causality causality) =>
        [.. Description.Variables.Where(variable => variable.Causality == causality && variable.IsNumber).Select(Finder.PortOf)];

    private FmuPort Readable(string name) => Finder.Find(name) is var port && port.Parts.All(part => part.Variable.IsNumber)
        ? port
        : throw new ModelException($"'{name}' is of type {port.Parts[0].Variable.Type}, and a signal holds only numbers");

    private void Assign(FmuPort port, object? value)
    {
        bool isText = port.Parts[0].Variable.Type == VariableType.String;
        string[] texts = isText ? TextsOf(port, value) : [];
        Expr[] numbers = isText ? [] : Numbers(port, value);
        int first = 0;
        foreach (SizedVariable part in port.Parts)
        {
            FmuVariable variable = Settable(part.Variable, port.Name, isText);
            Range elements = first..(first += part.Count);
            var target = new VariableSet([part with { Variable = variable }]);
            if (isText)
            {
                Texts.Add(new TextSetting(variable, texts[elements]));
            }
            else if (variable.Causality == Causality.Input)
            {
                InputValues[variable.Storage] = numbers[elements];
            }
            else if (variable.Causality == Causality.StructuralParameter)
            {
                Structure.Add(new Setting(target, Array.ConvertAll(numbers[elements], number => (Expr)number.ToDouble())));
            }
            else
            {
                Settings.Add(new Setting(target, numbers[elements]));
            }
        }
    }

    /// <summary>Of variables that share a value, only one need have the start value that makes it settable.</summary>
    private FmuVariable Settable(FmuVariable variable, string name, bool isText)
    {
        if (isText ? variable.Type != VariableType.String : !variable.IsNumber)
        {
            throw new ModelException($"'{variable.Name}' is of type {variable.Type}, which cannot be set here");
        }

        if (!_given.TryAdd(variable.Storage, name))
        {
            throw new ModelException($"'{_given[variable.Storage]}' and '{name}' are one variable in the FMU; give it one value");
        }

        return Description.Aliases[variable.Storage].Where(alias => alias.IsSettable)
            .OrderBy(alias => alias.Causality == Causality.Input ? 0 : 1).FirstOrDefault()
            ?? throw new ModelException($"'{variable.Name}' cannot be set: "
                + (variable.Variability == Variability.Constant ? "it is a constant" : "the FMU works it out from other values"));
    }
}
