namespace BdHost.Kernel;

/// <summary>Gives numbers that look random enough to probe a model with, and are the same in every run.</summary>
internal static class GoldenRatio
{
    /// <summary>The golden ratio less one. The fractional parts of its multiples spread evenly, and never repeat.</summary>
    public const double Fraction = 0.6180339887498949;
}
