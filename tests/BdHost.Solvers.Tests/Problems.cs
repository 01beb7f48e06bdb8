namespace BdHost.Solvers.Tests;

/// <summary>Standard problems. Those of Robertson, Van der Pol and HIRES are from the Bari test set for IVP solvers.</summary>
internal static class Problems
{
    /// <summary>Nonlinear and dependent on time, with the solution <see cref="BellAt"/>.</summary>
    public static Equations Bell() => Equations.Scalar(1, (t, x) => -2 * t * x * x);

    public static double BellAt(double time) => 1 / (1 + time * time);

    /// <summary>Undamped oscillators, the k-th of frequency 1 + k / count, each starting at rest at 1.</summary>
    public static Equations Oscillators(int count) => new(
        [.. Enumerable.Range(0, 2 * count).Select(i => 1.0 - i % 2)],
        (_, x, rates) =>
        {
            for (int k = 0; k < count; k++)
            {
                double frequency = 1 + (double)k / count;
                (rates[2 * k], rates[2 * k + 1]) = (frequency * x[2 * k + 1], -frequency * x[2 * k]);
            }
        });

    /// <summary>Prothero and Robinson's problem, whose solution is sin t.</summary>
    public static Equations Follower(double pole) => Equations.Scalar(0, (t, x) => pole * (x - Math.Sin(t)) + Math.Cos(t));

    public static Equations VanDerPol(double mu) =>
        new([2, 0], (_, x, rates) => (rates[0], rates[1]) = (x[1], mu * (1 - x[0] * x[0]) * x[1] - x[0]));

    public static Equations Robertson() => new([1, 0, 0], (_, x, rates) =>
    {
        (double slow, double fast) = (0.04 * x[0] - 1e4 * x[1] * x[2], 3e7 * x[1] * x[1]);
        (rates[0], rates[1], rates[2]) = (-slow, slow - fast, fast);
    });

    public static Equations Hires() => new([1, 0, 0, 0, 0, 0, 0, 0.0057], (_, x, rates) =>
    {
        double bound = 280 * x[5] * x[7];
        rates[0] = -1.71 * x[0] + 0.43 * x[1] + 8.32 * x[2] + 0.0007;
        rates[1] = 1.71 * x[0] - 8.75 * x[1];
        rates[2] = -10.03 * x[2] + 0.43 * x[3] + 0.035 * x[4];
        rates[3] = 8.32 * x[1] + 1.71 * x[2] - 1.12 * x[3];
        rates[4] = -1.745 * x[4] + 0.43 * x[5] + 0.43 * x[6];
        rates[5] = -bound + 0.69 * x[3] + 1.71 * x[4] - 0.43 * x[5] + 0.69 * x[6];
        rates[6] = bound - 1.81 * x[6];
        rates[7] = -rates[6];
    });

    public static SparsePattern Grid(int width, int height) => Equations.PatternOf(
        width * height, i => [i, i - width, i + width, i % width > 0 ? i - 1 : i, (i + 1) % width > 0 ? i + 1 : i]);

    /// <summary>Heat on a grid with cold edges, starting in its slowest mode, and that mode's rate of decay.</summary>
    public static (Equations System, double Decay) Heat(int width, int height)
    {
        SparsePattern pattern = Grid(width, height);
        (int[] starts, int[] columns) = (pattern.RowStarts.ToArray(), pattern.Columns.ToArray());
        double conductance = 0.1 * width * width;
        double diagonal = height > 1 ? -4 : -2;
        double[] matrix = [.. Enumerable.Range(0, width * height).SelectMany(
            row => columns[starts[row]..starts[row + 1]].Select(column => conductance * (column == row ? diagonal : 1)))];
        (double across, double down) = (Math.PI / (width + 1), Math.PI / (height + 1));
        double[] start = [.. Enumerable.Range(0, width * height)
            .Select(i => Math.Sin(across * (i % width + 1)) * Math.Sin(down * (i / width + 1)))];

        void Multiply(double time, ReadOnlySpan<double> x, Span<double> rates)
        {
            for (int row = 0; row < rates.Length; row++)
            {
                rates[row] = 0;
                for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                {
                    rates[row] += matrix[entry] * x[columns[entry]];
                }
            }
        }

        return (new Equations(start, Multiply, (_, _, entries) => matrix.CopyTo(entries), pattern),
            -conductance * (diagonal + 2 * Math.Cos(across) + 2 * Math.Cos(down)));
    }
}
