namespace BdHost.Language;

/// <summary>Python's <c>math</c>.</summary>
internal static class MathModule
{
    public static Module Instance { get; } = Create();

    private static Module Create()
    {
        var math = new Module("math");
        math.Add("pi", Math.PI);
        math.Add("e", Math.E);
        math.Add("tau", Math.Tau);
        math.Add("inf", double.PositiveInfinity);
        math.Add("nan", double.NaN);
        AddReals(math);
        AddIntegers(math);
        math.Add("fsum", "values", c => Value.Of(CompensatedSum(c.Items(0).Select(Value.ToExpr))));
        math.Add("prod", "values, start=", c =>
            c.Items(0).Aggregate((object?)(c[1] ?? 1L), (a, b) => Operators.Binary("*", a, b)));
        math.Add("hypot", "*coordinates", c => Value.Of(c.Items(0).Select(Value.ToExpr).Aggregate((Expr)0, Length)));
        math.Add("dist", "p, q", c => Value.Of(LinearAlgebra.Norm(c.Signal(0) - c.Signal(1))));
        math.Add("sumprod", "p, q", c => Operators.OnArrays("@", c.Array(0), c.Array(1)).Unwrapped);
        math.Add("modf", "x", c => new[] { Value.Of(Elementwise.FMod(c.Number(0), 1)), Value.Of(Numbers.Truncate(c.Number(0))) });
        math.Add("frexp", "x", c => Value.ToDouble(c[0]) is var x && x != 0 && double.IsFinite(x)
            ? new object[] { Math.ScaleB(x, -Math.ILogB(x) - 1), Math.ILogB(x) + 1L }
            : [x, 0L]);
        math.Add("ulp", "x", c => Math.BitIncrement(Math.Abs(Value.ToDouble(c[0]))) - Math.Abs(Value.ToDouble(c[0])));
        math.Add("nextafter", "x, y", c => (Value.ToDouble(c[0]), Value.ToDouble(c[1])) is var (x, y) && x != y
            ? (y > x ? Math.BitIncrement(x) : Math.BitDecrement(x))
            : y);
        math.Add("isclose", "a, b, rel_tol=, abs_tol=", c =>
        {
            const double PythonDefault = 1e-9;
            Expr relative = Value.ToExpr(c[2] ?? PythonDefault) * Expr.Max(Expr.Abs(c.Number(0)), Expr.Abs(c.Number(1)));
            Expr tolerance = Expr.Max(relative, Value.ToExpr(c[3] ?? 0.0));
            return Value.Of(Elementwise.IsClose(c.Number(0), c.Number(1), tolerance), isBoolean: true);
        });
        return math;
    }

    private static void AddReals(Module math)
    {
        void One(string name, Func<Expr, Expr> function) =>
            math.Add(name, "x", c => Numbers.Defined(function(c.Number(0)), $"math.{name}", c.Number(0)));
        void Two(string name, Func<Expr, Expr, Expr> function) =>
            math.Add(name, "x, y", c =>
                Numbers.Defined(function(c.Number(0), c.Number(1)), $"math.{name}", c.Number(0), c.Number(1)));

        foreach ((string name, _, Func<Expr, Expr> function) in Elementwise.OfOne)
        {
            One(name, function);
        }

        foreach ((string name, Func<Expr, Expr> test) in Elementwise.Tests)
        {
            math.Add(name, "x", c => Value.Of(test(c.Number(0)), isBoolean: true));
        }

        One("erf", x => SpecialFunctions.Erf(x));
        One("erfc", x => SpecialFunctions.Erfc(x));
        One("gamma", x => SpecialFunctions.Gamma(x));
        One("lgamma", x => SpecialFunctions.LogGamma(x));
        Two("atan2", Expr.Atan2);
        Two("pow", Expr.Pow);
        Two("fmod", Elementwise.FMod);
        Two("copysign", Elementwise.CopySign);
        Two("remainder", (x, y) => x - Expr.Round(x / y) * y);
        Two("ldexp", (x, power) => x * Expr.Pow(2, power));
        math.Add("log", "x, base=", c => c[1] is null
            ? Numbers.Defined(Expr.Log(c.Number(0)), "math.log", c.Number(0))
            : Numbers.Defined(Expr.Log(c.Number(0)) / Expr.Log(c.Number(1)), "math.log", c.Number(0), c.Number(1)));
    }

    private static void AddIntegers(Module math)
    {
        math.Add("floor", "x", c => c[0] as long? ?? Numbers.ToInteger(Expr.Floor(c.Number(0))));
        math.Add("ceil", "x", c => c[0] as long? ?? Numbers.ToInteger(Expr.Ceiling(c.Number(0))));
        math.Add("trunc", "x", c => c[0] as long? ?? Numbers.ToInteger(Numbers.Truncate(c.Number(0))));
        math.Add("factorial", "n", c => Arrangements(Natural(c[0]), Natural(c[0]), isOrdered: true));
        math.Add("perm", "n, k=", c => Arrangements(Natural(c[0]), Natural(c[1] ?? c[0]), isOrdered: true));
        math.Add("comb", "n, k", c => Arrangements(Natural(c[0]), Natural(c[1]), isOrdered: false));
        math.Add("gcd", "*integers", c => Narrow(c.Items(0).Select(Magnitude).Aggregate(Int128.Zero, Gcd)));
        math.Add("lcm", "*integers", c =>
            c.Items(0).Select(Magnitude).Aggregate(1L, (a, b) => b == 0 ? 0 : Narrow(a / Gcd(a, b) * b)));
        math.Add("isqrt", "n", c =>
            (long)Math.Sqrt(Natural(c[0])) is var root && (Int128)root * root > Natural(c[0]) ? root - 1 : root);
    }

    private static Expr Length(Expr sofar, Expr next) => sofar.IsSameAs(0) ? Expr.Abs(next) : Elementwise.Hypot(sofar, next);

    private static long Natural(object? value) =>
        Value.ToLong(value) is var whole and >= 0 ? whole : throw Value.Mismatch("a whole number that is not negative", value);

    private static Int128 Magnitude(object? value) => Int128.Abs(Value.ToLong(value));

    private static Int128 Gcd(Int128 a, Int128 b) => b == 0 ? a : Gcd(b, a % b);

    private static long Narrow(Int128 value) => value <= long.MaxValue ? (long)value : throw Limits.IntegerOverflow();

    private static long Arrangements(long n, long k, bool isOrdered)
    {
        long count = k > n ? 0 : 1;
        for (long i = 0; count > 0 && i < (isOrdered ? k : Math.Min(k, n - k)); i++)
        {
            count = Narrow((Int128)count * (n - i) / (isOrdered ? 1 : i + 1));
        }

        return count;
    }

    // Neumaier (1974), Rundungsfehleranalyse einiger Verfahren zur Summation endlicher Summen.
    private static Expr CompensatedSum(IEnumerable<Expr> terms)
    {
        Expr sum = 0;
        Expr lost = 0;
        foreach (Expr term in terms)
        {
            Expr next = sum + term;
            lost += Expr.Select(Expr.Abs(sum) >= Expr.Abs(term), sum - next + term, term - next + sum);
            sum = next;
        }

        return Expr.Select(Expr.Abs(sum) < double.PositiveInfinity, sum + lost, sum);
    }
}
