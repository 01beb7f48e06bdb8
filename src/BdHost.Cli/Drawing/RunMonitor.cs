using System.Globalization;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>
/// Shows a run as it goes: with a progress bar or, in real time, a live scope. Give it to the run as its
/// <see cref="RunOptions.Progress"/>, and as its <see cref="RunOptions.Rows"/> if it is ever to be paced.
/// </summary>
/// <param name="terminal">Where to draw.</param>
/// <param name="rows">Where the rows go on to.</param>
internal sealed class RunMonitor(Terminal terminal, IRowSink rows) : IProgress<double>, IRowSink
{
    private const int MillisecondsBetweenFrames = 50;

    private ProgressBar? _bar;
    private Pacer? _pacer;
    private LiveScope? _scope;
    private Action<double>? _meanwhile;
    private long _nextFrame;

    /// <summary>Whether standard output is taken by results, so that what blocks print goes to standard error.</summary>
    public bool RowsAreShown { get; init; }

    /// <summary>
    /// Writes out the rows that are waiting. It is called at each frame in real time, for whoever is reading along.
    /// </summary>
    public Action? Flush { get; init; }

    /// <summary>Advances a run, as <see cref="Simulation.AdvanceTo"/> does.</summary>
    public void Advance(Model model, Simulation simulation, double end, bool isRealTime, CancellationToken cancellation)
    {
        // Other output on the same screen would tear the drawing.
        bool prints = model.Programs.Equations.Prints.Count > 0;
        bool writesToOutput = RowsAreShown || prints;
        bool printsToError = RowsAreShown && prints;
        bool mayDraw = !printsToError && (!writesToOutput || Console.IsOutputRedirected);
        if (isRealTime)
        {
            Pace(model, simulation, end, mayDraw && Screen.CanRedraw(terminal), cancellation);
            return;
        }

        using (_bar = mayDraw ? new ProgressBar(terminal, "running", end, simulation.Time) : null)
        {
            simulation.AdvanceTo(end, cancellation);
        }
    }

    public void Report(double value) => _bar?.Report(value);

    public void Begin(IReadOnlyList<string> columns) => rows.Begin(columns);

    public void Write(double time, ReadOnlySpan<double> values)
    {
        _pacer?.WaitFor(time, _meanwhile);
        _scope?.Add(time, values);
        rows.Write(time, values);
    }

    private void Pace(Model model, Simulation simulation, double end, bool canDraw, CancellationToken cancellation)
    {
        var pacer = new Pacer(simulation.Time, TimeProvider.System, wait => !cancellation.WaitHandle.WaitOne(wait));
        void DrawFrame(double time) =>
            _scope?.Draw(time,
                string.Create(CultureInfo.InvariantCulture, $"t = {time:0.00} of {Faults.Show(end)}; {pacer.Summary}"));
        _pacer = pacer;
        _scope = canDraw ? new LiveScope(terminal.Error, model.Columns, simulation.Time, end) : null;
        _meanwhile = time =>
        {
            if (Environment.TickCount64 >= _nextFrame)
            {
                _nextFrame = Environment.TickCount64 + MillisecondsBetweenFrames;
                terminal.Out.Flush();
                Flush?.Invoke();
                DrawFrame(time);
            }
        };

        // The first frame is the slowest, so it is drawn before the clock starts.
        terminal.Out.Flush();
        DrawFrame(simulation.Time);
        simulation.Pace = time => pacer.WaitFor(time, _meanwhile);
        try
        {
            simulation.AdvanceTo(end, cancellation);
        }
        finally
        {
            DrawFrame(simulation.Time);
            simulation.Pace = null;
            _pacer = null;
            _scope = null;
            if (pacer.Overruns > 0)
            {
                terminal.Warn($"the run did not keep to real time: {pacer.Summary}");
            }
            else if (!canDraw)
            {
                terminal.Say($"real time: {pacer.Summary}");
            }
        }
    }
}
