using System.Globalization;

namespace BdHost.Control;

/// <summary>Numbers as people read them.</summary>
internal static class Numerals
{
    public static string Show(double value, int digits = 6) => double.IsInfinity(value)
        ? (value > 0 ? "inf" : "-inf")
        : (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture);

    public static string Show(Complex value) => value.Imaginary == 0
        ? Show(value.Real)
        : $"{Show(value.Real)}{(value.Imaginary < 0 ? "" : "+")}{Show(value.Imaginary)}j";
}
