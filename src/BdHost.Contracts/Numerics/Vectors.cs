using System.Numerics;

namespace BdHost;

/// <summary>Operations on vectors of plain numbers that neither overflow nor underflow where their results do not.</summary>
internal static class Vectors
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    // Between these, a product of two numbers keeps all its digits, and so does a sum of many such products.
    private const double LeastSafe = 1e-140;
    private const double GreatestSafe = 1e140;

    public static bool IsSafeToSquare(double size) => size is > LeastSafe and < GreatestSafe;

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    public static double Norm(ReadOnlySpan<double> values)
    {
        double norm = Math.Sqrt(MatrixProduct.Dot(values, values));
        if (IsSafeToSquare(norm) || !values.ContainsAnyExcept(0.0))
        {
            return norm;
        }

        double largest = Largest(values);
        if (!double.IsFinite(largest) || largest == 0)
        {
            return largest;
        }

        int exponent = Math.ILogB(largest);
        double sum = 0;
        foreach (double value in values)
        {
            double scaled = Math.ScaleB(value, -exponent);
            sum += scaled * scaled;
        }

        return Math.ScaleB(Math.Sqrt(sum), exponent);
    }

    public static void Divide(Span<double> values, double divisor)
    {
        foreach (ref double value in values)
        {
            value /= divisor;
        }
    }

    /// <summary>Turns each pair (p, q) into (cosine p - sine q, sine p + cosine q).</summary>
    public static void Rotate(Span<double> p, Span<double> q, double cosine, double sine)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= p.Length; i += Vector<double>.Count)
        {
            Vector<double> first = new(p[i..]);
            Vector<double> second = new(q[i..]);
            (cosine * first - sine * second).CopyTo(p[i..]);
            (sine * first + cosine * second).CopyTo(q[i..]);
        }

        for (; i < p.Length; i++)
        {
            (p[i], q[i]) = (cosine * p[i] - sine * q[i], sine * p[i] + cosine * q[i]);
        }
    }
}
