namespace BdHost.Language;

/// <summary>Arithmetic on single numbers, as Python does it.</summary>
internal static class Numbers
{
    private const int SignBit = 63;

    public static object Binary(string symbol, object a, object b)
    {
        if (a is long p && b is long q && symbol is not ("/" or "@"))
        {
            return OnIntegers(symbol, p, q);
        }

        if (Value.IsBoolean(a) && Value.IsBoolean(b) && Logic(symbol) is { } logic)
        {
            return Value.Of(logic(Value.ToExpr(a), Value.ToExpr(b)), isBoolean: true);
        }

        if (symbol is "&" or "|" or "^" or "<<" or ">>" or "@")
        {
            return symbol == "@" || !Bits.Accepts(symbol, a, b) ? throw Value.Meaningless(symbol, a, b)
                : Value.IsUndecided(a) || Value.IsUndecided(b) ? Value.Of(Bits.Apply(symbol, Value.ToExpr(a), Value.ToExpr(b)))
                : OnIntegers(symbol, Value.ToLong(a), Value.ToLong(b));
        }

        return a is long or bool && b is long or bool && symbol != "/"
            ? OnIntegers(symbol, Value.ToLong(a), Value.ToLong(b))
            : OnReals(symbol, Value.ToExpr(a), Value.ToExpr(b));
    }

    public static Expr Apply(string symbol, Expr a, Expr b) => symbol switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a % b,

        // Not floor(a / b), whose division may round up to a whole number: 1 // 0.1 is 9.
        "//" => Expr.Round((a - a % b) / b),
        _ => Expr.Pow(a, b),
    };

    /// <summary>What an operator does to two truth values, if it gives one.</summary>
    public static Func<Expr, Expr, Expr>? Logic(string symbol) => symbol switch
    {
        "&" => (a, b) => a & b,
        "|" => (a, b) => a | b,
        "^" => (a, b) => !Expr.Equal(a, b),
        _ => null,
    };

    public static Expr Truncate(Expr x) => Expr.Select(x < 0, Expr.Ceiling(x), Expr.Floor(x));

    /// <summary>A rounded number as Python's int.</summary>
    public static object ToInteger(Expr rounded) => Value.Whole(rounded) switch
    {
        double number when !Execution.Current.IsTracing => throw (double.IsFinite(number)
            ? Limits.IntegerOverflow()
            : new ModelException($"{Printer.Repr(number)} cannot be made a whole number")),
        var whole => whole,
    };

    /// <summary>
    /// Refuses a NaN made from constants, as Python does. A trace lets it through, because there it may lie on a side that is
    /// never taken, and the run reports it if it matters.
    /// </summary>
    public static object Defined(Expr result, string operation, params ReadOnlySpan<Expr> operands)
    {
        if (result.TryGetConstant(out double value) && !double.IsFinite(value) && !Execution.Current.IsTracing)
        {
            Expr[] given = operands.ToArray();
            if (Array.TrueForAll(given, operand => operand.TryGetConstant(out double x) && double.IsFinite(x)))
            {
                throw new ModelException($"{operation} has no finite value for {string.Join(" and ", given)}");
            }
        }

        return Value.Of(result);
    }

    private static object OnReals(string symbol, Expr a, Expr b)
    {
        if (symbol is "/" or "//" or "%" && b.TryGetConstant(out double divisor) && divisor == 0 && !Execution.Current.IsTracing)
        {
            throw new ModelException("division by zero");
        }

        return symbol == "**" ? Defined(Expr.Pow(a, b), "'**'", a, b) : Value.Of(Apply(symbol, a, b));
    }

    private static object OnIntegers(string symbol, long a, long b)
    {
        if ((symbol is "//" or "%" && b == 0) || (symbol == "**" && b < 0))
        {
            return OnReals(symbol, a, b);
        }

        if (symbol is "<<" or ">>" && b < 0)
        {
            throw new ModelException("a shift cannot be negative");
        }

        try
        {
            return symbol switch
            {
                "+" => checked(a + b),
                "-" => checked(a - b),
                "*" => checked(a * b),
                "//" => a / b - (IsRoundedUp(a, b) ? 1 : 0),
                "%" => b == -1 ? 0 : a % b + (IsRoundedUp(a, b) ? b : 0),
                "**" => Power(a, b),
                "&" => a & b,
                "|" => a | b,
                "^" => a ^ b,
                "<<" => a == 0 ? 0 : checked(a * Power(2, b)),
                _ => a >> (int)Math.Min(b, SignBit),
            };
        }
        catch (OverflowException)
        {
            throw Limits.IntegerOverflow();
        }
    }

    /// <summary>
    /// C# rounds a quotient towards zero, and Python rounds it down. They differ if it is negative and inexact.
    /// </summary>
    private static bool IsRoundedUp(long a, long b) => a % b != 0 && (a < 0) != (b < 0);

    private static long Power(long x, long power)
    {
        long half = power < 2 ? 1 : Power(x, power / 2);
        return checked(half * half * (power % 2 == 1 ? x : 1));
    }
}
