using System.Globalization;

namespace BdHost.Cli;

/// <summary>Holds a run back to the wall clock, and counts the times that it fell behind.</summary>
/// <param name="start">The simulation time at which the wall clock starts.</param>
/// <param name="clock">The wall clock.</param>
/// <param name="sleep">Waits for about so long; false if the run is to wait no more.</param>
internal sealed class Pacer(double start, TimeProvider clock, Func<TimeSpan, bool> sleep)
{
    /// <summary>How late, in seconds, is an overrun. A desktop's scheduler cannot promise much less.</summary>
    public const double Tolerance = 0.02;

    private const double LongestSleep = 0.05;
    private const double ShortestSleep = 0.001;

    private long? _began;
    private bool _isLate;

    /// <summary>How many times the run has fallen behind. It has to catch up before it can do so again.</summary>
    public int Overruns { get; private set; }

    /// <summary>The furthest that it has been behind, in seconds.</summary>
    public double WorstLag { get; private set; }

    public string Summary => Overruns == 0 ? "no overruns" : string.Create(
        CultureInfo.InvariantCulture, $"{Kernel.Faults.Count(Overruns, "overrun")}, at worst {WorstLag * 1000:0} ms behind");

    /// <summary>Returns once a time has come. The wall clock starts at the first call.</summary>
    /// <param name="time">The simulation time.</param>
    /// <param name="meanwhile">Is called at least once, and often during a long wait, with the time reached.</param>
    public void WaitFor(double time, Action<double>? meanwhile = null)
    {
        _began ??= clock.GetTimestamp();
        double Now() => start + clock.GetElapsedTime(_began.Value).TotalSeconds;
        double lag = Now() - time;
        Overruns += lag > Tolerance && !_isLate ? 1 : 0;
        _isLate = lag > (_isLate ? Tolerance / 2 : Tolerance);
        WorstLag = Math.Max(WorstLag, lag);
        do
        {
            meanwhile?.Invoke(Math.Min(Now(), time));
        }
        while (time - Now() is var wait and > 0 && sleep(TimeSpan.FromSeconds(Math.Clamp(wait, ShortestSleep, LongestSleep))));
    }
}
