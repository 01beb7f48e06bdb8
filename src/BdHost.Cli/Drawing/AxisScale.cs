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

    /// <summary>A flat curve gets a margin of its value over this, on each side.</summary>
    private const double FlatMarginDivisor = 10;

    // As shares of a step: how far outside the range a tick is still drawn, and how far past a tick is too little to see.
    private const double TickSlack = 1e-3;
    private const double InvisibleShare = 0.01;

    /// <summary>Keeps the logarithm of a power of ten from being rounded down.</summary>
    private const double LogSlack = 1e-9;

    // Labels of sizes outside this range get an exponent.
    private const double MinPlainLabel = 1e-3;
    private const double MaxPlainLabel = 1e6;
    private const int MaxDecimals = 15;

    /// <summary>Whether the numbers on it are logarithms, and its ticks are to say of what.</summary>
    public bool IsLog { get; init; }

    public IEnumerable<(double Position, string Label)> Labels => IsLog
        ? LogAxis.Ticks(From, To, (int)Math.Ceiling(Math.Abs(To - From) / Step)).Where(tick => tick.Label.Length > 0)
        : Ticks.Select(tick => (tick, Label(tick)));

    public IEnumerable<double> Ticks
    {
        get
        {
            double first = Math.Ceiling(Math.Min(From, To) / Step - TickSlack);
            int count = (int)(Math.Floor(Math.Max(From, To) / Step + TickSlack) - first) + 1;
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
            double margin = Math.Abs(from) < Smallest ? 1 : Math.Abs(from) / FlatMarginDivisor;
            (from, to) = (from - margin, from + margin);
        }

        double least = Math.Abs(to - from) / Math.Max(intervals, 1);
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        int multiple = (least / power) switch
        {
            <= 1 + TickSlack => 1,
            <= 2 * (1 + TickSlack) => 2,
            <= 5 * (1 + TickSlack) => 5,
            _ => 10,
        };
        return new AxisScale(from, to, power * multiple);
    }

    /// <summary>This scale, widened to end on ticks. What passes a tick by less than a dot does not earn another.</summary>
    public AxisScale Rounded() => this with
    {
        From = Math.Floor(From / Step + InvisibleShare) * Step,
        To = Math.Ceiling(To / Step - InvisibleShare) * Step,
    };

    /// <summary>Where a value lies: 0 at <see cref="From"/> and 1 at <see cref="To"/>.</summary>
    public double Share(double value) => (value - From) / (To - From);

    /// <summary>A tick, with the digits that tell it from its neighbours.</summary>
    public string Label(double tick)
    {
        double size = Math.Max(Math.Abs(From), Math.Abs(To));
        int lastDigit = (int)Math.Floor(Math.Log10(Step) + LogSlack);
        string format = size is >= MinPlainLabel and < MaxPlainLabel
            ? $"F{Math.Max(0, -lastDigit)}"
            : $"0.{new string('#', Math.Clamp((int)Math.Floor(Math.Log10(size)) - lastDigit, 1, MaxDecimals))}e0";
        return tick == 0 && format[0] != 'F' ? "0" : tick.ToString(format, CultureInfo.InvariantCulture);
    }
}
