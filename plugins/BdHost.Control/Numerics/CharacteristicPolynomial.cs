using System.Numerics;

namespace BdHost.Control;

/// <summary>
/// Exact determinants of matrices of doubles, by the recurrence that needs no division (Berkowitz, "On computing the
/// determinant in small parallel time using a small number of processors", 1984).
/// </summary>
internal static class CharacteristicPolynomial
{
    /// <summary>For one input and one output: det(xI - A), and that times C (xI - A)^-1 B + D.</summary>
    public static (ExactPolynomial Numerator, ExactPolynomial Denominator) Of(StateSpace system)
    {
        // The recurrence borders the matrix one row and column at a time, and B, C and D are the last border.
        int size = system.States + 1;
        (BigInteger[] wholes, int exponent) = ExactPolynomial.ToIntegers(system.Joined().ToRowMajorArray());
        BigInteger[] determinant = [1];
        for (int border = 0; border < system.States; border++)
        {
            determinant = Product(determinant, [1, .. Series(wholes, size, border).Select(term => -term)], border + 2);
        }

        BigInteger[] numerator = Product(determinant, [.. Series(wholes, size, system.States)], size);
        return (Scaled(numerator, exponent) * new ExactPolynomial([1], exponent), Scaled(determinant, exponent));
    }

    /// <summary>D, C B, C A B and so on, where A is the matrix within a border.</summary>
    private static IEnumerable<BigInteger> Series(BigInteger[] matrix, int size, int border)
    {
        BigInteger[] column = [.. Enumerable.Range(0, border).Select(i => matrix[i * size + border])];
        int[][] filled = [.. Enumerable.Range(0, border + 1)
            .Select(row => Enumerable.Range(0, border).Where(j => !matrix[row * size + j].IsZero).ToArray())];
        BigInteger Times(int row)
        {
            BigInteger sum = 0;
            foreach (int j in filled[row])
            {
                sum += matrix[row * size + j] * column[j];
            }

            return sum;
        }

        yield return matrix[border * size + border];
        for (int power = 0; power < border; power++)
        {
            yield return Times(border);
            column = [.. Enumerable.Range(0, border).Select(Times)];
        }
    }

    /// <summary>The first terms of a product of series.</summary>
    private static BigInteger[] Product(BigInteger[] p, BigInteger[] q, int terms)
    {
        var product = new BigInteger[terms];
        for (int i = 0; i < p.Length; i++)
        {
            for (int j = 0; i + j < terms; j++)
            {
                product[i + j] += p[i] * q[j];
            }
        }

        return product;
    }

    /// <summary>The k-th coefficient from the highest is a product of k elements, each of which lacks 2^exponent.</summary>
    private static ExactPolynomial Scaled(BigInteger[] descending, int exponent)
    {
        int least = Math.Min(0, exponent * (descending.Length - 1));
        return new ExactPolynomial([.. descending.Select((whole, k) => whole << (exponent * k - least)).Reverse()], least);
    }
}
