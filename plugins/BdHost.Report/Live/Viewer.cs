using System.Diagnostics.CodeAnalysis;

namespace BdHost.Report;

/// <summary>One open page: the run that it waits for, and the model that draws the signals that it has chosen.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A cancellation source without a timer holds nothing to free.")]
internal sealed class Viewer
{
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

    /// <summary>Compiles only when the model or the choice of signals has changed.</summary>
    public CompiledModel WithPlots(CompiledModel model, string[] probes)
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
