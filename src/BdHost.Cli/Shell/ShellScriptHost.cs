using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Serves the modules that the shell imports. A statement that is only being repeated shows nothing again.</summary>
internal sealed class ShellScriptHost(ShellOutput output) : IScriptHost
{
    public void Warn(Diagnostic warning)
    {
        if (!output.IsMuted)
        {
            output.Report([warning]);
        }
    }

    public void Show(Figure figure, string name)
    {
        if (!output.IsMuted)
        {
            Plotter.Show(figure with { Title = figure.Title ?? name }, output);
        }
    }

    public void Save(Figure figure, string path, Catalog catalog)
    {
        if (!output.IsMuted)
        {
            Plotter.Save(figure, path, catalog, output);
        }
    }

    public FinishedRun Run(RunOrder order)
    {
        HostedModel model = order.Compile(origin: null);
        foreach (Diagnostic warning in model.Model.Warnings)
        {
            Warn(warning);
        }

        var rows = new Results();
        var options = new RunOptions { Rows = rows, Log = output, Warn = Warn, RecordFigures = order.Draws };
        using Simulation simulation = model.Model.Start(options);
        simulation.Finish(Execution.Current.Cancellation);
        foreach (BlockFigure drawn in simulation.Figures())
        {
            Show(drawn.Figure, drawn.Block);
        }

        return new FinishedRun(model, model.Record(simulation, null, withFigures: false), rows);
    }
}
