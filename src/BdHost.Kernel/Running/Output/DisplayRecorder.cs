namespace BdHost.Kernel;

/// <summary>The figure of one display block.</summary>
/// <param name="Block">The block's full name, which may hold any character and need not be unique.</param>
/// <param name="Figure">Its figure, with a title.</param>
public sealed record BlockFigure(string Block, Figure Figure);

/// <summary>
/// Samples the displays' signals from the dense output, wherever straight lines between samples would mislead. A coarse dt
/// does not coarsen a plot.
/// </summary>
internal sealed class DisplayRecorder : IRecorder
{
    private const int LeastSamples = 1000;
    private const int MostEvenSamples = 10_000_000;
    private const int DeepestSplit = 7;
    private const double VisibleShare = 2e-3;

    // Off centre, so that a wave with a whole number of periods between two samples is not mistaken for a line.
    private const double SplitAt = 0.4501;

    // A line strays from a parabola by about this share of what it misses the next sample by, when carried on.
    private const double BendPerMiss = 0.125;

    // While steps end where the last line points, only one in this many is looked into, in case they hide a faster wave.
    private const int StepsPerCheck = 16;

    // A bend below this share of a value is rounding. So is a signal smaller than this that no number of samples makes smooth.
    private const double Rounding = 1e-12;

    private readonly RunState _run;
    private readonly Routine _routine;
    private readonly SampleStore[] _stores;
    private readonly double[][] _pending;
    private readonly double[] _last, _low, _high, _beforeLast, _noise;
    private double _lastTime = double.NaN;
    private double _lastInterval = double.NaN;
    private int _uncheckedStepsLeft;

    public DisplayRecorder(RunState run)
    {
        _run = run;
        _routine = run.Bind(run.Programs.Displays);
        int count = _routine.Program.Count;
        _stores = [.. run.Programs.Equations.Displays.Select(display => new SampleStore(display.Signal.Values.Length, count))];
        _pending = [.. Enumerable.Range(0, DeepestSplit + 1).Select(_ => new double[count])];
        _last = new double[count];
        _low = new double[count];
        _high = new double[count];
        _beforeLast = new double[count];
        _noise = new double[count];
        Array.Fill(_low, double.PositiveInfinity);
        Array.Fill(_high, double.NegativeInfinity);
    }

    public void RecordNow() => RecordAt(_run.Time, _run.State);

    /// <summary>Records the values after an instant.</summary>
    public void RecordAt(double time, ReadOnlySpan<double> state)
    {
        _routine.Run(time, state, _pending[0]);
        if (time != _lastTime || !_pending[0].AsSpan().SequenceEqual(_last))
        {
            Keep(time, _pending[0]);
        }
    }

    public void RecordStep(double from, double to)
    {
        // Samples are no farther apart than rows, so that a plot does not miss a spike that the results hold.
        double span = Math.Max(_run.Settings.End, to) - _run.Settings.Start;
        double longestGap = Math.Clamp(_run.Settings.OutputInterval ?? span, span / MostEvenSamples, span / LeastSamples);
        if (to - from <= longestGap && to > from)
        {
            RecordShortStep(to);
            return;
        }

        int parts = (int)Math.Ceiling((to - from) / longestGap);
        for (int part = 1; part <= parts; part++)
        {
            double time = part == parts ? to : from + (to - from) * part / parts;
            Sample(time, 0);
            Approach(time, 0, 0);
        }
    }

    public void Rewind()
    {
        Array.ForEach(_stores, store => store.DropAfter(_run.Time));
        _lastTime = double.NaN;
    }

    public List<BlockFigure> Draw()
    {
        List<BlockFigure> figures = [];
        foreach ((SampleStore store, (Probe signal, Func<Recording, Figure> draw))
            in _stores.Zip(_run.Programs.Equations.Displays))
        {
            try
            {
                if (store.Count > 0 && draw(store.ToRecording(signal.Template)) is var figure)
                {
                    figures.Add(new BlockFigure(signal.Name, figure with { Title = figure.Title ?? signal.Name }));
                }
            }
            catch (Exception fault) when (Faults.IsReportable(fault))
            {
                throw new DiagnosticException([signal.Block.Problem(fault)], fault);
            }
        }

        return figures;
    }

    /// <summary>A step's end costs no interpolation, and on a long run that is all that most steps need.</summary>
    private void RecordShortStep(double to)
    {
        Sample(to, 0);
        if (_uncheckedStepsLeft > 0 && FollowsLastLine(to, _pending[0]))
        {
            _uncheckedStepsLeft--;
            Keep(to, _pending[0]);
        }
        else
        {
            _uncheckedStepsLeft = Approach(to, 0, 0) ? 0 : StepsPerCheck;
        }
    }

    private bool FollowsLastLine(double time, double[] values)
    {
        double reach = (time - _lastTime) / _lastInterval;
        for (int i = 0; i < values.Length; i++)
        {
            if (!(BendPerMiss * Math.Abs(values[i] - _last[i] - reach * (_last[i] - _beforeLast[i])) <= Visible(i, values[i])))
            {
                return false;
            }
        }

        return true;
    }

    private double Visible(int element, double value) =>
        VisibleShare * (_high[element] - _low[element]) + Rounding * Math.Abs(value) + _noise[element];

    private void Sample(double time, int buffer)
    {
        double[] values = _pending[buffer];
        _routine.Run(time, _run.StateAt(time), values);
        for (int i = 0; i < values.Length; i++)
        {
            _low[i] = values[i] < _low[i] ? values[i] : _low[i];
            _high[i] = values[i] > _high[i] ? values[i] : _high[i];
        }
    }

    /// <summary>
    /// Records up to a sample that has been taken, with as many before it as its line needs. True if it needs any.
    /// </summary>
    private bool Approach(double time, int buffer, int depth)
    {
        if (depth < DeepestSplit && _lastTime + SplitAt * (time - _lastTime) is var between && between > _lastTime)
        {
            Sample(between, buffer + 1);
            if (Bends(_pending[buffer + 1], _pending[buffer], depth))
            {
                Approach(between, buffer + 1, depth + 1);
                Approach(time, buffer, depth + 1);
                return true;
            }
        }

        Keep(time, _pending[buffer]);
        return false;
    }

    private bool Bends(double[] between, double[] end, int depth)
    {
        for (int i = 0; i < end.Length; i++)
        {
            if (Math.Abs(between[i] - (_last[i] + SplitAt * (end[i] - _last[i]))) > Visible(i, end[i]))
            {
                _noise[i] = depth == DeepestSplit - 1 && _high[i] - _low[i] < Rounding ? Rounding : _noise[i];
                return true;
            }
        }

        return false;
    }

    private void Keep(double time, ReadOnlySpan<double> values)
    {
        _lastInterval = time - _lastTime;
        _lastTime = time;
        for (int i = 0; i < values.Length; i++)
        {
            _beforeLast[i] = _last[i];
            _last[i] = values[i];
        }

        foreach (SampleStore store in _stores)
        {
            store.Add(time, values[..store.Width]);
            values = values[store.Width..];
        }
    }
}
