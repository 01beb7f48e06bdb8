using System.Numerics;

namespace BdHost.Language;

/// <summary>Arithmetic and comparison, where one side is a complex number or array.</summary>
internal static class ComplexOperators
{
    // Python multiplies out whole powers up to this, so that 1j ** 2 is exactly -1.
    private const int MaxExactPower = 100;

    public static object Binary(string symbol, object? a, object? b)
    {
        bool isScalar = a is not (NdArray or ComplexArray) && b is not (NdArray or ComplexArray);
        if (isScalar && !((a is Complex || Value.IsScalar(a)) && (b is Complex || Value.IsScalar(b))))
        {
            throw Value.Meaningless(symbol, a, b);
        }

        return OnArrays(symbol, a, b, isScalar);
    }

    public static object OnArrays(string symbol, object? a, object? b, bool refusesZero = false) => symbol switch
    {
        "+" => ComplexArray.Zip(a, b, Complex.Add).Unwrapped,
        "-" => ComplexArray.Zip(a, b, Complex.Subtract).Unwrapped,
        "*" => ComplexArray.Zip(a, b, Complex.Multiply).Unwrapped,
        "/" => ComplexArray.Zip(a, b, (x, y) => y == 0 && refusesZero ? throw DivisionByZero() : x / y).Unwrapped,
        "**" => ComplexArray.Zip(a, b, (x, y) => x == 0 && y.Real < 0 && refusesZero ? throw DivisionByZero() : Power(x, y))
            .Unwrapped,
        "@" => ComplexArray.Product(a, b, (x, y) => Operators.OnArrays("@", x, y)),
        _ => throw Value.Meaningless(symbol, a, b),
    };

    public static object Compare(string symbol, object? a, object? b)
    {
        if (symbol is not ("==" or "!="))
        {
            throw new ModelException($"'{symbol}' has no meaning for complex numbers; compare their abs() or .real");
        }

        static bool IsNumeric(object? value) => value is Complex or ComplexArray or NdArray || Value.IsScalar(value);
        bool isElementwise = (IsNumeric(a) && IsNumeric(b)) || (a, b) is (ComplexArray, ScriptList) or (ScriptList, ComplexArray);
        bool wantsEqual = symbol == "==";
        return isElementwise
            ? ComplexArray.Zip(a, b, (x, y) => (x == y) == wantsEqual ? 1 : 0).MapToReal(x => x.Real, ElementKind.Boolean)
            : !wantsEqual;
    }

    private static ModelException DivisionByZero() => new("division by zero");

    private static Complex Power(Complex x, Complex power)
    {
        if (power.Imaginary != 0 || !double.IsInteger(power.Real) || Math.Abs(power.Real) > MaxExactPower)
        {
            return Complex.Pow(x, power);
        }

        Complex product = Enumerable.Repeat(x, (int)Math.Abs(power.Real)).Aggregate(Complex.One, Complex.Multiply);
        return power.Real < 0 ? 1 / product : product;
    }
}
