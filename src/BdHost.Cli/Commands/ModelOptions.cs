using System.CommandLine;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>The model's file and the values of its params, which every command that reads a model takes.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> _model =
        ProgramCommand.Word("MODEL", "A .bds script, a .bd file from bdsim's editor, or a file that a plugin reads.");
    private readonly Option<string[]> _set =
        ProgramCommand.Repeatable("--set", "NAME=EXPR", "Give a param, or a name that a .bd file uses, a value.");

    public ModelOptions(Command command)
    {
        command.Add(_model);
        command.Add(_set);
    }

    /// <summary>Reads the values of an option of the form <c>NAME=EXPR</c>. Of two for one name, the later holds.</summary>
    public static OrderedDictionary<string, string> Assignments(ParseResult parsed, Option<string[]> option)
    {
        OrderedDictionary<string, string> assignments = [];
        foreach (string given in parsed.GetValue(option) ?? [])
        {
            if (given.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } expression])
            {
                throw new UsageException($"{option.Name} takes NAME=EXPR, as in K=3, not '{given}'");
            }

            assignments[name] = expression;
        }

        return assignments;
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_model);

    public OrderedDictionary<string, string> Overrides(ParseResult parsed) => Assignments(parsed, _set);

    /// <param name="parsed">The command line.</param>
    /// <param name="application">Where the plugins come from.</param>
    /// <param name="experiment">The command's settings of a run, if it has them.</param>
    public ModelSource Source(ParseResult parsed, Application application, ExperimentOptions? experiment = null)
    {
        OrderedDictionary<string, string> overrides = Overrides(parsed);
        Catalog catalog = application.Catalog;
        return new ModelSource(
            catalog, Path(parsed), overrides, experiment?.Settings(parsed, catalog) ?? new(), experiment?.Watches(parsed) ?? []);
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="application">Where the plugins come from.</param>
    /// <param name="log">Receives what the script prints.</param>
    public Diagram Load(ParseResult parsed, Application application, TextWriter log) => Source(parsed, application).Load(log);

    /// <summary>Compiles, and reports the warnings.</summary>
    public static Model Compile(Diagram diagram, Terminal terminal)
    {
        Model model = diagram.Compile();
        terminal.Report(model.Warnings);
        return model;
    }

    /// <summary>Starts a run. A fault in the settings is told with the model's file, since it has no line of its own.</summary>
    public static Simulation Start(string path, Model model, RunOptions options)
    {
        try
        {
            return model.Start(options);
        }
        catch (ModelException fault) when (fault is not DiagnosticException && fault.Location is null)
        {
            throw new ModelException(fault.Message, fault) { Location = new SourceLocation(path, 0) };
        }
    }
}
