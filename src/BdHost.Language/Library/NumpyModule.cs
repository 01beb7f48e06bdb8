namespace BdHost.Language;

/// <summary>The everyday part of NumPy.</summary>
internal static partial class NumpyModule
{
    // NumPy's defaults for isclose and allclose.
    private const double DefaultRtol = 1e-5;
    private const double DefaultAtol = 1e-8;

    // About how many sweeps a singular value decomposition takes, by which a script is charged for one.
    private const int SvdSweeps = 20;

    public static Module Instance { get; } = Create();

    private static Module Create()
    {
        var np = new Module("np");
        np.Add("pi", Math.PI);
        np.Add("e", Math.E);
        np.Add("inf", double.PositiveInfinity);
        np.Add("nan", double.NaN);
        np.Add("newaxis", null);
        np.Add("float64", Builtins.Instance.Find("float")!);
        np.Add("int64", Builtins.Instance.Find("int")!);
        np.Add("linalg", CreateLinalg());
        AddElementwise(np);
        AddLogic(np);
        AddCreation(np);
        AddShaping(np);
        AddReductions(np);
        AddProducts(np);
        AddSampledData(np);
        AddComplex(np);
        return np;
    }

    private static void AddElementwise(Module np)
    {
        void One(string names, Func<Expr, Expr> function, bool keepsWholes = false) =>
            np.Add(names, "x", c => Elementwise.Apply(c[0], function, keepsWholes));
        void Two(string names, Func<Expr, Expr, Expr> function, bool keepsWholes = false) =>
            np.Add(names, "x1, x2", c => Combine(c.Array(0), c.Array(1), function, keepsWholes).Unwrapped);
        void Operator(string names, string symbol) =>
            np.Add(names, "x1, x2", c => Operators.OnArrays(symbol, c.Array(0), c.Array(1)).Unwrapped);

        foreach ((_, string names, Func<Expr, Expr> function) in Elementwise.OfOne)
        {
            One(names, function);
        }

        One("log", Expr.Log);
        One("floor", Expr.Floor);
        One("ceil", Expr.Ceiling);
        One("rint", Expr.Round);
        One("trunc fix", Numbers.Truncate);
        One("sinc", x => Expr.Select(!x, 1, Expr.Sin(Math.PI * x) / (Math.PI * x)));
        One("abs absolute", Expr.Abs, keepsWholes: true);
        One("sign", Expr.Sign, keepsWholes: true);
        One("negative", x => -x, keepsWholes: true);
        One("square", x => x * x, keepsWholes: true);
        Two("arctan2 atan2", Expr.Atan2);
        Two("hypot", Elementwise.Hypot);
        Two("copysign", Elementwise.CopySign);
        Two("heaviside", (x, atZero) => Expr.Select(!x, atZero, (Expr.Sign(x) + 1) / 2));
        Two("fmod", Elementwise.FMod, keepsWholes: true);
        Two("minimum", Expr.Min, keepsWholes: true);
        Two("maximum", Expr.Max, keepsWholes: true);
        Operator("add", "+");
        Operator("subtract", "-");
        Operator("multiply", "*");
        Operator("divide", "/");
        Operator("floor_divide", "//");
        Operator("mod remainder", "%");
        Operator("power", "**");
        Operator("matmul", "@");
        np.Add("round around", "a, decimals=", c =>
            Elementwise.Apply(c[0], x => Elementwise.Round(x, c.Int(1, 0)), keepsWholes: true));
        np.Add("clip", "a, a_min=, a_max=, min=, max=", c => Clip(c.Array(0), c[1] ?? c[3], c[2] ?? c[4]));
        np.Add("where", "condition, x=, y=", c => c.IsGiven(1) ? Where(c.Array(0), c.Array(1), c.Array(2)) : NonZero(c.Array(0)));
        np.Add("nonzero", "a", c => NonZero(c.Array(0)));
        np.Add("polyval", "p, x", c => Polynomial(c.Array(0).ToArray(), c[1]));
        np.Add("interp", "x, xp, fp, left=, right=", Interpolate);
    }

    private static void AddLogic(Module np)
    {
        foreach ((string name, Func<Expr, Expr> test) in Elementwise.Tests.Append(("logical_not", x => !x)))
        {
            np.Add(name, "x", c => c.Array(0).Map(test, ElementKind.Boolean).Unwrapped);
        }

        void Connective(string name, string symbol) =>
            np.Add(name, "x1, x2", c => Operators.OnArrays(symbol, Truths(c.Array(0)), Truths(c.Array(1))).Unwrapped);
        Connective("logical_and", "&");
        Connective("logical_or", "|");
        Connective("logical_xor", "^");

        static NdArray Close(Call c) => NdArray.Zip(c.Array(0), c.Array(1), ElementKind.Boolean, (a, b) =>
            Elementwise.IsClose(a, b, Value.ToExpr(c[3] ?? DefaultAtol) + Value.ToExpr(c[2] ?? DefaultRtol) * Expr.Abs(b)));
        np.Add("isclose", "a, b, rtol=, atol=", c => Close(c).Unwrapped);
        np.Add("allclose", "a, b, rtol=, atol=", c => Value.Of(Comparisons.All(Close(c).ToArray()), isBoolean: true));
        np.Add("array_equal", "a1, a2", c => Value.Of(
            c.Array(0).Shape == c.Array(1).Shape
                ? Comparisons.All(c.Array(0).ToArray().Zip(c.Array(1).ToArray(), Expr.Equal))
                : 0, isBoolean: true));
    }

    private static NdArray Truths(NdArray array) =>
        array.Kind == ElementKind.Boolean ? array : array.Map(Value.NonZero, ElementKind.Boolean);

    private static NdArray Combine(NdArray a, NdArray b, Func<Expr, Expr, Expr> function, bool keepsWholes) =>
        NdArray.Zip(a, b, keepsWholes ? NdArray.Wider(a.Kind, b.Kind) : ElementKind.Real, function);

    private static object Clip(NdArray array, object? low, object? high)
    {
        array = low is null ? array.Copy() : Combine(array, NdArray.Of(low), Expr.Max, keepsWholes: true);
        return (high is null ? array : Combine(array, NdArray.Of(high), Expr.Min, keepsWholes: true)).Unwrapped;
    }

    private static object Where(NdArray condition, NdArray x, NdArray y)
    {
        NdArray tests =
            NdArray.Zip(NdArray.Zip(condition, x, condition.Kind, (test, _) => test), y, condition.Kind, (test, _) => test);
        Signal a = x.ToSignal().BroadcastTo(tests.Shape);
        Signal b = y.ToSignal().BroadcastTo(tests.Shape);
        return NdArray.Create(tests.Shape, NdArray.Wider(x.Kind, y.Kind), i => Expr.Select(tests[i], a[i], b[i])).Unwrapped;
    }

    private static object[] NonZero(NdArray array)
    {
        int[] found = ArrayIndexing.Chosen(array);
        NdArray Indices(Func<int, int> part) =>
            NdArray.Create(Shape.Vector(found.Length), ElementKind.Integer, i => part(found[i]));
        return array.Shape.Rank == 2
            ? [Indices(i => i / array.Shape.Columns), Indices(i => i % array.Shape.Columns)]
            : [Indices(i => i)];
    }

    private static object Polynomial(Expr[] coefficients, object? at) => Elementwise.Apply(at, x =>
    {
        Execution.Charge(coefficients.Length);
        return coefficients.Aggregate((Expr)0, (sum, coefficient) => sum * x + coefficient);
    });

    private static object Interpolate(Call call)
    {
        double[] knots = call.Signal(1).ToArray();
        Expr[] values = call.Array(2).ToArray();
        if (knots.Length == 0 || knots.Length != values.Length
            || knots.Zip(knots.Skip(1)).Any(pair => !(pair.First <= pair.Second)))
        {
            throw new ModelException("np.interp needs as many fp as xp, and xp must ascend");
        }

        Expr Between(Expr x, int low, int high)
        {
            Execution.Charge(1);
            int middle = (low + high) / 2;
            return high - low <= 1 ? values[low] + (values[high] - values[low]) / (knots[high] - knots[low]) * (x - knots[low])
                : x.TryGetConstant(
                    out double known) ? (known < knots[middle] ? Between(x, low, middle) : Between(x, middle, high))
                : Expr.Select(x < knots[middle], Between(x, low, middle), Between(x, middle, high));
        }

        Expr left = call[3] is null ? values[0] : call.Number(3);
        Expr right = call[4] is null ? values[^1] : call.Number(4);
        return Elementwise.Apply(call[0], x => Expr.Select(x < knots[0], left, Expr.Select(
            x >= knots[^1], Expr.Select(x > knots[^1], right, values[^1]), Between(x, 0, knots.Length - 1))));
    }
}
