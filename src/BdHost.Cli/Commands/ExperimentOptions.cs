using System.CommandLine;
using System.Globalization;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>The options that take the place of a model's <c>experiment(...)</c>, and add to what it watches.</summary>
internal sealed class ExperimentOptions
{
    private readonly Option<double?> _endTime =
        Number("-T", "SECONDS", "The end time; by default the model's, or 5.", "finite", double.IsFinite);
    private readonly Option<double?> _interval =
        Number("--dt", "SECONDS", "The time between rows; by default each step gives one.",
        "above zero", value => value is > 0 and < double.PositiveInfinity);
    private readonly Option<string> _solver = new("--solver")
    {
        Description = "auto (the default), rk45, dop853, radau, bdf, rk4, euler, or a plugin's.",
        HelpName = "NAME",
    };
    private readonly Option<double?> _relative = Number("--rtol", "NUMBER", "The relative tolerance; by default 1e-6.",
        "from 0 to below 1", value => value is >= 0 and < 1);
    private readonly Option<double?> _absolute = Number("--atol", "NUMBER", "The absolute tolerance; by default 1e-9.",
        "not below zero", value => value is >= 0 and < double.PositiveInfinity);
    private readonly Option<double?> _maxStep =
        Number("--max-step", "SECONDS", "The longest step, and the step of rk4 and euler.",
        "above zero", value => value > 0);
    private readonly Option<string[]> _watch =
        ProgramCommand.Repeatable("--watch", "BLOCK[PORT]", "Add a block's output to the results.");

    public ExperimentOptions(Command command)
    {
        foreach (Option option in (Option[])[_endTime, _interval, _solver, _relative, _absolute, _maxStep, _watch])
        {
            command.Add(option);
        }
    }

    /// <exception cref="UsageException">No plugin has the solver.</exception>
    public void Apply(ParseResult parsed, Diagram diagram)
    {
        string? solver = parsed.GetValue(_solver);
        try
        {
            _ = solver is null ? null : diagram.Catalog.RequireSolver(solver);
        }
        catch (ModelException fault)
        {
            throw new UsageException(fault.Message);
        }

        diagram.Experiment = diagram.Experiment.With(new Experiment
        {
            EndTime = parsed.GetValue(_endTime),
            OutputInterval = parsed.GetValue(_interval),
            Solver = solver,
            RelativeTolerance = parsed.GetValue(_relative),
            AbsoluteTolerance = parsed.GetValue(_absolute),
            MaxStep = parsed.GetValue(_maxStep),
        });
        foreach (string signal in parsed.GetValue(_watch) ?? [])
        {
            diagram.Watches.Add(new WatchRequest(signal, null, signal, null));
        }
    }

    /// <summary>The library's own parser follows the culture and skips commas, so it would read 0,5 as 5.</summary>
    public static Option<double?> Number(
        string name, string unit, string description, string rule, Func<double, bool> isAllowed) => new(name)
        {
            Description = description,
            HelpName = unit,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                string spelled = text is "inf" ? "Infinity" : text;
                if (!double.TryParse(spelled, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
                {
                    result.AddError($"{name} takes a number, such as 0.5 or 1e-3, not '{text}'");
                }
                else if (!isAllowed(value))
                {
                    result.AddError($"{name} must be {rule}, not {text}");
                }

                return value;
            },
        };
}
