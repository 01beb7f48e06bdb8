namespace BdHost.Control;

/// <summary>Standard transfer functions.</summary>
internal static class Filters
{
    private const int MaxOrder = 40;

    /// <summary>The coefficients of the Pade approximant of exp(-s T), the highest power first.</summary>
    public static (Signal Numerator, Signal Denominator) Pade(Expr delay, int order, int numeratorOrder)
    {
        if (order is < 0 or > MaxOrder || numeratorOrder < 0 || numeratorOrder > order)
        {
            throw new ModelException($"the order n must be from 0 to {MaxOrder}, and numdeg from 0 to n");
        }

        if (delay.TryGetConstant(out double known) && !(known > 0 && double.IsFinite(known)))
        {
            return known == 0 ? (Signal.Vector(1), Signal.Vector(1)) : throw new ModelException("the delay T must be 0 or more");
        }

        Expr[] Terms(int degree, Expr step)
        {
            Expr[] terms = [1, .. new Expr[degree]];
            for (int k = 1; k <= degree; k++)
            {
                terms[k] = terms[k - 1] * step * (degree - k + 1) / ((order + numeratorOrder - k + 1) * k);
            }

            return [.. Enumerable.Reverse(terms)];
        }

        Expr[] below = Terms(order, delay);
        if (below[0].TryGetConstant(out double first) && !double.IsNormal(first))
        {
            throw new ModelException("the coefficients are too large or small to hold; take a lower order");
        }

        return (Signal.Vector(Array.ConvertAll(Terms(numeratorOrder, -delay), term => term / below[0])),
            Signal.Vector([1, .. below[1..].Select(term => term / below[0])]));
    }

    public static ZeroPoleGain Butterworth(int order, double[] corners, string kind, double? period)
    {
        bool isBand = kind is "bandpass" or "bandstop";
        if (order is < 1 or > MaxOrder || !(isBand || kind is "low" or "lowpass" or "high" or "highpass"))
        {
            throw new ModelException(
                $"N must be from 1 to {MaxOrder}, and btype one of \"low\", \"high\", \"bandpass\" and \"bandstop\"");
        }

        if (corners.Length != (isBand ? 2 : 1) || !(corners[0] > 0 && corners[^1] < (Math.PI / period ?? double.MaxValue))
            || (isBand && !(corners[0] < corners[1])))
        {
            throw new ModelException($"Wn must be {(isBand ? "two rising frequencies" : "one frequency")} in rad/s, above 0"
                + (period is null ? "" : " and below pi / dt"));
        }

        // A sampled filter is designed for the frequencies that Tustin's rule then takes to the ones asked for.
        corners = period is { } dt ? Array.ConvertAll(corners, corner => Math.Tan(corner * dt / 2)) : corners;
        Complex[] unit = RootSet.Paired(Enumerable.Range(0, order)
            .Select(k => Complex.FromPolarCoordinates(1, Math.PI * (2 * k + order + 1) / (2 * order))));
        double width = isBand ? corners[1] - corners[0] : corners[0];
        double centre = Math.Sqrt(corners[0] * corners[^1]);
        Complex[] poles = RootSet.Paired(unit.SelectMany(pole => isBand ? Split(pole * width, centre) : [pole * width]));
        ZeroPoleGain filter = kind switch
        {
            "low" or "lowpass" => new([], poles, Math.Pow(width, order), null),
            "high" or "highpass" => new(new Complex[order], poles, 1, null),
            "bandpass" => new(new Complex[order], poles, Math.Pow(width, order), null),
            _ => new([.. unit.SelectMany(_ => new Complex[] { new(0, centre), new(0, -centre) })], poles, 1, null),
        };
        return period is { } step ? Discretization.Tustin(filter, 1, step) : filter;
    }

    /// <summary>The roots of s^2 - pole s + centre^2, the smaller by their product so that nothing cancels.</summary>
    private static Complex[] Split(Complex pole, double centre)
    {
        Complex larger = pole / 2 * (1 + Complex.Sqrt(1 - 4 * centre * centre / (pole * pole)));
        return [larger, centre * centre / larger];
    }
}
