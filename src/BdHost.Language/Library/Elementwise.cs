namespace BdHost.Language;

/// <summary>The functions of single numbers that <c>math</c> and <c>np</c> share.</summary>
internal static class Elementwise
{
    /// <summary>Each function under its name in <c>math</c> and its names in <c>np</c>.</summary>
    public static (string Math, string Numpy, Func<Expr, Expr> Function)[] OfOne { get; } =
    [
        ("sin", "sin", Expr.Sin), ("cos", "cos", Expr.Cos), ("tan", "tan", Expr.Tan),
        ("asin", "arcsin asin", Expr.Asin), ("acos", "arccos acos", Expr.Acos), ("atan", "arctan atan", Expr.Atan),
        ("sinh", "sinh", Expr.Sinh), ("cosh", "cosh", Expr.Cosh), ("tanh", "tanh", Expr.Tanh),
        ("asinh", "arcsinh asinh", Expr.Asinh), ("acosh", "arccosh acosh", Expr.Acosh), ("atanh", "arctanh atanh", Expr.Atanh),
        ("sqrt", "sqrt", Expr.Sqrt), ("exp", "exp", Expr.Exp), ("fabs", "fabs", Expr.Abs), ("exp2", "exp2", x => Expr.Pow(2, x)),
        ("log10", "log10", x => Exactly(x, Math.Log10) ?? Expr.Log(x) / Math.Log(10)),
        ("log2", "log2", x => Exactly(x, Math.Log2) ?? Expr.Log(x) / Math.Log(2)),
        ("cbrt", "cbrt", x => Exactly(x, Math.Cbrt) ?? Expr.Sign(x) * Expr.Pow(Expr.Abs(x), 1.0 / 3)),
        ("log1p", "log1p", Log1P), ("expm1", "expm1", ExpM1),
        ("radians", "deg2rad radians", x => x * (Math.PI / 180)), ("degrees", "rad2deg degrees", x => x * (180 / Math.PI)),
    ];

    public static (string Name, Func<Expr, Expr> Function)[] Tests { get; } =
    [
        ("isnan", x => !Expr.Equal(x, x)),
        ("isinf", x => Expr.Equal(Expr.Abs(x), double.PositiveInfinity)),
        ("isfinite", x => Expr.Abs(x) < double.PositiveInfinity),
    ];

    public static object Apply(object? value, Func<Expr, Expr> function, bool keepsWholes = false)
    {
        if (value is double or Formula)
        {
            return Value.Of(function(Value.ToExpr(value)));
        }

        NdArray array = NdArray.Of(value);
        ElementKind kind = keepsWholes && array.Kind != ElementKind.Real ? ElementKind.Integer : ElementKind.Real;
        return array.Map(function, kind).Unwrapped;
    }

    public static Expr Hypot(Expr x, Expr y) =>
        x.TryGetConstant(out double a) && y.TryGetConstant(out double b) ? double.Hypot(a, b) : Expr.Sqrt(x * x + y * y);

    public static Expr CopySign(Expr size, Expr sign)
    {
        Expr isNegative = sign.TryGetConstant(out double known) ? (double.IsNegative(known) ? 1 : 0) : sign < 0;
        return Expr.Select(isNegative, -Expr.Abs(size), Expr.Abs(size));
    }

    /// <summary>The remainder with the sign of the dividend.</summary>
    public static Expr FMod(Expr x, Expr y) => CopySign(Expr.Abs(x) % Expr.Abs(y), x);

    public static Expr Round(Expr x, int digits) =>
        digits >= 0
            ? Expr.Round(x * Math.Pow(10, digits)) / Math.Pow(10, digits)
            : Expr.Round(x / Math.Pow(10, -digits)) * Math.Pow(10, -digits);

    public static Expr IsClose(Expr a, Expr b, Expr tolerance) =>
        Expr.Equal(a, b) | (Expr.Abs(a - b) <= tolerance & Expr.Abs(a - b) < double.PositiveInfinity);

    private static Expr? Exactly(Expr x, Func<double, double> function) =>
        x.TryGetConstant(out double value) ? function(value) : (Expr?)null;

    // Near zero, log(1 + x) = 2 atanh(x / (2 + x)) and exp(x) - 1 = 2 exp(x / 2) sinh(x / 2) lose no digits.
    private static Expr Log1P(Expr x) => Expr.Select(Expr.Abs(x) < 0.5, 2 * Expr.Atanh(x / (2 + x)), Expr.Log(1 + x));

    private static Expr ExpM1(Expr x) => Expr.Select(Expr.Abs(x) < 0.5, 2 * Expr.Exp(x / 2) * Expr.Sinh(x / 2), Expr.Exp(x) - 1);
}
