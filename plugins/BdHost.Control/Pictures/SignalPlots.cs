namespace BdHost.Control;

/// <summary>Pictures of signals: a system's step response, and the spectrum of samples.</summary>
internal static class SignalPlots
{
    private const int MinSamples = 8;

    // Times that were rounded as they were logged may be off an even grid by this fraction of its step.
    private const double Jitter = 0.01;

    // What is this far below the highest peak is rounding, and would only stretch the axis.
    private const double DeepestFloor = 1e-12;

    public static Figure Step(Shown[] systems, Signal? times)
    {
        times ??= systems.Max(shown => StepResponse.Duration(shown.System));
        List<Curve> curves = [];
        List<Curve> levels = [];
        foreach ((int index, Shown shown) in systems.Index())
        {
            (double[] t, double[] y) = StepResponse.Of(shown.System, times);
            CurveStyle style = Drawing.Pen(index) with { Stairs = shown.System.Period is not null };
            curves.Add(new Curve(t, y) { Label = shown.Label, Style = style });
            if (Array.TrueForAll(shown.System.Cancelled().Poles, shown.System.Decays))
            {
                levels.Add(new Curve([t[0], t[^1]], [shown.System.DcGain, shown.System.DcGain]) { Style = Drawing.Guide });
            }
        }

        return new Figure { Title = "Step response", XLabel = "t", IsTimePlot = true, Curves = [.. curves, .. levels] };
    }

    /// <summary>The amplitude of each sine in some signals, without their means, through Hann's window.</summary>
    public static Figure Spectrum(double[] times, (string? Label, double[] Values)[] signals)
    {
        // A run that is stopped, or whose end is no multiple of dt, has one last row out of step.
        bool endsOutOfStep = times is [.., var a, var b, var c] && Math.Abs(c - b - (b - a)) > Jitter * (b - a);
        int count = endsOutOfStep ? times.Length - 1 : times.Length;
        double step = count < MinSamples ? 0 : (times[count - 1] - times[0]) / (count - 1);
        if (!(step > 0) || Enumerable.Range(0, count).Any(i => !(Math.Abs(times[i] - times[0] - i * step) <= Jitter * step)))
        {
            throw new ModelException($"a spectrum needs {MinSamples} or more evenly spaced times; give the run a dt");
        }

        double[] window = MathNet.Numerics.Window.HannPeriodic(count);
        double[] frequencies = FourierModule.FrequenciesOfReals(count, step)[1..];
        Curve Amplitudes((string? Label, double[] Values) signal)
        {
            if (signal.Values.Length != times.Length || !Array.TrueForAll(signal.Values, double.IsFinite))
            {
                throw new ModelException(
                    $"{signal.Label ?? "the signal"} must have a finite value for each of the {times.Length} times");
            }

            double weight = window.Sum();
            double mean = window.Zip(signal.Values, (w, value) => w * value).Sum() / weight;
            Complex[] lines = FourierModule.OfReals(window.Zip(signal.Values, (w, value) => w * (value - mean)).ToArray());
            double[] sizes =
                [.. Enumerable.Range(1, lines.Length - 1).Select(k => (2 * k == count ? 1 : 2) * lines[k].Magnitude / weight)];
            double floor = DeepestFloor * sizes.Max();
            return new Curve(frequencies, Array.ConvertAll(sizes, size => Math.Max(size, floor))) { Label = signal.Label };
        }

        return new Figure
        {
            Title = "Spectrum",
            XLabel = "Frequency (Hz)",
            YLabel = "Amplitude",
            LogX = true,
            LogY = true,
            XRange = (frequencies[0], frequencies[^1]),
            Curves = Array.ConvertAll(signals, Amplitudes),
        };
    }
}
