using System.Xml.Linq;

namespace BdHost.Export;

/// <summary>Writes the XML files of an FMU, for version 2 or 3 of the standard.</summary>
internal sealed class ModelDescription(ModelEquations model, CProgram program, FmuVariables variables, int version)
{
    private bool IsThird => version == 3;

    public XElement Describe(string token)
    {
        string tool = $"BdHost {typeof(ModelDescription).Assembly.GetName().Version!.ToString(3)}";
        return new XElement("fmiModelDescription",
            new XAttribute("fmiVersion", $"{version}.0"),
            new XAttribute("modelName", FmuVariables.Printable(model.Name)),
            new XAttribute(IsThird ? "instantiationToken" : "guid", token),
            new XAttribute("generationTool", tool),
            new XAttribute("variableNamingConvention", "flat"),
            IsThird ? null : new XAttribute("numberOfEventIndicators", variables.With(Role.Indicator).Count()),
            Interface("ModelExchange", IsThird ? new XAttribute("needsCompletedIntegratorStep", true) : null),
            Interface("CoSimulation", new XAttribute("canHandleVariableCommunicationStepSize", true)),
            new XElement("LogCategories", Category("logStatusWarning"), Category("logStatusError")),
            new XElement("DefaultExperiment",
                new XAttribute("startTime", model.StartTime),
                new XAttribute("stopTime", model.EndTime),
                new XAttribute("stepSize", model.OutputInterval ?? program.Step)),
            new XElement("ModelVariables", variables.All.Where(one => IsThird || one.Role != Role.Indicator).Select(Variable)),
            new XElement("ModelStructure",
                Unknowns("Output", variables.Dependencies, Role.Output),
                Unknowns(IsThird ? "ContinuousStateDerivative" : "Derivative", variables.Dependencies, Role.Derivative),
                Unknowns("InitialUnknown", variables.InitialDependencies, Role.Output, Role.State, Role.Derivative),
                IsThird ? variables.With(Role.Indicator).Select(one => new XElement("EventIndicator", Mention(one))) : null));
    }

    /// <summary>How to compile the sources, which FMI 3 keeps in a file of its own.</summary>
    public XElement DescribeBuild() => new("fmiBuildDescription",
        new XAttribute("fmiVersion", "3.0"),
        new XElement("BuildConfiguration",
            new XAttribute("modelIdentifier", program.Name),
            new XElement("SourceFileSet",
                new XAttribute("language", "C99"),
                new XElement("SourceFile", new XAttribute("name", $"{program.Name}.c")))));

    private static XElement Category(string name) => new("Category", new XAttribute("name", name));

    private XElement Interface(string name, XAttribute? capability) => new(name,
        new XAttribute("modelIdentifier", program.Name),
        capability,
        new XAttribute(IsThird ? "canGetAndSetFMUState" : "canGetAndSetFMUstate", true),
        new XAttribute(IsThird ? "canSerializeFMUState" : "canSerializeFMUstate", true),
        IsThird ? null : new XAttribute("canNotUseMemoryManagementFunctions", true),
        IsThird ? null : new XElement("SourceFiles", new XElement("File", new XAttribute("name", $"{program.Name}.c"))));

    private XElement Variable(FmuVariable variable)
    {
        XAttribute?[] identity =
        [
            new("name", variable.Name),
            new("valueReference", variable.Reference),
            new("causality", variable.Role switch
            {
                Role.Time => "independent",
                Role.Input => "input",
                Role.Parameter => "parameter",
                Role.Output => "output",
                _ => "local",
            }),
            new("variability", variable.Role == Role.Parameter ? "tunable" : "continuous"),
        ];
        XAttribute? detail = variable.Role switch
        {
            Role.Input or Role.Parameter => new XAttribute("start", variable.Value!.Value),
            Role.Derivative => new XAttribute("derivative", Number(variables.All[variable.Reference - model.Derivatives.Count])),
            Role.State when IsReset(variable.Value!) => new XAttribute("reinit", true),
            _ => null,
        };
        return IsThird
            ? new XElement("Float64", identity, detail)
            : new XElement("ScalarVariable", identity, new XElement("Real", detail));
    }

    private bool IsReset(Term state) => model.Handlers.Any(handler => handler.Updates.Any(update => update.Variable == state));

    private XElement[] Unknowns(string kind, Func<FmuVariable, IEnumerable<FmuVariable>> knowns, params Role[] roles)
    {
        XElement[] entries =
        [
            .. variables.With(roles).Select(unknown => new XElement(IsThird ? kind : "Unknown",
                Mention(unknown), new XAttribute("dependencies", string.Join(' ', knowns(unknown).Select(Number))))),
        ];
        return IsThird || entries.Length == 0 ? entries : [new XElement($"{kind}s", entries)];
    }

    private XAttribute Mention(FmuVariable variable) => new(IsThird ? "valueReference" : "index", Number(variable));

    /// <summary>FMI 3 refers to a variable by its value reference, and FMI 2 by its position from 1.</summary>
    private int Number(FmuVariable variable) => IsThird ? variable.Reference : variable.Reference + 1;
}
