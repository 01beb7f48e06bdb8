using System.Globalization;

namespace BdHost.Kernel;

/// <summary>How a param is drawn in a Monte Carlo <see cref="Sweep"/>.</summary>
public sealed class Distribution
{
    private readonly string _description;
    private readonly Func<double, double, double> _fromUniforms;

    private Distribution(FormattableString description, bool isValid, Func<double, double, double> fromUniforms)
    {
        _description = description.ToString(CultureInfo.InvariantCulture);
        _fromUniforms = isValid ? fromUniforms : throw new ModelException($"there is no such distribution as {_description}");
    }

    /// <summary>Evenly between two numbers.</summary>
    public static Distribution Uniform(double low, double high) =>
        new($"uniform({low}, {high})", low <= high && double.IsFinite(high - low), (u, _) => low + u * (high - low));

    /// <summary>With its logarithm evenly spread, between two numbers above zero.</summary>
    public static Distribution LogUniform(double low, double high) =>
        new($"loguniform({low}, {high})", low > 0 && low <= high && double.IsFinite(high),
            (u, _) => low * Math.Pow(high / low, u));

    /// <summary>Gaussian, by the method of Box and Muller.</summary>
    public static Distribution Normal(double mean, double deviation) => new(
        $"normal({mean}, {deviation})", deviation >= 0 && double.IsFinite(mean + deviation),
        (u, v) => mean + deviation * Math.Sqrt(-2 * Math.Log(u)) * double.CosPi(2 * v));

    /// <summary>The distribution, spelled as on the command line.</summary>
    public override string ToString() => _description;

    /// <summary>A draw is a hash of what it is for, so it needs no other draw and no shared generator.</summary>
    internal double Draw(long seed, string parameter, long sample)
    {
        ulong key = SplitMix64.Mix(SplitMix64.Mix((ulong)seed, parameter) ^ SplitMix64.Mix((ulong)sample));
        return _fromUniforms(SplitMix64.ToUnitInterval(key), SplitMix64.ToUnitInterval(SplitMix64.Mix(key)));
    }
}
