namespace BdHost;

/// <summary>A piecewise polynomial of degree three or less, which is constant outside its knots.</summary>
/// <param name="Knots">Where one piece gives way to the next.</param>
/// <param name="Powers">
/// For each power of the distance from a piece's start, a table with an entry for each piece: one before the first knot, those
/// between, and one after the last.
/// </param>
internal sealed record Spline(double[] Knots, double[][] Powers)
{
    /// <summary>Puts splines end to end. Each starts at the last knot of the one before.</summary>
    public static Spline Join(Spline[] parts)
    {
        var knots = new double[parts.Sum(part => part.Knots.Length - 1) + 1];
        var powers = new double[parts.Max(part => part.Powers.Length)][];
        for (int power = 0; power < powers.Length; power++)
        {
            powers[power] = new double[knots.Length + 1];
        }

        powers[0][0] = parts[0].Powers[0][0];
        int start = 0;
        foreach (Spline part in parts)
        {
            // Its last knot, and the piece after that, are overwritten by the next part.
            part.Knots.CopyTo(knots, start);
            for (int power = 0; power < part.Powers.Length; power++)
            {
                part.Powers[power].AsSpan(1).CopyTo(powers[power].AsSpan(start + 1));
            }

            start += part.Knots.Length - 1;
        }

        return new Spline(knots, powers);
    }

    public (double Least, double Greatest) Extremes()
    {
        double least = Powers[0].Min();
        double greatest = Powers[0].Max();
        double[] Table(int power) => power < Powers.Length ? Powers[power] : new double[Knots.Length];
        double[] constant = Table(0);
        double[] linear = Table(1);
        double[] square = Table(2);
        double[] cube = Table(3);
        for (int piece = 1; piece < Knots.Length; piece++)
        {
            double a = constant[piece];
            double b = linear[piece];
            double c = square[piece];
            double d = cube[piece];
            double width = Knots[piece] - Knots[piece - 1];

            // The roots of the slope, in the form that loses no digits and survives d = 0. One that is not real is NaN.
            double q = -(c + Math.CopySign(Math.Sqrt(c * c - 3 * d * b), c));
            foreach (double x in (ReadOnlySpan<double>)[width, q / (3 * d), b / q])
            {
                if (x > 0 && x <= width)
                {
                    double value = a + x * (b + x * (c + x * d));
                    least = value < least ? value : least;
                    greatest = value > greatest ? value : greatest;
                }
            }
        }

        return (least, greatest);
    }
}
