using System.CommandLine;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

internal sealed class LinearizeCommand : ProgramCommand
{
    private readonly ModelOptions _model;
    private readonly Option<string[]> _inputs = Repeatable("--input", "SIGNAL", "BLOCK or BLOCK[PORT], to which u is added.");
    private readonly Option<string[]> _outputs = Repeatable("--output", "SIGNAL", "BLOCK or BLOCK[PORT], which is part of y.");
    private readonly Option<string[]> _openings = Repeatable("--open", "SIGNAL", "A signal whose wires are cut.");
    private readonly Option<string[]> _loops =
        Repeatable("--loop", "SIGNAL", "Give the gain around the loop through this signal, in place of --input and --output.");
    private readonly Option<int?> _pade =
        new("--pade") { HelpName = "ORDER", Description = "Carry each delay as a Pade approximant of this order." };
    private readonly Option<bool> _continuous =
        new("--continuous") { Description = "Give a continuous model, in which sampled blocks hold still." };
    private readonly Option<bool> _trim = new("--trim") { Description = "First find a steady state, and linearise there." };
    private readonly Option<string[]> _targets =
        Repeatable("--target", "SIGNAL=EXPR", "A value that the steady state must have.");
    private readonly Option<string[]> _free = Repeatable("--free", "SIGNAL",
        "A signal to which trimming may add; with a --target, by default the inputs.");
    private readonly Option<double?> _time = ExperimentOptions.Number(
        "--time", "SECONDS", "When to read the sources; by default at the start.", "finite", double.IsFinite);

    public LinearizeCommand() : base("linearize", "Print the matrices A, B, C and D between some signals, as JSON.")
    {
        _model = new ModelOptions(this);
        Option[] options = [_inputs, _outputs, _openings, _loops, _pade, _continuous, _trim, _targets, _free, _time];
        foreach (Option option in options)
        {
            Add(option);
        }
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        string[] inputs = parsed.GetValue(_inputs) ?? [];
        string[] outputs = parsed.GetValue(_outputs) ?? [];
        string[] loops = parsed.GetValue(_loops) ?? [];
        if ((inputs, outputs, loops) is not (([_, ..], [_, ..], []) or ([], [], [_, ..])))
        {
            throw new UsageException("linearize needs an --input and an --output, or else a --loop, each BLOCK or BLOCK[PORT]");
        }

        (object, Signal)[] targets = ReadTargets(parsed, new ModelLoader(application.Catalog));
        string[] free = parsed.GetValue(_free) is [_, ..] given ? given : targets.Length > 0 ? [.. inputs.Union(loops)] : [];
        if (free.Length > 0 && !parsed.GetValue(_trim))
        {
            throw new UsageException("--target and --free need --trim");
        }

        Diagram diagram = _model.Load(parsed, application, application.Terminal.Error);
        try
        {
            SteadyState? steady = parsed.GetValue(_trim) ? Trimmer.Trim(diagram, free, targets, parsed.GetValue(_time)) : null;
            var options = new LinearizeOptions
            {
                At = steady,
                Time = parsed.GetValue(_time),
                OpenSignals = parsed.GetValue(_openings) ?? [],
                PadeOrder = parsed.GetValue(_pade),
                ForceContinuous = parsed.GetValue(_continuous),
            };
            LinearModel linear = loops.Length > 0
                ? Linearizer.LoopGain(diagram, loops, options)
                : Linearizer.Linearize(diagram, inputs, outputs, options);
            application.Terminal.Report(linear.Warnings);
            application.Terminal.Out.WriteLine(ToJson(linear, steady));
            return CommandLine.Done;
        }
        catch (ModelException fault) when (fault is not (DiagnosticException or OutputException) && fault.Location is null)
        {
            throw new ModelException(fault.Message, fault) { Location = new SourceLocation(_model.Path(parsed), 0) };
        }
    }

    /// <summary>A row of a matrix goes on a line, which no setting of the JSON writer gives.</summary>
    private static string ToJson(LinearModel linear, SteadyState? steady)
    {
        static string Number(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);
        static string Numbers(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Number))}]";
        static string Text(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
        static string Texts(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Text))}]";
        static string Lines(char open, IEnumerable<string> items, char close) => string.Join(",\n", items) is { Length: > 0 } all
            ? $"{open}\n  {all.Replace("\n", "\n  ")}\n{close}"
            : $"{open}{close}";
        static string Matrix(double[,] matrix) => Lines('[', Enumerable.Range(0, matrix.GetLength(0))
            .Select(i => Numbers(Enumerable.Range(0, matrix.GetLength(1)).Select(j => matrix[i, j]))), ']');
        static string Members(params (string Key, string? Value)[] members) =>
            Lines('{', members.Where(one => one.Value is not null).Select(one => $"{Text(one.Key)}: {one.Value}"), '}');

        return Members(
            ("A", Matrix(linear.A)), ("B", Matrix(linear.B)), ("C", Matrix(linear.C)), ("D", Matrix(linear.D)),
            ("dt", linear.SampleTime is { } period ? Number(period) : "null"),
            ("states", Texts(linear.States)), ("inputs", Texts(linear.Inputs)), ("outputs", Texts(linear.Outputs)),
            ("warnings", Texts(linear.Warnings.Select(warning => $"{warning.Block}: {warning.Message}"))),
            ("trim", steady is null ? null : Members(
                ("t", Number(steady.Time)), ("states", Texts(steady.Names)), ("x", Numbers(steady.Values)),
                ("inputs", Texts(steady.InputNames)), ("u", Numbers(steady.Inputs)))));
    }

    private (object, Signal)[] ReadTargets(ParseResult parsed, ModelLoader loader) =>
    [
        .. ModelOptions.Assignments(parsed, _targets).Select(target => ((object)target.Key, Understand(_targets, target, () =>
            Signal.From(loader.Evaluate(target.Value)) is not ObjectSignal and var value
                ? value
                : throw new ModelException("expected numbers")))),
    ];
}
