namespace BdHost;

/// <summary>The checked samples of a <see cref="PiecewisePolynomial"/>: at most two at one position, and those unlike.</summary>
internal sealed record Samples(double[] X, double[][] Columns, Shape Shape)
{
    public static Samples Read(ReadOnlySpan<double> x, Signal values)
    {
        Shape table = values.RequireArray().Shape;
        if (table.Rank == 0 || table.Count == 0 || table.Rows != x.Length)
        {
            throw new ModelException(x.IsEmpty ? "there are no samples"
                : $"{x.Length} samples need a number or a row of numbers each, but the values are {table}");
        }

        double[] numbers = values.ToArray();
        List<int> kept = Distinct(x, numbers, table.Columns);
        if (Array.FindIndex(numbers, number => !double.IsFinite(number)) is >= 0 and int bad)
        {
            throw new ModelException($"the value of sample {bad / table.Columns} is not a finite number");
        }

        if (kept.Count == x.Length && table.Rank == 1)
        {
            return new Samples(x.ToArray(), [numbers], Shape.Scalar);
        }

        double[] Pick(ReadOnlySpan<double> source, int stride)
        {
            var picked = new double[kept.Count];
            for (int i = 0; i < picked.Length; i++)
            {
                picked[i] = source[kept[i] * stride];
            }

            return picked;
        }

        double[][] columns = [.. Enumerable.Range(0, table.Columns).Select(j => Pick(numbers.AsSpan(j), table.Columns))];
        return new Samples(Pick(x, 1), columns, table.Rank == 1 ? Shape.Scalar : Shape.Vector(table.Columns));
    }

    /// <summary>A sample at infinity is never reached, so the one before it holds.</summary>
    public Samples Finite() => double.IsFinite(X[^1]) ? this : new(X[..^1], Array.ConvertAll(Columns, y => y[..^1]), Shape);

    /// <summary>The runs of samples between the jumps.</summary>
    public Range[] Stretches()
    {
        List<Range> stretches = [];
        int start = 0;
        for (int i = 1; i <= X.Length; i++)
        {
            if (i == X.Length || X[i] == X[i - 1])
            {
                stretches.Add(start..i);
                start = i;
            }
        }

        return [.. stretches];
    }

    /// <summary>Checks the positions, and lists the samples that do not repeat the one before.</summary>
    private static List<int> Distinct(ReadOnlySpan<double> x, double[] numbers, int width)
    {
        List<int> kept = new(x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            bool endless = i > 0 && i == x.Length - 1 && double.IsPositiveInfinity(x[i]);
            if (!(double.IsFinite(x[i]) || endless) || (i > 0 && x[i] < x[i - 1]))
            {
                throw new ModelException(
                    $"the samples must be at finite, ascending positions, but sample {i} is at {(Expr)x[i]}");
            }

            if (i > 0 && x[i] == x[i - 1]
                && numbers.AsSpan(i * width, width).SequenceEqual(numbers.AsSpan((i - 1) * width, width)))
            {
                continue;
            }

            if (kept.Count > 1 && x[kept[^2]] == x[i])
            {
                throw new ModelException($"three different samples are at {(Expr)x[i]}, where two would make a jump");
            }

            kept.Add(i);
        }

        return kept;
    }
}
