using System.Runtime.CompilerServices;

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
    // Samples are no farther apart than the run over the first of these, nor than its rows, down to the run over the second.
    private const int MinSamples = 1000;
    private const int MaxEvenSamples = 10_000_000;

    private const int MaxSplitDepth = 7;

    /// <summary>A line may miss a signal by this share of the signal's range, which is about a pixel.</summary>
    private const double VisibleShare = 2e-3;

    // Off centre, so that a wave with a whole number of periods between two samples is not mistaken for a line.
    private const double SplitAt = 0.4501;

    // A line strays from a parabola by about this share of what it misses the next sample by, when carried on.
    private const double BendPerMiss = 0.125;

    // A parabola that turns within an interval misses its chord by a quarter of its change or more. This leaves a margin.
    private const double MinMissOfPeak = 0.2;

    // While steps end where the last line points, only one in this many is looked into, in case they hide a faster wave.
    private const int StepsPerCheck = 16;

    // A bend below this share of a value is rounding. So is a signal smaller than this that no number of samples makes smooth.
    private const double Rounding = 1e-12;

    private readonly RunState _run;
    private readonly Routine _routine;
    private readonly SampleStore[] _stores;
    private readonly Trace[] _traces;

    /// <summary>Samples that have been taken and not yet kept: one for each depth of splitting.</summary>
    private readonly double[][] _pending;
    private double _longestGap;

    /// <summary>Within this time every display keeps only peaks, as a long run has had to be thinned.</summary>
    private double _resolution;
    private double _lastTime = double.NaN;
    private double _lastInterval = double.NaN;
    private int _uncheckedStepsLeft;

    public DisplayRecorder(RunState run)
    {
        _run = run;
        _routine = run.Bind(run.Programs.Displays);
        int count = _routine.Program.Count;
        _stores = [.. run.Programs.Equations.Displays.Select(display => new SampleStore(display.Signal.Values.Length, count))];
        _pending = [.. Enumerable.Range(0, MaxSplitDepth + 1).Select(_ => new double[count])];
        _traces = new Trace[count];
        foreach (ref Trace trace in _traces.AsSpan())
        {
            trace.Lowest = double.PositiveInfinity;
            trace.Highest = double.NegativeInfinity;
        }
    }

    public void RecordNow() => RecordAt(_run.Time, _run.State);

    /// <summary>Records the values after an instant.</summary>
    public void RecordAt(double time, ReadOnlySpan<double> state)
    {
        double[] values = _pending[0];
        _routine.Run(time, state, values);
        bool isNew = time != _lastTime;
        for (int i = 0; i < values.Length; i++)
        {
            isNew |= !values[i].Equals(_traces[i].Last);
        }

        if (isNew)
        {
            Keep(time, values);
        }
    }

    public void RecordStep(double from, double to)
    {
        if (to - from > _longestGap || to <= from)
        {
            RecordInParts(from, to);
            return;
        }

        // A step's end costs no interpolation, and on a long run that is all that most steps need.
        double[] values = Sample(to, buffer: 0);
        if (_uncheckedStepsLeft > 0 && FollowsLastLine(to, values))
        {
            _uncheckedStepsLeft--;
            Keep(to, values);
        }
        else
        {
            _uncheckedStepsLeft = RecordUpTo(to, buffer: 0, depth: 0) ? 0 : StepsPerCheck;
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

    /// <summary>Samples are no farther apart than rows, so that a plot does not miss a spike that the results hold.</summary>
    private void RecordInParts(double from, double to)
    {
        double span = Math.Max(_run.Settings.End, to) - _run.Settings.Start;
        _longestGap = Math.Clamp(_run.Settings.OutputInterval ?? span, span / MaxEvenSamples, span / MinSamples);
        int parts = (int)Math.Ceiling((to - from) / _longestGap);
        for (int part = 1; part <= parts; part++)
        {
            double time = part == parts ? to : from + (to - from) * part / parts;
            Sample(time, buffer: 0);
            RecordUpTo(time, buffer: 0, depth: 0);
        }
    }

    /// <summary>Whether each signal has barely moved, or has kept to the direction that it had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FollowsLastLine(double time, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ref Trace trace = ref _traces[i];
            double change = values[i] - trace.Last;
            double visible = trace.VisibleAt(values[i]);
            if (!(Math.Abs(change) <= visible)
                && !(BendPerMiss * Math.Abs(change - (time - _lastTime) / _lastInterval * trace.LastChange) <= visible))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] Sample(double time, int buffer)
    {
        double[] values = _pending[buffer];
        _routine.Run(time, _run.StateAt(time), values);
        for (int i = 0; i < values.Length; i++)
        {
            ref Trace trace = ref _traces[i];
            trace.Lowest = values[i] < trace.Lowest ? values[i] : trace.Lowest;
            trace.Highest = values[i] > trace.Highest ? values[i] : trace.Highest;
        }

        return values;
    }

    /// <summary>
    /// Records up to a sample that has been taken, with as many before it as its line needs. True if it needs any.
    /// </summary>
    private bool RecordUpTo(double time, int buffer, int depth)
    {
        double between = _lastTime + SplitAt * (time - _lastTime);
        if (depth < MaxSplitDepth && between > _lastTime
            && Bends(Sample(between, buffer + 1), _pending[buffer], depth, onlyAtPeaks: time - _lastTime < _resolution))
        {
            RecordUpTo(between, buffer + 1, depth + 1);
            RecordUpTo(time, buffer, depth + 1);
            return true;
        }

        Keep(time, _pending[buffer]);
        return false;
    }

    private bool Bends(double[] between, double[] end, int depth, bool onlyAtPeaks)
    {
        for (int i = 0; i < end.Length; i++)
        {
            ref Trace trace = ref _traces[i];
            double change = end[i] - trace.Last;
            double miss = Math.Abs(between[i] - (trace.Last + SplitAt * change));
            if (miss > trace.VisibleAt(end[i]) && !(onlyAtPeaks && miss < MinMissOfPeak * Math.Abs(change)))
            {
                trace.Noise = depth == MaxSplitDepth - 1 && trace.Highest - trace.Lowest < Rounding ? Rounding : trace.Noise;
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(double time, ReadOnlySpan<double> values)
    {
        _lastInterval = time - _lastTime;
        _lastTime = time;
        for (int i = 0; i < values.Length; i++)
        {
            ref Trace trace = ref _traces[i];
            trace.LastChange = values[i] - trace.Last;
            trace.Last = values[i];
        }

        double resolution = double.PositiveInfinity;
        foreach (SampleStore store in _stores)
        {
            store.Add(time, values[..store.Width]);
            values = values[store.Width..];
            resolution = Scalars.Min(resolution, store.Resolution);
        }

        _resolution = resolution;
    }

    /// <summary>What is remembered of one displayed number.</summary>
    private struct Trace
    {
        public double Last;
        public double LastChange;
        public double Lowest;
        public double Highest;

        /// <summary>The size of its rounding errors, if it has turned out to hold nothing else.</summary>
        public double Noise;

        /// <summary>The least change that a plot would show.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double VisibleAt(double value) => VisibleShare * (Highest - Lowest) + Rounding * Math.Abs(value) + Noise;
    }
}
