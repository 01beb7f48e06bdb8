using System.Text;

namespace BdHost.Cli;

/// <summary>A chart of a run's latest rows that is drawn again and again in one place.</summary>
internal sealed class LiveScope
{
    private const double LongestWindow = 20;
    private const int BucketsInWindow = 600;
    private const int MaxRows = 13;
    private const int Widest = 120;
    private const int LinesBesideChart = 8;

    private readonly TextWriter _screen;
    private readonly Trace[] _traces;
    private readonly double _start;
    private readonly double _window;
    private int _linesDrawn;

    public LiveScope(TextWriter screen, IEnumerable<string> columns, double start, double end)
    {
        _screen = screen;
        _start = start;
        _window = Math.Clamp(end - start, double.Epsilon, LongestWindow);
        _traces = [.. columns.Take(Pens.Count).Select(name => new Trace(name))];
    }

    public void Add(double time, ReadOnlySpan<double> values)
    {
        double bucket = Math.Floor((time - _start) / _window * BucketsInWindow);
        for (int i = 0; i < _traces.Length; i++)
        {
            _traces[i].Add(bucket, time, values[i]);
        }
    }

    public void Draw(double time, string status)
    {
        double from = Math.Max(_start, time - _window);
        Curve[] curves = [.. _traces.Select(trace => trace.Since(from))];
        var figure = new Figure { XLabel = "t", XRange = (from, from + _window), Curves = curves };
        int width = Math.Min(Screen.Width - 1, Widest);
        int rows = Math.Min(Screen.Height - LinesBesideChart, MaxRows);
        List<string> lines = rows < 3 || _traces.Length == 0
            ? []
            : new TextChart(figure, width, rows, Screen.AllowsColour).Lines();
        lines.Add(Screen.Fit(status, width));

        // One write for the whole frame, which then does not flicker. A terminal may have echoed ^C on the line below it.
        var frame = new StringBuilder(_linesDrawn == 0 ? "\r" : $"\r\e[{_linesDrawn}A");
        lines.ForEach(line => frame.Append(line).Append("\e[K\n"));
        _screen.Write(frame.Append("\e[J").ToString());
        _linesDrawn = lines.Count;
    }

    private readonly record struct Sample(double Time, double Value);

    /// <summary>One column, thinned to the least and the greatest value in each short span of time.</summary>
    private sealed class Trace(string name)
    {
        private readonly List<(double Number, Sample Low, Sample High)> _buckets = [];

        public void Add(double bucket, double time, double value)
        {
            var sample = new Sample(time, value);
            if (_buckets is [.., var last] && last.Number == bucket)
            {
                Sample low = value < last.Low.Value ? sample : last.Low;
                Sample high = value > last.High.Value ? sample : last.High;
                _buckets[^1] = (bucket, low, high);
            }
            else
            {
                _buckets.Add((bucket, sample, sample));
            }
        }

        public Curve Since(double time)
        {
            _buckets.RemoveRange(0, Math.Max(_buckets.FindLastIndex(bucket => bucket.Low.Time < time), 0));
            Sample[] points = [.. _buckets.SelectMany(bucket =>
                bucket.Low.Time <= bucket.High.Time ? new[] { bucket.Low, bucket.High } : [bucket.High, bucket.Low])];
            return new Curve(Array.ConvertAll(points, point => point.Time), Array.ConvertAll(points, point => point.Value))
            { Label = name };
        }
    }
}
