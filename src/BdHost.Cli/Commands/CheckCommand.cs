using System.CommandLine;
using BdHost.Kernel;

namespace BdHost.Cli;

internal sealed class CheckCommand : ProgramCommand
{
    private readonly ModelOptions _model;

    public CheckCommand() : base("check", "Compile a model, and report the mistakes that show without a run.") =>
        _model = new ModelOptions(this);

    public override int Execute(ParseResult parsed, Application application)
    {
        Terminal terminal = application.Terminal;
        Model model = ModelOptions.Compile(_model.Load(parsed, application, terminal.Out), terminal);

        // Starting is what checks the experiment and the initial values.
        ModelOptions.Start(_model.Path(parsed), model, new RunOptions { Interpret = true }).Dispose();
        terminal.Out.WriteLine($"{_model.Path(parsed)}: ok; {model.Plan.Totals}");
        return CommandLine.Done;
    }
}
