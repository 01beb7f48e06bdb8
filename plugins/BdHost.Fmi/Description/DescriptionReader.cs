namespace BdHost.Fmi;

/// <summary>
/// Reads a model description. Real files break the schema, so it refuses only what would leave a number in doubt.
/// </summary>
internal sealed class DescriptionReader
{
    private const int MaxIndicators = 1_000_000;

    private readonly DescriptionElement _root;
    private readonly int _version;
    private readonly Dictionary<string, DescriptionElement> _types = [];
    private readonly List<FmuVariable> _variables = [];
    private readonly Dictionary<string, FmuVariable> _byName = [];

    // The model structure's numbers: positions from 1 in FMI 2, and value references in FMI 3.
    private readonly Dictionary<uint, (FmuVariable Variable, uint? State)> _numbered = [];

    private DescriptionReader(DescriptionElement root)
    {
        _root = root;
        string version = root.Text("fmiVersion")?.Trim() ?? throw root.Fault("it has no fmiVersion, so it describes no FMU");
        _version = version switch
        {
            "2" or ['2', '.', ..] => 2,
            _ when version.Contains("alpha") || version.Contains("beta") =>
                throw root.Fault($"FMI {version} was a draft with other functions; export the model again for FMI 3.0"),
            "3" or ['3', '.', ..] => 3,
            _ => throw root.Fault($"it is for FMI {version}; export the model again for FMI 2 or 3"),
        };
    }

    /// <exception cref="ModelException">It cannot be understood.</exception>
    public static ModelDescription Read(string text) => new DescriptionReader(DescriptionElement.Parse(text)).Read();

    private static double? Positive(double? number) => number is > 0 and < double.PositiveInfinity ? number : null;

    private static double? Finite(double? number) => double.IsFinite(number ?? 0) ? number : null;

    private static Dictionary<string, double>? ItemsOf(DescriptionElement? type)
    {
        Dictionary<string, double> items = [];
        foreach (DescriptionElement item in type?.All("Item") ?? [])
        {
            items[item.Required("name")] = item.Number("value") ?? items.Count + 1;
        }

        return items.Count > 0 ? items : null;
    }

    private static Dimension DimensionOf(DescriptionElement dimension) => dimension.Number("start") is double length
        ? new Dimension(length, 0)
        : new Dimension(null, dimension.Whole("valueReference") ?? throw dimension.Fault("a Dimension has no length"));

    private ModelDescription Read()
    {
        foreach (DescriptionElement type in _root.Child("TypeDefinitions")?.Children ?? [])
        {
            _types[type.Text("name") ?? ""] = _version == 2 ? type.Children.FirstOrDefault() ?? type : type;
        }

        foreach (DescriptionElement variable in _root.Child("ModelVariables")?.Children ?? [])
        {
            if (variable.Name != "Annotations")
            {
                AddVariable(variable);
            }
        }

        DescriptionElement? experiment = _root.Child("DefaultExperiment");
        uint indicators = _version == 2 ? _root.Whole("numberOfEventIndicators") ?? 0 : 0;
        return new ModelDescription
        {
            Version = _version,
            Token = _root.Text("instantiationToken") ?? _root.Text("guid") ?? "",
            ModelExchange = InterfaceOf(_root.Child("ModelExchange"), isCoSimulation: false),
            CoSimulation = InterfaceOf(_root.Child("CoSimulation"), isCoSimulation: true),
            Experiment = new DefaultExperiment(
                Finite(experiment?.Number("startTime")), Finite(experiment?.Number("stopTime")),
                Positive(experiment?.Number("tolerance")), Positive(experiment?.Number("stepSize"))),
            LogCategories = [.. _root.Child("LogCategories")?.Children.Select(entry => entry.Text("name") ?? "") ?? []],
            Variables = _variables,
            ByName = _byName,
            Derivatives = Unknowns("Derivatives", "ContinuousStateDerivative"),
            Outputs = Unknowns("Outputs", "Output"),
            UnlistedIndicators = indicators <= MaxIndicators
                ? (int)indicators
                : throw _root.Fault($"it has {indicators} event indicators, past the limit of {MaxIndicators}"),
            ListedIndicators = _version == 2 ? [] : Unknowns("", "EventIndicator").ConvertAll(unknown => unknown.Variable),
        };
    }

    private FmuInterface? InterfaceOf(DescriptionElement? element, bool isCoSimulation) => element is null
        ? null
        : new FmuInterface(element.Required("modelIdentifier").Trim(), isCoSimulation)
        {
            IsOncePerProcess = element.Flag("canBeInstantiatedOnlyOncePerProcess"),
            CanSaveState = element.Flag("canGetAndSetFMUState"),
            CanSerializeState = element.Flag("canSerializeFMUState"),
            HasDirectionalDerivatives =
                element.Flag("providesDirectionalDerivative") || element.Flag("providesDirectionalDerivatives"),
            NeedsCompletedStep =
                _version == 2 ? !element.Flag("completedIntegratorStepNotNeeded") : element.Flag("needsCompletedIntegratorStep"),
            CanVaryStep = element.Flag("canHandleVariableCommunicationStepSize"),
            InternalStep = Positive(element.Number("fixedInternalStepSize")),
        };

    private void AddVariable(DescriptionElement element)
    {
        // FMI 2 gives the type and what goes with it in a child; FMI 3 in the element itself.
        DescriptionElement? typed = _version == 2 ? element.Children.FirstOrDefault(child => TypeOf(child) is not null) : element;
        if (typed is null || TypeOf(typed) is not VariableType type)
        {
            throw element.Fault($"the variable '{element.Text("name")}' has no known type");
        }

        DescriptionElement? declared = _types.GetValueOrDefault(typed.Text("declaredType") ?? "");
        Causality causality = element.Choice<Causality>("causality") ?? Causality.Local;
        var variable = new FmuVariable(
            element.Required("name"), type,
            element.Whole("valueReference") ?? throw element.Fault($"'{element.Text("name")}' has no valueReference"))
        {
            Causality = causality,
            Variability = element.Choice<Variability>("variability")
                ?? (causality is Causality.Parameter or Causality.CalculatedParameter or Causality.StructuralParameter
                    ? Variability.Fixed
                    : Variability.Continuous),
            HasStart = (typed.Text("start") is not null || typed.Child("Start") is not null)
                && element.Text("initial") != "calculated",
            StartIsGuess = element.Text("initial") == "approx",
            Start = type <= VariableType.Boolean ? typed.Numbers("start") ?? [] : [],
            Nominal = Positive(Math.Abs((typed.Numbers("nominal") ?? declared?.Numbers("nominal"))?.FirstOrDefault() ?? 1)) ?? 1,
            Dimensions = [.. element.All("Dimension").Select(DimensionOf)],
            Items = ItemsOf(declared),
        };
        _variables.Add(variable);
        _numbered.TryAdd(_version == 2 ? (uint)_variables.Count : variable.Reference, (variable, typed.Whole("derivative")));
        _byName.TryAdd(variable.Name, variable);
        foreach (DescriptionElement alias in element.All("Alias"))
        {
            _byName.TryAdd(alias.Required("name"), variable);
        }
    }

    private VariableType? TypeOf(DescriptionElement element) => element.Name switch
    {
        "Real" => VariableType.Float64,
        "Integer" => VariableType.Int32,
        "Enumeration" => _version == 2 ? VariableType.Int32 : VariableType.Int64,
        "Boolean" => VariableType.Boolean,
        "String" => VariableType.String,
        var name => _version == 3 && Enum.TryParse(name, out VariableType type) ? type : null,
    };

    private List<Unknown> Unknowns(string listInVersion2, string elementInVersion3)
    {
        DescriptionElement? structure = _root.Child("ModelStructure");
        IEnumerable<DescriptionElement>? entries =
            _version == 2 ? structure?.Child(listInVersion2)?.Children : structure?.All(elementInVersion3);
        return [.. (entries ?? []).Select(UnknownOf)];
    }

    private Unknown UnknownOf(DescriptionElement entry)
    {
        uint? number = entry.Whole(_version == 2 ? "index" : "valueReference");
        (FmuVariable variable, uint? state) = number is uint given && _numbered.TryGetValue(given, out var found)
            ? found
            : throw entry.Fault($"the model structure refers to a variable that is not there ({number})");

        // A list that cannot be trusted counts as absent, which is always safe.
        HashSet<Storage>? dependencies = entry.Wholes("dependencies") is { } numbers && numbers.All(_numbered.ContainsKey)
            ? [.. numbers.Select(known => _numbered[known].Variable.Storage)]
            : null;
        return new Unknown(variable, dependencies, state is uint of ? _numbered.GetValueOrDefault(of).Variable : null);
    }
}
