using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Gives a run's rows to its files, and keeps the last for the summary.</summary>
internal sealed class RunOutputs : IRowSink, IDisposable
{
    /// <summary>The file of <c>--out</c>, if there is one.</summary>
    public ResultFile? Results { get; init; }

    /// <summary>The file of <c>--report</c>, if there is one.</summary>
    public ResultFile? Report { get; init; }

    public bool NeedsFigures => Results?.RequiresRun == true || Report is not null;

    public double? LastTime { get; private set; }

    public double[] LastRow { get; private set; } = [];

    public void Begin(IReadOnlyList<string> columns) => LastRow = new double[columns.Count];

    public void Write(double time, ReadOnlySpan<double> values)
    {
        LastTime = time;
        values.CopyTo(LastRow);
        Results?.Write(time, values);
        Report?.Write(time, values);
    }

    public void Dispose()
    {
        Results?.Dispose();
        Report?.Dispose();
    }
}
