namespace BdHost.Kernel;

/// <summary>
/// A signal over a step, as a polynomial in Bernstein's form, which lies between its least and greatest coefficient.
/// </summary>
/// <param name="Coefficients">From the value at the start to the value at the end.</param>
/// <param name="Tail">An estimate of how far the signal is from the polynomial.</param>
internal sealed record StepCurve(Expr[] Coefficients, Expr Tail);

/// <summary>
/// Gives signals over the step in a frame. One that is a straight line in the states and time has the dense output's own
/// coefficients, exactly. Any other is sampled at the <see cref="Chebyshev"/> points.
/// </summary>
internal sealed class StepCurves
{
    private const int DenseDegree = 4;

    private readonly LinearValues _linear;
    private readonly Rewriter _atEnd;
    private readonly Rewriter[] _atControls = new Rewriter[DenseDegree + 1];
    private readonly Rewriter[] _atSamples = new Rewriter[Chebyshev.Count];

    /// <param name="frame">The frame.</param>
    /// <param name="signals">All that will be asked for.</param>
    /// <param name="inputs">What depends on time alone, at the sample points; null to compute it in place.</param>
    public StepCurves(FrameGraph frame, Expr[] signals, TimeInputs? inputs)
    {
        FramePlaces places = frame.Places;
        Expr length = frame.Length;
        Expr[] start = frame[FramePlaces.Start];
        Expr[] end = frame[places.End];
        Expr[] bulge = frame[places.Bulge];
        Expr[] first = frame[places.FirstSlope];
        Expr[] last = frame[places.LastSlope];
        _linear = new LinearValues(
            GraphWalk.Collect(signals, SwitchFinder.ChangesDuringStep),
            [Variable.Time, .. Array.ConvertAll(start, state => state.Node!)]);

        // The dense output is a quartic. These are its Bernstein coefficients, or control points.
        Expr[][] controls =
        [
            start,
            frame.Each(i => start[i] + 0.25 * length * first[i]),
            frame.Each(i => 0.5 * (start[i] + end[i]) + 1.0 / 6 * (length * (first[i] - last[i]) + bulge[i])),
            frame.Each(i => end[i] - 0.25 * length * last[i]),
            end,
        ];
        for (int k = 0; k < controls.Length; k++)
        {
            _atControls[k] = frame.At(controls[k], k == 0 ? frame.From : frame.TimeAt((double)k / DenseDegree), Expr.Of);
        }

        // A factor of zero or one is kept, so that all the samples have one shape and become a SIMD loop.
        static Expr Times(double factor, Expr value) => Expr.Of(new Node(Op.Multiply, [factor, value]));

        // The same quartic in Hairer's nested form, for the samples.
        Expr[] rise = frame.Each(i => end[i] - start[i]);
        Expr[] lead = frame.Each(i => length * first[i] - rise[i]);
        Expr[] lag = frame.Each(i => rise[i] - length * last[i] - lead[i]);
        Expr Interpolate(int i, double share) =>
            start[i] + Times(share, rise[i] + Times(1 - share, lead[i] + Times(share, lag[i] + Times(1 - share, bulge[i]))));

        _atEnd = frame.At(end, frame.To, Expr.Of);
        inputs?.Supply(_atEnd, Chebyshev.Count - 1);
        for (int j = 0; j < _atSamples.Length; j++)
        {
            double share = Chebyshev.Shares[j];
            _atSamples[j] = frame.At(frame.Each(i => Interpolate(i, share)), frame.TimeAt(share), StepArithmetic.Inline);
            inputs?.Supply(_atSamples[j], j);
        }
    }

    public Expr AtEnd(Expr signal) => _atEnd.Apply(signal);

    public Expr[] Samples(Expr signal) => Array.ConvertAll(_atSamples, rewriter => rewriter.Apply(signal));

    public StepCurve Of(Expr signal)
    {
        if (_linear.Includes(signal))
        {
            return new StepCurve(Array.ConvertAll(_atControls, rewriter => rewriter.Apply(signal)), 0);
        }

        return Through(Samples(signal));
    }

    /// <summary>
    /// The points are symmetric, so the polynomial's even part comes from the sums of opposite samples, and its odd part from
    /// their differences. Sums count from the first sample, so that a constant comes back exactly.
    /// </summary>
    private static StepCurve Through(Expr[] samples)
    {
        const int Last = Chebyshev.Count - 1;
        const int Pairs = Chebyshev.Count / 2;
        Expr[] sums = FrameGraph.Vector(Pairs, j => samples[j] - samples[0] + (samples[Last - j] - samples[0]));
        Expr[] differences = FrameGraph.Vector(Pairs, j => samples[j] - samples[Last - j]);
        Expr[] coefficients = [.. samples];
        for (int k = 1; k < Pairs; k++)
        {
            double Weight(int point) => Chebyshev.BernsteinWeight(point, k) / 2;
            Expr even = samples[0] + WeightedSum(sums, j => Weight(j) + Weight(Last - j));
            Expr odd = WeightedSum(differences, j => Weight(j) - Weight(Last - j));
            coefficients[k] = even + odd;
            coefficients[Last - k] = even - odd;
        }

        Expr highestOdd = WeightedSum(differences, j => Chebyshev.SeriesWeight(j, Last));
        Expr highestEven = WeightedSum(sums, j => Chebyshev.SeriesWeight(j, Last - 1));
        return new StepCurve(coefficients, Tail: Expr.Abs(highestOdd) + Expr.Abs(highestEven));
    }

    private static Expr WeightedSum(Expr[] values, Func<int, double> weight)
    {
        Expr sum = 0;
        for (int j = 0; j < values.Length; j++)
        {
            sum = StepArithmetic.MultiplyAdd(weight(j), values[j], sum);
        }

        return sum;
    }
}
