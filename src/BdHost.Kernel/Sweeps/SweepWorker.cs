using System.Diagnostics.CodeAnalysis;

namespace BdHost.Kernel;

/// <summary>Makes runs of one model on one thread: in lanes if it can, and else one after another.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The simulation is released after each run.")]
internal sealed class SweepWorker
{
    private readonly Sweep _sweep;
    private readonly RunOptions _options;
    private readonly Model _summarising;
    private readonly LaneBatch? _lanes;
    private Simulation? _simulation;

    public SweepWorker(Sweep sweep, Model model)
    {
        _sweep = sweep;
        Model = model;
        double end = model.SettingsWith(sweep.Experiment).End;
        _options = new RunOptions
        {
            Experiment = (sweep.Experiment ?? new()) with
            {
                EndTime = end,
                OutputInterval = null,
                OutputTimes = []
            },
            Summaries = [.. sweep.Summaries],
        };
        _summarising = model.Summarising(_options.Summaries);
        _lanes = LaneBatch.For(_summarising, _options, SetParameters);
    }

    public Model Model { get; }

    /// <summary>The fewest runs that keep it busy.</summary>
    public int Width => _lanes is null ? 1 : LaneBatch.Width;

    public void Run(List<SweepRow> rows, CancellationToken cancellation)
    {
        foreach (SweepRow row in _lanes?.Run(rows, cancellation) ?? rows)
        {
            try
            {
                RunAlone(row, cancellation);
            }
            catch (ModelException fault)
            {
                row.Fail(fault);
            }
            finally
            {
                _simulation?.Run.Release();
            }
        }
    }

    /// <summary>The params that the model cannot take are those that it was built with.</summary>
    private void SetParameters(SweepRow row, RunState run)
    {
        for (int i = 0; i < _sweep.Axes.Count; i++)
        {
            if (Model.Parameters.CanSet(_sweep.Axes[i].Name, row.Parameters[i]))
            {
                Model.Parameters.Set(run.Held, _sweep.Axes[i].Name, row.Parameters[i]);
            }
        }
    }

    private void RunAlone(SweepRow row, CancellationToken cancellation)
    {
        _simulation ??= new Simulation(_summarising, _options);
        SetParameters(row, _simulation.Run);
        _simulation.Restart();
        _simulation.Finish(cancellation);
        row.Values = (double[])[.. _simulation.CurrentValues(), .. _simulation.Summaries];
    }
}
