using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>The results of a run as the solver's dense output gave them, for <c>plot</c>. They outlast the run.</summary>
internal sealed class RunCurves(Simulation simulation)
{
    private Simulation? _simulation = simulation;
    private Curve[] _kept = [];

    /// <summary>The curves as they stood at a time, though the run may have been resumed since.</summary>
    public IReadOnlyList<Curve> Until(double time) =>
        Array.ConvertAll(Current(), curve => curve.X[^1] <= time ? curve : Cut(curve, time));

    /// <summary>Keeps the numbers and lets go of the run, which would keep its plugins loaded.</summary>
    public void Detach()
    {
        _kept = Current();
        _simulation = null;
    }

    private static Curve Cut(Curve curve, double time)
    {
        int count = curve.X.Count(sample => sample < time) + 1;
        return curve with { X = [.. curve.X.Take(count)], Y = [.. curve.Y.Take(count)] };
    }

    private Curve[] Current()
    {
        try
        {
            return _simulation is null ? _kept : [.. RunFigures.Of(_simulation).Results.SelectMany(plot => plot.Figure.Curves)];
        }
        catch (ModelException)
        {
            // A display that cannot draw says so when it is asked to. The results can still be plotted from their rows.
            return [];
        }
    }
}
