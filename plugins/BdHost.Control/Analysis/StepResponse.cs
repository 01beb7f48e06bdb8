using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>The response of any proper system to a unit step, exactly at each time.</summary>
internal static class StepResponse
{
    private const int MinPoints = 500;
    private const int MaxPoints = 20_000;
    private const int PointsInRadian = 5;

    // A mode is down to a thousandth after this many time constants.
    private const double TimeConstants = 7;
    private const double RadiansOfLastingMode = 30;

    /// <param name="system">The system.</param>
    /// <param name="times">The times, or the last of them, or null to show the whole transient.</param>
    public static (double[] Times, double[] Values) Of(ZeroPoleGain system, Signal? times)
    {
        double[] at = times is { Shape.Rank: > 0 } ? times.ToArray() : Grid(system, times?.Scalar.ToDouble() ?? Duration(system));
        if (at is not [>= 0, ..] || !double.IsFinite(at[^1]) || at.Zip(at.Skip(1)).Any(pair => !(pair.First <= pair.Second)))
        {
            throw new ModelException("the times T must rise from 0 or later");
        }

        // The input is one more state, which stays at 1.
        StateSpace matrices = Cascade.Of(system.Cancelled());
        int order = matrices.States;
        Matrix rates = matrices.A.Beside(matrices.B).Above(Dense.Of(1, order + 1, (_, j) => j == order ? system.DcPoint : 0));
        Matrix state = Dense.Of(order + 1, 1, (i, _) => i == order ? 1 : 0);
        Matrix output = matrices.C.Beside(matrices.D);
        Dictionary<double, Matrix> advances = [];
        double Position(double time) => system.Period is { } period ? Samples(time, period) : time;
        var values = new double[at.Length];
        for (int i = 0; i < at.Length; i++)
        {
            double wait = Position(at[i]) - (i == 0 ? 0 : Position(at[i - 1]));
            if (!advances.TryGetValue(wait, out Matrix? advance))
            {
                advance = system.Period is null ? Sampling.Exponential(rates * wait) : rates.Power(checked((int)wait));
                advances[wait] = advance;
            }

            state = advance * state;
            values[i] = (output * state)[0, 0];
        }

        return (at, values);
    }

    /// <summary>Long enough for the slowest mode to die away, to swing a few times, or to be seen to grow.</summary>
    public static double Duration(ZeroPoleGain system)
    {
        Complex[] poles = system.Cancelled(LinearSystem.MinimalTolerance).Poles;
        Complex[] rates = [.. FrequencyGrid.Rates(system, poles).Where(rate => rate != 0)];
        static bool Lasts(Complex rate) => Math.Abs(rate.Real) <= LinearSystem.MinimalTolerance * rate.Magnitude;
        double Life(Complex rate) => Lasts(rate)
            ? RadiansOfLastingMode / rate.Magnitude
            : (TimeConstants + rates.Count(other => other.Real > 2 * rate.Real && other.Imaginary >= 0) - 1) / -rate.Real;
        double growth = rates.Where(rate => !Lasts(rate)).Select(rate => rate.Real).DefaultIfEmpty().Max();
        double duration = growth > 0
            ? TimeConstants / 2 / growth
            : rates.Select(Life).DefaultIfEmpty(TimeConstants * (system.Period ?? 1)).Max();
        return duration + (system.Poles.Length * system.Period ?? 0);
    }

    private static double Samples(double time, double period) => Math.Floor(time / period * (1 + Rounding.Accumulated));

    private static double[] Grid(ZeroPoleGain system, double end)
    {
        if (!(end > 0 && double.IsFinite(end)))
        {
            throw new ModelException("the end time T must be finite and above zero");
        }

        if (system.Period is { } period)
        {
            double samples = Samples(end, period);
            double stride = Math.Max(Math.Ceiling(samples / MaxPoints), 1);
            return [.. Enumerable.Range(0, (int)(samples / stride) + 1).Select(k => k * stride * period)];
        }

        double fastest = system.Poles.Select(pole => pole.Magnitude).DefaultIfEmpty().Max();
        int count = (int)Math.Clamp(end * fastest * PointsInRadian, MinPoints, MaxPoints);
        return [.. Enumerable.Range(0, count + 1).Select(i => end * i / count)];
    }
}
