using BdHost.Blocks.Systems;
using MathNet.Numerics.RootFinding;

namespace BdHost.Control;

/// <summary>
/// What is left to go of a stable system's step response, e(t) = y(t) - y(inf). It is advanced exactly, by the matrix
/// exponential, in steps that are short for every mode that has not yet died away.
/// </summary>
internal sealed class Transient(ZeroPoleGain system)
{
    // The fastest mode that has not died away turns by this much in a step, so that a step holds at most one peak.
    private const double RadiansInStep = 0.2;

    // exp(-36) is the rounding of 1. Repeated poles last longer, by about twice their number.
    private const double TimeConstantsLived = 36;

    private const long MaxSteps = 50_000_000;

    private readonly StateSpace _matrices = Cascade.Of(system);

    private bool IsSampled => system.Period is not null;

    /// <summary>The response in pieces, until nothing is left of it.</summary>
    public IEnumerable<Piece> Pieces()
    {
        int order = _matrices.States;
        if (order == 0)
        {
            yield break;
        }

        Complex[] rates = [.. FrequencyGrid.Rates(system, system.Poles)];
        double[] lives = Array.ConvertAll(rates, rate => (TimeConstantsLived + 2 * order) / -rate.Real);
        double end = lives.DefaultIfEmpty().Max() + order * (system.Period ?? 0);
        double shortest = RadiansInStep / system.Poles.Concat(system.Zeros).Max(root => root.Magnitude);
        double stepsNeeded = system.Period is { } period
            ? end / period
            : rates.Zip(lives, (rate, life) => life * rate.Magnitude).Max() / RadiansInStep;
        if (stepsNeeded > MaxSteps)
        {
            throw new ModelException(
                $"following the step response takes over {MaxSteps} steps; "
                + "its poles are too lightly damped or too finely sampled");
        }

        // The first column gives e, and the second its slope, which so loses no digits to a fast mode that has gone.
        Matrix rest = _matrices.A - system.DcPoint * Dense.Identity(order);
        Point point = At(0, rest.LU().Solve(_matrices.B).Beside(_matrices.B).ToColumnMajorArray());
        double[] advance = [];
        double step = 0;
        for (long count = 1; point.Time < end; count++)
        {
            double allowed = system.Period ?? Allowed(point.Time, rates, lives, shortest);
            if (allowed >= 2 * step)
            {
                step = allowed;
                advance = (IsSampled ? _matrices.A : Sampling.Exponential(_matrices.A * step)).ToColumnMajorArray();
            }

            Point next = At(IsSampled ? step * count : point.Time + step, Times(advance, point.State));
            yield return new Piece(this, point, next);
            point = next;
        }
    }

    private static double Allowed(double time, Complex[] rates, double[] lives, double shortest)
    {
        // A fast zero shapes the start of the response, so the steps grow from it no faster than time does.
        double allowed = Math.Max(shortest, time * RadiansInStep);
        for (int i = 0; i < rates.Length; i++)
        {
            allowed = time < lives[i] ? Math.Min(allowed, RadiansInStep / rates[i].Magnitude) : allowed;
        }

        return allowed;
    }

    private double[] Times(double[] matrix, double[] state)
    {
        int order = _matrices.States;
        var product = new double[state.Length];
        for (int j = 0; j < order; j++)
        {
            for (int i = 0; i < order; i++)
            {
                product[i] += matrix[j * order + i] * state[j];
                product[order + i] += matrix[j * order + i] * state[order + j];
            }
        }

        return product;
    }

    private Point At(double time, double[] state)
    {
        double value = 0;
        double slope = 0;
        for (int i = 0; i < _matrices.States; i++)
        {
            value += _matrices.C.At(0, i) * state[i];
            slope += _matrices.C.At(0, i) * state[_matrices.States + i];
        }

        return new Point(time, value, slope, state);
    }

    private Point After(Point start, double wait) =>
        At(start.Time + wait, Times(Sampling.Exponential(_matrices.A * wait).ToColumnMajorArray(), start.State));

    public readonly record struct Point(double Time, double Value, double Slope, double[] State);

    /// <summary>The response between two times. That of a sampled system has no values between them.</summary>
    public sealed record Piece(Transient Whole, Point Start, Point End)
    {
        // As a fraction of the piece.
        private const double TimeTolerance = 1e-12;
        private const int MaxIterations = 60;

        public bool Turns => !Whole.IsSampled && Math.Sign(Start.Slope) * Math.Sign(End.Slope) < 0;

        /// <summary>Bounds on the values in a piece that turns: how far the steeper of its ends could take it.</summary>
        public (double Least, double Most) Bounds
        {
            get
            {
                double reach = Math.Max(Math.Abs(Start.Slope), Math.Abs(End.Slope)) * (End.Time - Start.Time);
                return (Math.Min(Start.Value, End.Value) - (Start.Slope < 0 ? reach : 0),
                    Math.Max(Start.Value, End.Value) + (Start.Slope > 0 ? reach : 0));
            }
        }

        /// <summary>A piece that turns, in a part before its peak and a part after.</summary>
        public Piece[] Split()
        {
            Point peak = Where(point => point.Slope);
            return [this with { End = peak }, this with { Start = peak }];
        }

        /// <summary>When a monotonic piece reaches a value; for a sampled system, the first sample past it.</summary>
        public double TimeOf(double value) => Whole.IsSampled ? End.Time : Where(point => point.Value - value).Time;

        private Point Where(Func<Point, double> isZero)
        {
            Point Along(double fraction) => fraction == 1 ? End : Whole.After(Start, fraction * (End.Time - Start.Time));
            double size = Math.Max(Math.Abs(isZero(Start)), Math.Abs(isZero(End)));
            _ = Brent.TryFindRoot(part => isZero(Along(part)) / size, 0, 1, TimeTolerance, MaxIterations, out double root);
            return root is >= 0 and <= 1 ? Along(root) : End;
        }
    }
}
