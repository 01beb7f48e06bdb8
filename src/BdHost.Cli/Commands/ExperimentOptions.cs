using System.CommandLine;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>The options that take the place of a model's <c>experiment(...)</c>, and add to what it watches.</summary>
internal sealed class ExperimentOptions
{
    private readonly Option<double?> _endTime =
        Number("-T", "SECONDS", "The end time; by default the model's, or 5.", "finite", double.IsFinite);
    private readonly Option<double?> _interval =
        Number("--dt", "SECONDS", "The time between rows; by default the model's, or one row for each step.",
        "above zero", value => value is > 0 and < double.PositiveInfinity);
    private readonly Option<string> _solver = new("--solver")
    {
        Description = "auto (the default), rk45, dop853, radau, bdf, rk4, euler, or a plugin's.",
        HelpName = "NAME",
    };
    private readonly Option<double?> _relative =
        Number("--rtol", "NUMBER", "The relative tolerance; by default the model's, or 1e-6 (1e-9 in a fit).",
        "from 0 to below 1", value => value is >= 0 and < 1);
    private readonly Option<double?> _absolute =
        Number("--atol", "NUMBER", "The absolute tolerance; by default the model's, or scaled to each state.",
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
    public Experiment Settings(ParseResult parsed, Catalog catalog)
    {
        string? solver = parsed.GetValue(_solver);
        try
        {
            if (solver is not null)
            {
                catalog.RequireSolver(solver);
            }
        }
        catch (ModelException fault)
        {
            throw new UsageException(fault.Message);
        }

        return new Experiment
        {
            EndTime = parsed.GetValue(_endTime),
            OutputInterval = parsed.GetValue(_interval),
            Solver = solver,
            RelativeTolerance = parsed.GetValue(_relative),
            AbsoluteTolerance = parsed.GetValue(_absolute),
            MaxStep = parsed.GetValue(_maxStep),
        };
    }

    public string[] Watches(ParseResult parsed) => parsed.GetValue(_watch) ?? [];

    public static Option<double?> Number(
        string name, string unit, string description, string rule, Func<double, bool> isAllowed) => new(name)
        {
            Description = description,
            HelpName = unit,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                try
                {
                    double value = OptionText.Number(name, text);
                    return isAllowed(value) ? value : throw new UsageException($"{name} must be {rule}, not {text}");
                }
                catch (UsageException fault)
                {
                    result.AddError(fault.Message);
                    return null;
                }
            },
        };
}
