using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost;

/// <summary>
/// Gaussian elimination with partial pivoting, on a square matrix stored row by row (Golub and Van Loan, Matrix Computations,
/// section 3.4). It divides by pivots and fuses nothing, so that a row that repeats another cancels exactly.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="Complex"/>.</typeparam>
internal static class Elimination<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>Replaces a matrix by its LU factors. False if it is singular.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="exchanges">For each row, gets the row that was exchanged with it.</param>
    public static bool Factor(Span<T> matrix, Span<int> exchanges)
    {
        int size = exchanges.Length;
        for (int k = 0; k < size; k++)
        {
            int best = k;
            for (int row = k + 1; row < size; row++)
            {
                best = SizeOf(matrix[row * size + k]) > SizeOf(matrix[best * size + k]) ? row : best;
            }

            exchanges[k] = best;
            Span<T> pivots = matrix.Slice(k * size, size);
            if (best != k)
            {
                Exchange(pivots, matrix.Slice(best * size, size));
            }

            if (pivots[k] == T.Zero)
            {
                return false;
            }

            for (int row = k + 1; row < size; row++)
            {
                Span<T> rest = matrix.Slice(row * size + k, size - k);
                if (rest[0] != T.Zero)
                {
                    SubtractRow(rest[1..], rest[0] /= pivots[k], pivots[(k + 1)..]);
                }
            }
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public static void Solve(ReadOnlySpan<T> factors, ReadOnlySpan<int> exchanges, Span<T> values)
    {
        int size = exchanges.Length;
        for (int i = 0; i < size; i++)
        {
            (values[i], values[exchanges[i]]) = (values[exchanges[i]], values[i]);
            values[i] = LessProducts(values[i], factors.Slice(i * size, i), values);
        }

        for (int i = size - 1; i >= 0; i--)
        {
            ReadOnlySpan<T> row = factors.Slice(i * size + i, size - i);
            values[i] = LessProducts(values[i], row[1..], values[(i + 1)..]) / row[0];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SizeOf(T value) => typeof(T) == typeof(double)
        ? Math.Abs(Unsafe.BitCast<T, double>(value))
        : Math.Abs(Unsafe.BitCast<T, Complex>(value).Real) + Math.Abs(Unsafe.BitCast<T, Complex>(value).Imaginary);

    /// <summary>Takes a multiple of one row from another of the same length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractRow(Span<T> target, T multiple, ReadOnlySpan<T> source)
    {
        int i = 0;
        if (typeof(T) == typeof(double))
        {
            Span<double> to = MemoryMarshal.Cast<T, double>(target);
            ReadOnlySpan<double> from = MemoryMarshal.Cast<T, double>(source);
            for (; i + Vector<double>.Count <= to.Length; i += Vector<double>.Count)
            {
                Vector<double> part = Unsafe.BitCast<T, double>(multiple) * new Vector<double>(from[i..]);
                (new Vector<double>(to[i..]) - part).CopyTo(to[i..]);
            }
        }

        for (; i < target.Length; i++)
        {
            target[i] -= multiple * source[i];
        }
    }

    public static void Exchange(Span<T> a, Span<T> b)
    {
        for (int i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = (b[i], a[i]);
        }
    }

    private static T LessProducts(T from, ReadOnlySpan<T> row, ReadOnlySpan<T> values)
    {
        if (typeof(T) == typeof(double) && row.Length >= 2 * Vector<double>.Count)
        {
            double sum = MatrixProduct.Dot(MemoryMarshal.Cast<T, double>(row), MemoryMarshal.Cast<T, double>(values));
            return from - Unsafe.BitCast<double, T>(sum);
        }

        for (int j = 0; j < row.Length; j++)
        {
            from -= row[j] * values[j];
        }

        return from;
    }
}
