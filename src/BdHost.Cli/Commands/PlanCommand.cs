using System.CommandLine;
using BdHost.Kernel;

namespace BdHost.Cli;

internal sealed class PlanCommand : ProgramCommand
{
    private readonly ModelOptions _model;
    private readonly Option<string> _format =
        Choice("--format", "A table, or a graph for Graphviz or Mermaid.", "table", "dot", "mermaid");

    public PlanCommand() : base("plan", "Print the flattened diagram, in the order in which it is evaluated.")
    {
        _model = new ModelOptions(this);
        Add(_format);
    }

    public override int Execute(ParseResult parsed, Application application)
    {
        Terminal terminal = application.Terminal;
        Model model = ModelOptions.Compile(_model.Load(parsed, application, terminal.Aside), terminal);
        Action<ExecutionPlan, TextWriter> write = parsed.GetValue(_format) switch
        {
            "dot" => PlanWriter.WriteDot,
            "mermaid" => PlanWriter.WriteMermaid,
            _ => PlanWriter.WriteTable,
        };
        write(model.Plan, terminal.Out);
        return CommandLine.Done;
    }
}
