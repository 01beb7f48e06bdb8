namespace BdHost.Control;

internal sealed partial class LinearSystem
{
    /// <summary>About the root of the rounding error, by which a double root may be out.</summary>
    public const double MinimalTolerance = 1.5e-8;

    // Periods that were worked out in two ways, as 0.3 / 3 and 0.1, are one.
    private const double PeriodTolerance = 1e-12;

    public static bool AreOnePeriod(double? a, double? b) => a == b || Math.Abs((a - b) ?? double.NaN) <= PeriodTolerance * a;

    [Script("__add__")]
    public LinearSystem Plus(object other) => Sum(this, From(other, Period));

    [Script("__radd__")]
    public LinearSystem ReversePlus(object other) => Sum(From(other, Period), this);

    [Script("__sub__")]
    public LinearSystem Minus(object other) => Plus(From(other, Period).Negated());

    [Script("__rsub__")]
    public LinearSystem ReverseMinus(object other) => Negated().ReversePlus(other);

    [Script("__mul__")]
    public LinearSystem Times(object other) => Product(this, From(other, Period));

    [Script("__rmul__")]
    public LinearSystem ReverseTimes(object other) => Product(From(other, Period), this);

    [Script("__matmul__")]
    public LinearSystem MatrixTimes(object other) => Times(other);

    [Script("__rmatmul__")]
    public LinearSystem ReverseMatrixTimes(object other) => ReverseTimes(other);

    [Script("__truediv__")]
    public LinearSystem Over(object other) => Times(From(other, Period).Inverse());

    [Script("__rtruediv__")]
    public LinearSystem ReverseOver(object other) => Inverse().ReverseTimes(other);

    [Script("__neg__")]
    public LinearSystem Negated() => ReverseTimes(-1.0);

    [Script("__pos__")]
    public LinearSystem Itself() => this;

    [Script("__pow__")]
    public LinearSystem Power(int exponent)
    {
        if (Math.Abs(exponent) > MaxOrder)
        {
            throw new ModelException($"the power of a system can be at most {MaxOrder}");
        }

        LinearSystem factor = exponent < 0 ? Inverse() : this;
        return exponent == 0
            ? Of(new Ratio([1], [1]), Period).Widened(Inputs)
            : Enumerable.Repeat(factor, Math.Abs(exponent)).Aggregate(Product);
    }

    /// <summary>The value at a point of the s or z plane, or at each of several.</summary>
    [Script("__call__")]
    public object At(object point)
    {
        Complex[] points = Arguments.Complexes(point, "the point");
        bool isOne = point is Complex or double or long or Signal { Shape.Rank: 0 };
        if (IsSiso || !isOne)
        {
            return isOne ? Factors.At(points[0]) : Array.ConvertAll(points, Factors.At);
        }

        return MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(Outputs, Inputs, (i, j) => Channel(i, j).At(points[0]))
            .ToArray();
    }

    [Script("__getitem__")]
    public LinearSystem Select(object key)
    {
        if (key is not object?[] { Length: 2 } pair)
        {
            throw new ModelException("a system takes two indices, as in G[output, input]");
        }

        Matrix rows = Arguments.Selection(pair[0], Outputs, "output");
        Matrix columns = Arguments.Selection(pair[1], Inputs, "input");
        return IsSiso ? this : Of(StateSpace.OfGain(rows) * Matrices * StateSpace.OfGain(columns.Transpose()), Period);
    }

    [Script("feedback", "The closed loop G / (1 + G H).")]
    public LinearSystem Feedback(object? H = null, double sign = -1)
    {
        LinearSystem back = From(H ?? 1.0, Period);
        back = sign switch
        {
            -1 => back,
            1 => back.Negated(),
            _ => throw new ModelException("sign must be 1 or -1"),
        };
        return Combine(this, back.Widened(Outputs), (g, h) => g.Feedback(h), (g, h) => g.Feedback(h), (g, h) => g.Feedback(h));
    }

    private static LinearSystem Sum(LinearSystem g, LinearSystem h) =>
        Combine(g.Spread(h), h.Spread(g), (a, b) => a + b, (a, b) => a + b, (a, b) => a + b);

    private static LinearSystem Product(LinearSystem g, LinearSystem h) =>
        Combine(g.Widened(h.Outputs), h.Widened(g.Inputs), (a, b) => a * b, (a, b) => a * b, (a, b) => a * b);

    private static LinearSystem Combine(
        LinearSystem g, LinearSystem h, Func<ZeroPoleGain, ZeroPoleGain, ZeroPoleGain> onFactors,
        Func<StateSpace, StateSpace, StateSpace> onMatrices, Func<Ratio, Ratio, Ratio> onCoefficients)
    {
        if (!AreOnePeriod(g.Period, h.Period))
        {
            static string Kind(double? period) =>
                period is { } dt ? $"sampled every {Numerals.Show(dt, digits: 12)} s" : "continuous";
            throw new ModelException($"a system that is {Kind(g.Period)} cannot be combined with one that is {Kind(h.Period)}; "
                + "use c2d to give both one period");
        }

        SystemForm form = g.Form > h.Form ? g.Form : h.Form;
        if (form == SystemForm.Matrices && ((g.IsProper && h.IsProper) || !g.IsSiso || !h.IsSiso))
        {
            return Of(onMatrices(g.Matrices, h.Matrices), g.Period);
        }

        bool hasParams = g.Coefficients is { HasParams: true } || h.Coefficients is { HasParams: true };
        Ratio? formula = hasParams && g.AsRatio() is { } first && h.AsRatio() is { } second
            ? onCoefficients(first, second)
            : null;
        return new LinearSystem(WithoutMatrices(form), g.Period, () => onFactors(g.Factors, h.Factors))
        {
            Coefficients = formula is { IsWellConditioned: true } ? formula : null,
            _deferredDepth = Math.Max(g._deferredDepth, h._deferredDepth) + 1,
        }.Evaluated();
    }

    /// <summary>What has more zeros than poles has no matrices.</summary>
    private static SystemForm WithoutMatrices(SystemForm form) => form == SystemForm.Matrices ? SystemForm.Polynomials : form;

    private bool IsProper => Form == SystemForm.Matrices || Factors.IsProper;

    private Ratio? AsRatio() => Period is not null || Form == SystemForm.Matrices
        ? null
        : new Ratio(Numerator.Elements.ToArray(), Denominator.Elements.ToArray());

    private LinearSystem Inverse()
    {
        if (Form == SystemForm.Matrices && Matrices.Inverse() is { } inverse)
        {
            return Of(inverse, Period);
        }

        return !IsSiso
            ? throw new ModelException("a system with several inputs or outputs has an inverse only if its D does")
            : new LinearSystem(WithoutMatrices(Form), Period, () => Factors.Inverse())
            {
                Coefficients = Coefficients is { HasParams: true } given ? new Ratio(given.Denominator, given.Numerator) : null,
                _deferredDepth = _deferredDepth + 1,
            }.Evaluated();
    }

    /// <summary>In a product or a loop, a system of one input and output acts on each of several channels.</summary>
    private LinearSystem Widened(int channels) => !IsSiso || channels == 1
        ? this
        : Of(Enumerable.Repeat(Matrices, channels).Aggregate((all, one) => all.Append(one)), Period);

    /// <summary>In a sum it is added to every element, as a number is to an array.</summary>
    private LinearSystem Spread(LinearSystem like)
    {
        static StateSpace Ones(int rows, int columns) => StateSpace.OfGain(Dense.Of(rows, columns, (_, _) => 1));
        return !IsSiso || like.IsSiso ? this : Of(Ones(like.Outputs, 1) * Matrices * Ones(1, like.Inputs), Period);
    }
}
