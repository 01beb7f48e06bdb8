using System.Diagnostics;

namespace BdHost.Kernel;

/// <summary>One stage's share in a sum of stages.</summary>
internal readonly record struct StageTerm(int Stage, double Weight);

/// <summary>An explicit Runge-Kutta method as data. Sums of stages are held without their zeros.</summary>
internal sealed class Tableau
{
    private readonly double[][] _denseRows;

    /// <param name="order">The order of the solution.</param>
    /// <param name="nodes">Each stage's time, as a share of the step.</param>
    /// <param name="rows">Each stage's weights on those before it. Any after the step's own serve only dense output.</param>
    /// <param name="weights">The solution's weights.</param>
    /// <param name="errors">The weights of each error estimate.</param>
    /// <param name="dense">The rows that raise the dense output above a cubic; see <see cref="DenseWeights"/>.</param>
    public Tableau(int order, double[] nodes, double[][] rows, double[] weights, double[][] errors, double[][] dense)
    {
        for (int stage = 0; stage < nodes.Length; stage++)
        {
            Check(rows[stage].Length == stage && SumsTo(rows[stage], nodes[stage]), "a row must sum to its node");
        }

        for (int power = 0; power < order; power++)
        {
            var moments = new double[weights.Length];
            for (int stage = 0; stage < moments.Length; stage++)
            {
                moments[stage] = weights[stage] * Math.Pow(nodes[stage], power);
            }

            Check(SumsTo(moments, 1.0 / (power + 1)), "the weights must integrate polynomials up to the order");
        }

        Check(errors.Concat(dense).All(row => SumsTo(row, 0)), "error and dense rows must vanish on a constant slope");
        Order = order;
        Nodes = nodes;
        Rows = [.. rows.Select(Terms)];
        Weights = Terms(weights);
        Errors = [.. errors.Select(Terms)];
        Bulge = dense.Length > 0 ? Terms(dense[0]) : [];
        EndsOnNextSlope = rows.Length > weights.Length && rows[weights.Length].AsSpan().SequenceEqual(weights);
        Stages = weights.Length + (EndsOnNextSlope ? 1 : 0);
        _denseRows = [.. HermiteRows(weights, Stages - 1).Concat(dense).Select(row => Padded(row, nodes.Length))];
    }

    public int Order { get; }

    /// <summary>The stages of a step, without those that only dense output needs.</summary>
    public int Stages { get; }

    /// <summary>Whether the last stage is the slope at the solution, and so the next step's first.</summary>
    public bool EndsOnNextSlope { get; }

    public double[] Nodes { get; }

    public StageTerm[][] Rows { get; }

    public StageTerm[] Weights { get; }

    public StageTerm[][] Errors { get; }

    /// <summary>The first row that raises the dense output above a cubic.</summary>
    public StageTerm[] Bulge { get; }

    /// <summary>
    /// The weights that give the state at a share s of the step: s (r0 + (1 - s) (r1 + s (r2 + (1 - s) (r3 + ...)))). The first
    /// three rows are the cubic through both ends with the first and last stages as slopes.
    /// </summary>
    public void DenseWeights(double share, bool cubicOnly, Span<StageTerm> terms)
    {
        int rowCount = cubicOnly ? 3 : _denseRows.Length;
        for (int stage = 0; stage < terms.Length; stage++)
        {
            double weight = 0;
            for (int row = rowCount - 1; row >= 0; row--)
            {
                weight = (weight + _denseRows[row][stage]) * (row % 2 == 0 ? share : 1 - share);
            }

            terms[stage] = new StageTerm(stage, weight);
        }
    }

    private static double[][] HermiteRows(double[] weights, int lastStage)
    {
        double[] start = new double[lastStage + 1];
        double[] end = new double[lastStage + 1];
        for (int stage = 0; stage < weights.Length; stage++)
        {
            (start[stage], end[stage]) = (-weights[stage], 2 * weights[stage]);
        }

        start[0]++;
        end[0]--;
        end[lastStage]--;
        return [weights, start, end];
    }

    private static double[] Padded(double[] row, int length) => [.. row, .. new double[length - row.Length]];

    private static StageTerm[] Terms(double[] row)
    {
        var terms = new StageTerm[row.Length];
        int count = 0;
        for (int stage = 0; stage < row.Length; stage++)
        {
            if (row[stage] != 0)
            {
                terms[count++] = new StageTerm(stage, row[stage]);
            }
        }

        return terms[..count];
    }

    private static bool SumsTo(double[] row, double expected)
    {
        const double RoundingShare = 1e-15;
        double sum = 0, size = 1;
        foreach (double entry in row)
        {
            sum += entry;
            size += Math.Abs(entry);
        }

        return Math.Abs(sum - expected) <= RoundingShare * size;
    }

    private static void Check(bool holds, string rule)
    {
        if (!holds)
        {
            throw new UnreachableException($"faulty tableau: {rule}");
        }
    }
}
