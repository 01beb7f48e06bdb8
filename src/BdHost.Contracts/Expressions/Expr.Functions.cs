namespace BdHost;

public readonly partial struct Expr
{
    /// <summary>The sum.</summary>
    public static Expr operator +(Expr a, Expr b) => Simplifier.Binary(Op.Add, a, b);

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr a, Expr b) => Simplifier.Binary(Op.Subtract, a, b);

    /// <summary>The product.</summary>
    public static Expr operator *(Expr a, Expr b) => Simplifier.Binary(Op.Multiply, a, b);

    /// <summary>The quotient.</summary>
    public static Expr operator /(Expr a, Expr b) => Simplifier.Binary(Op.Divide, a, b);

    /// <summary>The remainder, with the sign of the divisor as in Python.</summary>
    public static Expr operator %(Expr a, Expr b) => Simplifier.Binary(Op.Mod, a, b);

    /// <summary>The negative.</summary>
    public static Expr operator -(Expr a) => Simplifier.Unary(Op.Negate, a);

    /// <summary>1 if the left is less, else 0.</summary>
    public static Expr operator <(Expr a, Expr b) => Simplifier.Binary(Op.Less, a, b);

    /// <summary>1 if the left is less or equal, else 0.</summary>
    public static Expr operator <=(Expr a, Expr b) => Simplifier.Binary(Op.LessOrEqual, a, b);

    /// <summary>1 if the left is greater, else 0.</summary>
    public static Expr operator >(Expr a, Expr b) => Simplifier.Binary(Op.Less, b, a);

    /// <summary>1 if the left is greater or equal, else 0.</summary>
    public static Expr operator >=(Expr a, Expr b) => Simplifier.Binary(Op.LessOrEqual, b, a);

    /// <summary>Of two truth values, whether both hold.</summary>
    public static Expr operator &(Expr a, Expr b) => Select(a, b, 0);

    /// <summary>Of two truth values, whether either holds.</summary>
    public static Expr operator |(Expr a, Expr b) => Select(a, 1, b);

    /// <summary>1 for zero, else 0.</summary>
    public static Expr operator !(Expr a) => Equal(a, 0);

    /// <summary>1 if the two values are equal, else 0.</summary>
    public static Expr Equal(Expr a, Expr b) => Simplifier.Binary(Op.Equal, a, b);

    /// <summary>The <c>if</c> of equations. Both sides are computed, and a NaN in the one not taken is harmless.</summary>
    public static Expr Select(Expr condition, Expr whenTrue, Expr whenFalse) => Simplifier.Select(condition, whenTrue, whenFalse);

    /// <summary>The smaller; NaN if either is.</summary>
    public static Expr Min(Expr a, Expr b) => Simplifier.Binary(Op.Min, a, b);

    /// <summary>The larger; NaN if either is.</summary>
    public static Expr Max(Expr a, Expr b) => Simplifier.Binary(Op.Max, a, b);

    /// <summary>The nearest value within the limits.</summary>
    public static Expr Clip(Expr x, Expr min, Expr max) => Min(Max(x, min), max);

    /// <summary>-1, 0 or 1; NaN for NaN.</summary>
    public static Expr Sign(Expr x) => Select(x > 0, 1, Select(x < 0, -1, Select(Equal(x, 0), 0, Floor(x - x))));

    /// <summary>The smallest whole number that is not less.</summary>
    public static Expr Ceiling(Expr x) => -Floor(-x);

    /// <summary>The power.</summary>
    public static Expr Pow(Expr x, Expr power) => Simplifier.Binary(Op.Pow, x, power);

    /// <summary>The angle of the point (x, y).</summary>
    public static Expr Atan2(Expr y, Expr x) => Simplifier.Binary(Op.Atan2, y, x);

    /// <summary>The absolute value.</summary>
    public static Expr Abs(Expr x) => Simplifier.Unary(Op.Abs, x);

    /// <summary>The square root.</summary>
    public static Expr Sqrt(Expr x) => Simplifier.Unary(Op.Sqrt, x);

    /// <summary>The largest whole number that is not greater.</summary>
    public static Expr Floor(Expr x) => Simplifier.Unary(Op.Floor, x);

    /// <summary>The nearest whole number; a half goes to the even one.</summary>
    public static Expr Round(Expr x) => Simplifier.Unary(Op.Round, x);

    /// <summary>The exponential.</summary>
    public static Expr Exp(Expr x) => Simplifier.Unary(Op.Exp, x);

    /// <summary>The natural logarithm.</summary>
    public static Expr Log(Expr x) => Simplifier.Unary(Op.Log, x);

    /// <summary>The sine.</summary>
    public static Expr Sin(Expr x) => Simplifier.Unary(Op.Sin, x);

    /// <summary>The cosine.</summary>
    public static Expr Cos(Expr x) => Simplifier.Unary(Op.Cos, x);

    /// <summary>The tangent.</summary>
    public static Expr Tan(Expr x) => Simplifier.Unary(Op.Tan, x);

    /// <summary>The inverse sine.</summary>
    public static Expr Asin(Expr x) => Simplifier.Unary(Op.Asin, x);

    /// <summary>The inverse cosine.</summary>
    public static Expr Acos(Expr x) => Simplifier.Unary(Op.Acos, x);

    /// <summary>The inverse tangent.</summary>
    public static Expr Atan(Expr x) => Simplifier.Unary(Op.Atan, x);

    /// <summary>The hyperbolic sine.</summary>
    public static Expr Sinh(Expr x) => Simplifier.Unary(Op.Sinh, x);

    /// <summary>The hyperbolic cosine.</summary>
    public static Expr Cosh(Expr x) => Simplifier.Unary(Op.Cosh, x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr x) => Simplifier.Unary(Op.Tanh, x);

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Expr Asinh(Expr x) => Simplifier.Unary(Op.Asinh, x);

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Expr Acosh(Expr x) => Simplifier.Unary(Op.Acosh, x);

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Expr Atanh(Expr x) => Simplifier.Unary(Op.Atanh, x);
}
