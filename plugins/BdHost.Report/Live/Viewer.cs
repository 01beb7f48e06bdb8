using System.Diagnostics.CodeAnalysis;

namespace BdHost.Report;

/// <summary>One open page: the run that it waits for, and the model that draws the signals that it has chosen.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Without a timer or a wait handle, neither field holds anything to free.")]
internal sealed class Viewer
{
    // A compile cannot be cancelled. One that is out of date must not hold up the newest, and a drag must not pile them up.
    private const int MaxAtOnce = 2;

    private readonly SemaphoreSlim _places = new(MaxAtOnce);
    private readonly Lock _running = new();
    private readonly Lock _compiling = new();
    private CancellationTokenSource _latest = new();
    private long _latestSerial = long.MinValue;
    private (CompiledModel Source, string[] Probes, CompiledModel Plotting)? _compiled;

    /// <summary>Cancels the page's earlier run, and gives the token of this one. Orders may arrive out of turn.</summary>
    public CancellationToken Supersede(long serial)
    {
        lock (_running)
        {
            if (serial < _latestSerial)
            {
                return new CancellationToken(canceled: true);
            }

            _latest.Cancel();
            _latest = new CancellationTokenSource();
            _latestSerial = serial;
            return _latest.Token;
        }
    }

    /// <summary>Runs a model with the order's params and probes, once there is room, unless it is cancelled first.</summary>
    /// <returns>The results, and the model as it was loaded. The results are another's if it was built again.</returns>
    public (RunResults Results, CompiledModel Loaded) Run(CompiledModel model, RunOrder order, CancellationToken cancellation)
    {
        var request = new RunRequest { Parameters = order.ParametersFor(model), RecordFigures = true };
        bool isBuiltAgain = model.Parameters.Any(one => !one.IsTunable && order.Values.ContainsKey(one.Name));
        _places.Wait(cancellation);
        try
        {
            CompiledModel plotting = WithPlots(model, order.Probes);
            return (plotting.Run(request, cancellation), plotting);
        }
        catch (ModelException) when (isBuiltAgain && order.Probes.Length > 0)
        {
            // A structural param may add and remove blocks, so the probes must be sought in the model that it builds.
            CompiledModel rebuilt = model.Run(request with { RecordFigures = false }, cancellation).Run.Model;
            CompiledModel plotting = order.Probes.Aggregate(rebuilt, WithPlotIfPresent);
            return (plotting.Run(request with { Parameters = null }, cancellation), model);
        }
        finally
        {
            _places.Release();
        }
    }

    private static CompiledModel WithPlotIfPresent(CompiledModel model, string probe)
    {
        try
        {
            return model.WithPlots(probe);
        }
        catch (ModelException)
        {
            return model;
        }
    }

    /// <summary>Compiles only when the model or the choice of signals has changed.</summary>
    private CompiledModel WithPlots(CompiledModel model, string[] probes)
    {
        lock (_compiling)
        {
            if (_compiled is not { } known || known.Source != model || !known.Probes.SequenceEqual(probes))
            {
                _compiled = (model, probes, model.WithPlots(probes));
            }

            return _compiled.Value.Plotting;
        }
    }
}
