using System.Numerics;

namespace BdHost.Control;

/// <summary>
/// A polynomial whose coefficients are never rounded: whole numbers times one power of two, as doubles are. Rounded
/// coefficients of high order say little about their roots, so whatever must add factored forms does it here, and then finds
/// the roots of the sum.
/// </summary>
internal sealed class ExactPolynomial
{
    private const int MantissaBits = 52;
    private const int BitsKept = 62;

    // Lowest power first, and the last is not zero.
    private readonly BigInteger[] _integers;
    private readonly int _exponent;

    public ExactPolynomial(BigInteger[] integers, int exponent)
    {
        _integers = integers[..(Array.FindLastIndex(integers, whole => !whole.IsZero) + 1)];
        _exponent = exponent;
    }

    /// <summary>It is -1 for the polynomial that is zero.</summary>
    public int Degree => _integers.Length - 1;

    public double this[int power] => power > Degree ? 0 : ToDouble(_integers[power], _exponent);

    /// <summary>From coefficients, the lowest power first.</summary>
    public static ExactPolynomial Of(params double[] coefficients)
    {
        (BigInteger[] integers, int exponent) = ToIntegers(coefficients);
        return new ExactPolynomial(integers, exponent);
    }

    /// <summary>From a leading coefficient, and roots whose complex ones are in conjugate pairs.</summary>
    public static ExactPolynomial OfRoots(double gain, IEnumerable<Complex> roots)
    {
        ExactPolynomial product = Of(gain);
        foreach (Complex root in roots.Where(root => root.Imaginary >= 0))
        {
            ExactPolynomial linear = Of(-root.Real, 1);
            product *= root.Imaginary == 0 ? linear : linear * linear + Of(root.Imaginary) * Of(root.Imaginary);
        }

        return product;
    }

    /// <summary>The numbers as whole multiples of one power of two.</summary>
    public static (BigInteger[] Wholes, int Exponent) ToIntegers(double[] numbers)
    {
        (long Odd, int Exponent)[] parts = Array.ConvertAll(numbers, Split);
        int least = parts.Where(part => part.Odd != 0).Select(part => part.Exponent).DefaultIfEmpty().Min();
        return (Array.ConvertAll(parts, part => part.Odd == 0 ? 0 : new BigInteger(part.Odd) << (part.Exponent - least)), least);
    }

    public static ExactPolynomial operator +(ExactPolynomial p, ExactPolynomial q)
    {
        int exponent = Math.Min(p._exponent, q._exponent);
        var sums = new BigInteger[Math.Max(p.Degree, q.Degree) + 1];
        foreach (ExactPolynomial term in (ExactPolynomial[])[p, q])
        {
            for (int i = 0; i <= term.Degree; i++)
            {
                sums[i] += term._integers[i] << (term._exponent - exponent);
            }
        }

        return new ExactPolynomial(sums, exponent);
    }

    public static ExactPolynomial operator -(ExactPolynomial p, ExactPolynomial q) => p + Of(-1) * q;

    public static ExactPolynomial operator *(ExactPolynomial p, ExactPolynomial q)
    {
        var sums = new BigInteger[p._integers.Length + q._integers.Length];
        for (int i = 0; i <= p.Degree; i++)
        {
            for (int j = 0; j <= q.Degree; j++)
            {
                sums[i + j] += p._integers[i] * q._integers[j];
            }
        }

        return new ExactPolynomial(sums, p._exponent + q._exponent);
    }

    /// <summary>The size of a coefficient as a power of two, which is in range when the coefficient is not.</summary>
    public double Log2(int power) =>
        power > Degree ? double.NegativeInfinity : BigInteger.Log(BigInteger.Abs(_integers[power]), 2) + _exponent;

    /// <summary>The rounded coefficients, the highest power first.</summary>
    public double[] Descending() => Degree < 0 ? [0] : [.. Enumerable.Range(0, Degree + 1).Select(i => this[Degree - i])];

    /// <summary>The terms of these powers, divided by the lowest.</summary>
    public ExactPolynomial Terms(int lowest, int highest) => new(_integers[lowest..(highest + 1)], _exponent);

    /// <summary>The same function of x - origin.</summary>
    public ExactPolynomial About(double origin)
    {
        if (origin == 0)
        {
            return this;
        }

        ExactPolynomial sum = Of();
        for (int power = Degree; power >= 0; power--)
        {
            sum = sum * Of(origin, 1) + new ExactPolynomial([_integers[power]], _exponent);
        }

        return sum;
    }

    /// <summary>The slope over the value, rounded once. It is not finite at a root.</summary>
    public Complex LogarithmicDerivative(Complex at)
    {
        // Horner's rule on whole numbers, for x = (a + b j) / 2^shift. The value carries 2^shift once more than the slope.
        (BigInteger[] point, int exponent) = ToIntegers([at.Real, at.Imaginary, 1]);
        BigInteger a = point[0];
        BigInteger b = point[1];
        int shift = -exponent;
        (BigInteger Real, BigInteger Imaginary) value = (_integers[Degree], 0);
        (BigInteger Real, BigInteger Imaginary) slope = (0, 0);
        for (int power = Degree - 1; power >= 0; power--)
        {
            slope = (slope.Real * a - slope.Imaginary * b + value.Real, slope.Real * b + slope.Imaginary * a + value.Imaginary);
            value = (value.Real * a - value.Imaginary * b + (_integers[power] << (shift * (Degree - power))),
                value.Real * b + value.Imaginary * a);
        }

        int size = (int)Math.Max(value.Real.GetBitLength(), value.Imaginary.GetBitLength());
        return new Complex(ToDouble(slope.Real, shift - size), ToDouble(slope.Imaginary, shift - size))
            / new Complex(ToDouble(value.Real, -size), ToDouble(value.Imaginary, -size));
    }

    private static (long Odd, int Exponent) Split(double number)
    {
        if (number == 0)
        {
            return (0, 0);
        }

        int exponent = Math.ILogB(Rounding.RequireFinite(number)) - MantissaBits;
        long whole = (long)Math.ScaleB(number, -exponent);
        int zeros = BitOperations.TrailingZeroCount(whole);
        return (whole >> zeros, exponent + zeros);
    }

    private static double ToDouble(BigInteger whole, int exponent)
    {
        int dropped = Math.Max((int)whole.GetBitLength() - BitsKept, 0);
        return Math.ScaleB((long)(whole >> dropped), exponent + dropped);
    }
}
