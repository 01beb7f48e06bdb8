using System.Xml.Linq;

namespace BdHost.Fmi.Tests;

/// <summary>Describes the models of <c>Fmus/models.h</c>, in either version.</summary>
internal static class Descriptions
{
    private const int FirstInteger = 100;

    private static readonly Variable s_state = new("x", "Real", 1, "output", Start: "1") { Reads = ["x"] };
    private static readonly Variable s_derivative = new("der(x)", "Real", 11) { Of = "x" };
    private static readonly Variable s_input = new("u", "Real", 31, "input", Start: "0");
    private static readonly Variable s_rate = new("k", "Real", 32, "parameter", "tunable", "1");

    private static readonly Dictionary<string, Variable[]> s_models = new()
    {
        // x' = -k x + u, and y = x² + gain u.
        ["lag"] =
        [
            s_state, s_derivative, s_input, s_rate with { Alias = "plant.rate" },
            new("gain", "Real", 33, "parameter", "fixed", "1"),
            new("y", "Real", 34, "output") { Reads = ["x", "u"] },
            new("level", "Real", 39),
        ],

        // Falls from 1 under a gravity of 2, and bounces with half its speed.
        ["ball"] =
        [
            s_state with { Name = "s[1]", Reads = [] }, new("s[2]", "Real", 2, Start: "0"),
            s_derivative with { Of = "s[1]" }, new("der(v)", "Real", 12) { Of = "s[2]" }, new("z", "Real", 39),
        ],

        // Adds the increment to the count after each period while it is enabled, and ends the run at 10.
        ["stair"] =
        [
            new("period", "Real", 36, "parameter", "fixed", "1"),
            new("count", "Integer", 100, "output", "discrete") { Reads = [] },
            new("odd", "Boolean", 103, "output", "discrete") { Reads = [] },
            new("increment", "Integer", 101, "input", "discrete", "1"),
            new("enabled", "Boolean", 102, "input", "discrete", "true"),
            new("held", "Real", 35, "input", "discrete", "0"),
        ],

        // x[i]' = -rates[i] x[i] + u, for n elements.
        ["arrays"] =
        [
            new("n", "UInt64", 104, "structuralParameter", "fixed", "2"),
            s_state with { SizeIn = 104 }, s_derivative with { SizeIn = 104 }, s_input,
            new("rates", "Real", 21, "parameter", "fixed", "1 1") { SizeIn = 104 },
        ],

        // The lag without an input, which tells of itself and misbehaves on request.
        ["talker"] =
        [
            s_state, s_derivative, s_rate,
            new("instances", "Real", 37, "output"),
            new("resource", "Real", 38, "output"),
            new("events", "Integer", 106, "output", "discrete"),
            new("fault", "Enumeration", 105, "parameter", "fixed", "0"),
            new("journal", "String", 200, "parameter", "fixed"),
        ],
    };

    private static readonly string[] s_faults = ["none", "warns", "fails", "dies", "discards", "chatters", "counts steps"];

    public static XElement Of(string model, int version)
    {
        Variable[] variables = s_models[model];
        int Number(string name) => version == 2
            ? Array.FindIndex(variables, other => other.Name == name) + 1
            : variables.First(other => other.Name == name).Reference;
        XElement Entry(string tag, Variable variable) => Element(
            version == 2 ? "Unknown" : tag, (version == 2 ? "index" : "valueReference", Number(variable.Name)),
            ("dependencies", variable.Reads is null ? null : string.Join(' ', variable.Reads.Select(Number))));
        XElement[] outputs = [.. variables.Where(one => one.Causality == "output").Select(one => Entry("Output", one))];
        XElement[] derivatives =
            [.. variables.Where(one => one.Of is not null).Select(one => Entry("ContinuousStateDerivative", one))];
        XElement[] items = [.. s_faults.Select((name, value) => Element("Item", ("name", name), ("value", value)))];
        XElement[] declared = [.. variables.Select(one => Declare(one, version, one.Of is null ? null : Number(one.Of)))];
        XElement[] aliases = [.. variables.Where(one => version == 2 && one.Alias is not null)
            .Select(one => Declare(new Variable(one.Alias!, one.Type, one.Reference), version, state: null))];

        XElement root = Element(
            "fmiModelDescription", ("fmiVersion", $"{version}.0"), (version == 2 ? "guid" : "instantiationToken", model),
            ("numberOfEventIndicators", version == 2 && model == "ball" ? 1 : null));
        root.Add(
            Interface("ModelExchange", ("needsCompletedIntegratorStep", version == 3 ? true : null)),
            Interface("CoSimulation", ("canHandleVariableCommunicationStepSize", true)),
            new XElement("TypeDefinitions", version == 2
                ? new XElement("SimpleType", new XAttribute("name", "Fault"), new XElement("Enumeration", items))
                : new XElement("EnumerationType", new XAttribute("name", "Fault"), items)),
            Element("DefaultExperiment", ("stopTime", 2), ("stepSize", 0.25)),
            new XElement("ModelVariables", declared, aliases),
            version == 2
                ? new XElement("ModelStructure", new XElement("Outputs", outputs), new XElement("Derivatives", derivatives))
                : new XElement("ModelStructure", outputs, derivatives,
                    variables.Where(one => one.Name == "z").Select(one => Entry("EventIndicator", one))));
        return root;
    }

    private static XElement Interface(string kind, (string, object?) flag) =>
        Element(kind, ("modelIdentifier", "models"), ("canGetAndSetFMUState", true), ("canSerializeFMUState", true), flag);

    private static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(name, attributes.Where(one => one.Value is not null).Select(one => new XAttribute(one.Name, one.Value!)));

    private static XElement Declare(Variable variable, int version, int? state)
    {
        int reference = version == 2 ? variable.Reference % FirstInteger : variable.Reference;
        (string, object?)[] general =
        [
            ("name", variable.Name), ("valueReference", reference), ("causality", variable.Causality),
            ("variability", variable.Variability),
        ];
        (string, object?)[] typed =
            [("start", variable.Start), ("derivative", state), ("declaredType", variable.Type == "Enumeration" ? "Fault" : null)];
        if (version == 2)
        {
            XElement scalar = Element("ScalarVariable", general);
            scalar.Add(Element(variable.Type, typed));
            return scalar;
        }

        string type = variable.Type switch { "Real" => "Float64", "Integer" => "Int32", var same => same };
        XElement element = Element(type, [.. general, .. typed]);
        element.Add(
            variable.SizeIn is null ? null : Element("Dimension", ("valueReference", variable.SizeIn)),
            variable.Alias is null ? null : Element("Alias", ("name", variable.Alias)));
        return element;
    }

    private sealed record Variable(
        string Name, string Type, int Reference, string? Causality = null, string? Variability = null, string? Start = null)
    {
        /// <summary>The state whose derivative it is.</summary>
        public string? Of { get; init; }

        public string[]? Reads { get; init; }

        public string? Alias { get; init; }

        /// <summary>The value reference of an array's length.</summary>
        public int? SizeIn { get; init; }
    }
}
