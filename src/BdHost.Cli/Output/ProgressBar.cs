using System.Globalization;

namespace BdHost.Cli;

/// <summary>
/// A line on standard error that shows how far long work has got. It appears only on a terminal, and only once the work has taken
/// half a second; disposing of it erases it. Any thread may report.
/// </summary>
/// <param name="terminal">Where to draw.</param>
/// <param name="label">What the work is.</param>
/// <param name="total">The value that is reported when all is done.</param>
/// <param name="start">The value before any is.</param>
internal sealed class ProgressBar(Terminal terminal, string label, double total, double start = 0) : IProgress<double>,
    IDisposable
{
    private const int QuietMilliseconds = 500;
    private const int MillisecondsBetweenDrawings = 100;
    private const int LongestBar = 40;
    private const int ShortestBar = 5;

    private readonly Lock _lock = new();
    private readonly long _began = Environment.TickCount64;
    private long _nextDrawing = QuietMilliseconds;
    private bool _isShown;

    public void Report(double value)
    {
        long elapsed = Environment.TickCount64 - _began;
        if (elapsed >= Volatile.Read(ref _nextDrawing))
        {
            Draw(value, elapsed);
        }
    }

    /// <summary>Erases the bar, so that a message can be written. A later report draws it again.</summary>
    public void Clear()
    {
        lock (_lock)
        {
            if (_isShown)
            {
                _isShown = false;
                terminal.Error.Write(Screen.ClearLine);
            }
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _nextDrawing = long.MaxValue;
            Clear();
        }
    }

    /// <summary>
    /// The line for a share of the work from 0 to 1. In a narrow window the bar goes first, and then the label.
    /// </summary>
    internal static string Line(string label, double share, TimeSpan elapsed, int width)
    {
        string figures = string.Create(CultureInfo.InvariantCulture, $"{Math.Floor(100 * share),3}%")
            + (share > 0 ? $"  {Duration(elapsed.TotalSeconds * (1 - share) / share)} left" : "");
        string name = Screen.Fit(label, width / 3);
        int cells = Math.Min(LongestBar, width - name.Length - "  100%  999 min left".Length);
        int filled = (int)(share * cells);
        return Screen.Fit(cells < ShortestBar
            ? figures
            : $"{name} {new string('█', filled)}{new string('░', cells - filled)} {figures}", width);
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 100 => string.Create(CultureInfo.InvariantCulture, $"{Math.Ceiling(seconds)} s"),
        < 100 * 60 => string.Create(CultureInfo.InvariantCulture, $"{seconds / 60:0} min"),
        < 100 * 3600 => string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:0} h"),
        _ => "days",
    };

    private void Draw(double value, long elapsed)
    {
        lock (_lock)
        {
            if (elapsed < _nextDrawing)
            {
                return;
            }

            _isShown = Screen.CanRedraw(terminal);
            _nextDrawing = _isShown ? elapsed + MillisecondsBetweenDrawings : long.MaxValue;
            if (_isShown)
            {
                double share = total > start ? Math.Clamp((value - start) / (total - start), 0, 1) : 1;
                terminal.Error.Write($"\r{Line(label, share, TimeSpan.FromMilliseconds(elapsed), Screen.Width - 1)}\e[K");
            }
        }
    }
}
