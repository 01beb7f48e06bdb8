namespace BdHost.Control;

/// <summary>Gain above phase, against a logarithmic frequency. A lone system has its margins marked.</summary>
internal static class BodePlot
{
    public static Figure Of(Shown[] systems, double[]? frequencies, bool inHertz, bool showsMargins)
    {
        Margins? margins = showsMargins ? Margins.Of(systems[0].System) : null;
        double[] grid = frequencies ?? FrequencyGrid.For(
            [.. systems.Select(one => one.System)], margins is null ? [] : [margins.GainCrossover, margins.PhaseCrossover]);
        if (!(grid.Min() > 0))
        {
            throw new ModelException("a logarithmic axis needs frequencies above zero");
        }

        double unit = inHertz ? Math.Tau : 1;
        List<Curve> gains = [];
        List<Curve> phases = [];
        foreach ((int index, Shown shown) in systems.Index())
        {
            var response = new FrequencyResponse(shown.System);
            double[] own = [.. grid.Where(frequency => frequencies is not null || !(frequency > Math.PI / shown.System.Period))];
            Curve Along(Func<double, double> value) => Drawing.Through(
                own.Select(frequency => new Complex(frequency / unit, value(frequency))), Drawing.Pen(index), shown.Label);
            gains.Add(Along(frequency => Decibels(response.At(frequency).Magnitude)));
            phases.Add(Along(frequency => double.RadiansToDegrees(response.PhaseFromDc(frequency))));
        }

        var axes = new Figure { LogX = true, XRange = (grid.Min() / unit, grid.Max() / unit) };
        if (margins is not null)
        {
            MarkMargins(margins, new FrequencyResponse(systems[0].System), axes.XRange.Value, unit, gains, phases);
        }

        string suffix = inHertz ? "Hz" : "rad/s";
        return axes with
        {
            Title = margins is null ? "Bode plot" : Describe(margins, unit, suffix),
            YLabel = "Gain (dB)",
            Curves = gains,
            Below = axes with { Title = "", XLabel = $"Frequency ({suffix})", YLabel = "Phase (deg)", Curves = phases },
        };
    }

    private static double Decibels(double gain) => 20 * Math.Log10(gain);

    private static string Describe(Margins margins, double unit, string suffix)
    {
        string One(string name, double size, string measure, double frequency) => double.IsNaN(frequency)
            ? $"{name} inf"
            : $"{name} {Numerals.Show(size, digits: 3)} {measure} at {Numerals.Show(frequency / unit, digits: 4)} {suffix}";
        return $"{One("GM", Decibels(margins.Gain), "dB", margins.PhaseCrossover)}, "
            + One("PM", margins.Phase, "deg", margins.GainCrossover);
    }

    private static void MarkMargins(
        Margins margins, FrequencyResponse response, (double From, double To) range, double unit, List<Curve> gains,
        List<Curve> phases)
    {
        Curve Level(double value) => Drawing.Through([new(range.From, value), new(range.To, value)], Drawing.Guide);
        Curve Bar(double frequency, double from, double to, string colour, string label) => Drawing.Through(
            [new(frequency / unit, from), new(frequency / unit, to)], new CurveStyle { Color = colour, Width = 2.5 }, label);
        if (double.IsNormal(margins.PhaseCrossover))
        {
            gains.Add(Bar(margins.PhaseCrossover, 0, -Decibels(margins.Gain), Drawing.Red, "gain margin"));
        }

        if (double.IsNormal(margins.GainCrossover))
        {
            double phase = double.RadiansToDegrees(response.PhaseFromDc(margins.GainCrossover));
            phases.Add(Bar(margins.GainCrossover, phase - margins.Phase, phase, Drawing.Green, "phase margin"));
            phases.Add(Level(phase - margins.Phase));
        }

        gains.Add(Level(0));
    }
}
