using System.Globalization;

namespace BdHost.Cli;

/// <summary>The range of an axis, and the round numbers along it.</summary>
internal sealed record AxisScale(double From, double To, double Step)
{
    /// <summary>A range smaller than this share of its values is rounding, and is drawn as flat.</summary>
    private const double Resolution = 1e-12;

    /// <summary>Beyond this the width of a range would overflow.</summary>
    private const double Largest = 1e307;

    private const double Smallest = 1e-300;

    /// <summary>Whether the numbers on it are logarithms, and its ticks are to say of what.</summary>
    public bool IsLog { get; init; }

    public IEnumerable<(double Position, string Label)> Labels => IsLog
        ? LogAxis.Ticks(From, To, (int)Math.Ceiling(Math.Abs(To - From) / Step)).Where(tick => tick.Label.Length > 0)
        : Ticks.Select(tick => (tick, Label(tick)));

    public IEnumerable<double> Ticks
    {
        get
        {
            double first = Math.Ceiling(Math.Min(From, To) / Step - 1e-3);
            int count = (int)(Math.Floor(Math.Max(From, To) / Step + 1e-3) - first) + 1;
            return Enumerable.Range(0, Math.Max(count, 0)).Select(i => (first + i) * Step + 0.0);
        }
    }

    /// <summary>The least and the greatest of the finite values; 0 and 1 if there are none.</summary>
    public static (double From, double To) Extent(IEnumerable<double> values)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (double value in values.Where(double.IsFinite))
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        return low <= high ? (low, high) : (0, 1);
    }

    /// <summary>A scale over a range, which may descend, with at most about so many intervals.</summary>
    public static AxisScale Over((double From, double To) range, int intervals)
    {
        double from = Math.Clamp(range.From, -Largest, Largest);
        double to = Math.Clamp(range.To, -Largest, Largest);
        if (Math.Abs(to - from) <= Resolution * Math.Abs(from) + Smallest)
        {
            double margin = Math.Abs(from) < Smallest ? 1 : Math.Abs(from) / 10;
            (from, to) = (from - margin, from + margin);
        }

        double least = Math.Abs(to - from) / Math.Max(intervals, 1);
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return new AxisScale(from, to, power * (least / power) switch { <= 1.001 => 1, <= 2.002 => 2, <= 5.005 => 5, _ => 10 });
    }

    /// <summary>This scale, widened to end on ticks. What passes a tick by less than a dot does not earn another.</summary>
    public AxisScale Rounded() =>
        this with { From = Math.Floor(From / Step + 0.01) * Step, To = Math.Ceiling(To / Step - 0.01) * Step };

    /// <summary>Where a value lies: 0 at <see cref="From"/> and 1 at <see cref="To"/>.</summary>
    public double Share(double value) => (value - From) / (To - From);

    /// <summary>A tick, with the digits that tell it from its neighbours.</summary>
    public string Label(double tick)
    {
        double size = Math.Max(Math.Abs(From), Math.Abs(To));
        int lastDigit = (int)Math.Floor(Math.Log10(Step) + 1e-9);
        string format = size is < 1e6 and >= 1e-3
            ? $"F{Math.Max(0, -lastDigit)}"
            : $"0.{new string('#', Math.Clamp((int)Math.Floor(Math.Log10(size)) - lastDigit, 1, 15))}e0";
        return tick == 0 && format[0] != 'F' ? "0" : tick.ToString(format, CultureInfo.InvariantCulture);
    }
}
