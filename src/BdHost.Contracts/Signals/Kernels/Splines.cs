namespace BdHost;

/// <summary>Fits interpolating splines in linear time (de Boor, A Practical Guide to Splines, chapters IV and XIII).</summary>
internal static class Splines
{
    public static double[] Midpoints(double[] x) => [.. x.Zip(x.Skip(1), (a, b) => a / 2 + b / 2)];

    public static Spline Linear(double[] x, double[] y) =>
        Tables(1, x, y, i => (y[i], (y[i + 1] - y[i]) / (x[i + 1] - x[i]), 0, 0));

    /// <summary>Solves for the B-spline coefficients. Sample i lies in piece i - 1, so the system is tridiagonal.</summary>
    public static Spline Quadratic(double[] x, double[] y)
    {
        if (x.Length < 3)
        {
            return Linear(x, y);
        }

        double[] knots = [x[0], .. Midpoints(x)[1..^1], x[^1]];
        double Knot(int j) => knots[Math.Clamp(j, 0, knots.Length - 1)];
        double[] c = SolveTridiagonal(x.Length, i =>
        {
            if (i == 0 || i == x.Length - 1)
            {
                return (0, 1, 0, y[i]);
            }

            double left = x[i] - Knot(i - 1);
            double right = Knot(i) - x[i];
            double width = Knot(i) - Knot(i - 1);
            double falling = right * right / (width * (Knot(i) - Knot(i - 2)));
            double rising = left * left / (width * (Knot(i + 1) - Knot(i - 1)));
            return (falling, 1 - falling - rising, rising, y[i]);
        });

        double Slope(int j) => 2 * (c[j + 1] - c[j]) / (Knot(j + 1) - Knot(j - 1));
        return Tables(2, knots, y, j =>
        {
            double bend = (Slope(j + 1) - Slope(j)) / (Knot(j + 1) - Knot(j));
            return (c[j] + Slope(j) * (Knot(j) - Knot(j - 1)) / 2, Slope(j), bend / 2, 0);
        });
    }

    /// <summary>Solves for the slopes at the samples, with no jump in the third derivative next to either end.</summary>
    public static Spline Cubic(double[] x, double[] y)
    {
        if (x.Length < 4)
        {
            return Quadratic(x, y);
        }

        int last = x.Length - 1;
        double Width(int i) => x[i + 1] - x[i];
        double Chord(int i) => (y[i + 1] - y[i]) / Width(i);
        double NotAKnot(int outer, int inner)
        {
            double a = Width(outer);
            double b = Width(inner);
            return ((3 * a + 2 * b) * b * Chord(outer) + a * a * Chord(inner)) / (a + b);
        }

        double[] slopes = SolveTridiagonal(x.Length, i =>
            i == 0 ? (0, Width(1), x[2] - x[0], NotAKnot(0, 1))
            : i == last ? (x[last] - x[last - 2], Width(last - 2), 0, NotAKnot(last - 1, last - 2))
            : (Width(i), 2 * (x[i + 1] - x[i - 1]), Width(i - 1), 3 * (Width(i) * Chord(i - 1) + Width(i - 1) * Chord(i))));
        return Hermite(x, y, slopes);
    }

    /// <summary>
    /// Each slope is a weighted harmonic mean of the chords beside it (Fritsch and Butland, A method for constructing local
    /// monotone piecewise cubic interpolants, 1984). At an end it is the parabola's, limited so that the piece stays monotone.
    /// </summary>
    public static Spline Pchip(double[] x, double[] y)
    {
        if (x.Length < 3)
        {
            return Linear(x, y);
        }

        int last = x.Length - 1;
        double Width(int i) => x[i + 1] - x[i];
        double Chord(int i) => (y[i + 1] - y[i]) / Width(i);
        double EndSlope(int outer, int inner)
        {
            double slope = Chord(outer) + Width(outer) * (Chord(outer) - Chord(inner)) / (Width(outer) + Width(inner));
            return Math.Clamp(slope, Math.Min(0, 3 * Chord(outer)), Math.Max(0, 3 * Chord(outer)));
        }

        var slopes = new double[x.Length];
        slopes[0] = EndSlope(0, 1);
        slopes[last] = EndSlope(last - 1, last - 2);
        for (int i = 1; i < last; i++)
        {
            double before = 2 * Width(i) + Width(i - 1);
            double after = Width(i) + 2 * Width(i - 1);
            bool isMonotone = (Chord(i - 1), Chord(i)) is ( > 0, > 0) or ( < 0, < 0);
            slopes[i] = isMonotone ? (before + after) / (before / Chord(i - 1) + after / Chord(i)) : 0;
        }

        return Hermite(x, y, slopes);
    }

    private static Spline Hermite(double[] x, double[] y, double[] slopes) => Tables(3, x, y, i =>
    {
        double width = x[i + 1] - x[i];
        double chord = (y[i + 1] - y[i]) / width;
        double excess = (slopes[i] + slopes[i + 1] - 2 * chord) / width;
        return (y[i], slopes[i], (chord - slopes[i]) / width - excess, excess / width);
    });

    private static Spline Tables(int degree, double[] positions, double[] y, Func<int, (double, double, double, double)> piece)
    {
        int knots = positions.Length;
        double[][] tables = [new double[knots + 1], new double[knots + 1], new double[knots + 1], new double[knots + 1]];
        (tables[0][0], tables[0][knots]) = (y[0], y[^1]);
        for (int i = 1; i < knots; i++)
        {
            (tables[0][i], tables[1][i], tables[2][i], tables[3][i]) = piece(i - 1);
        }

        return new Spline(positions, tables[..(degree + 1)]);
    }

    private static double[] SolveTridiagonal(int size, Func<int, (double Below, double On, double Above, double Right)> row)
    {
        double[] ratios = new double[size];
        double[] solution = new double[size];
        double ratio = 0;
        double value = 0;
        for (int i = 0; i < size; i++)
        {
            (double below, double on, double above, double right) = row(i);
            double pivot = on - below * ratio;
            ratio = above / pivot;
            ratios[i] = ratio;
            value = (right - below * value) / pivot;
            solution[i] = value;
        }

        for (int i = size - 2; i >= 0; i--)
        {
            solution[i] -= ratios[i] * solution[i + 1];
        }

        return solution;
    }
}
