using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>
/// The points at which a system's matrix loses rank, by orthogonal reductions (Emami-Naeini and Van Dooren, "Computation of zeros
/// of linear multivariable systems", 1982).
/// </summary>
internal static class TransmissionZeros
{
    /// <summary>The zeros, and for one input and one output the gain too.</summary>
    public static Factors Of(StateSpace system, double dcPoint)
    {
        system = (system with { A = system.A - dcPoint * Dense.Identity(system.States) }).Balanced().System;

        // Each input and output is put in the unit that makes it as large as A, so that one tolerance serves all.
        double size = Balancing.PowerOfTwoNear(system.A.Size());
        Matrix Units(Matrix columns) => Dense.Of(columns.ColumnCount, columns.ColumnCount,
            (i, j) => i == j ? size / Balancing.PowerOfTwoNear(columns.Part(.., j..(j + 1)).Size()) : 0);
        Matrix inputs = Units(system.B);
        Matrix outputs = Units(system.C.Transpose());
        system = new(system.A, system.B * inputs, outputs * system.C, outputs * system.D * inputs);
        double negligible = Rounding.Accumulated * (system.States + 1) * size;
        double gain = 1 / (inputs[0, 0] * outputs[0, 0]);
        system = Reduce(system, negligible, ref gain);
        system = Reduce(system.Transposed, negligible, ref gain);
        if (system.D.IsEmpty())
        {
            return new Factors(0, [.. Eigenvalues(system.A, 0).Select(zero => zero + dcPoint)]);
        }

        Matrix dynamics = system.States == 0 ? system.A : system.A - system.B * system.D.LU().Solve(system.C);
        return new Factors(gain * system.D[0, 0], [.. Eigenvalues(dynamics, 0).Select(zero => zero + dcPoint)]);
    }

    /// <summary>
    /// The eigenvalues, of which those at <paramref name="dcPoint"/> are exactly there. They are counted by rank, since rounding
    /// scatters a double integrator's poles by its square root.
    /// </summary>
    public static Complex[] Eigenvalues(Matrix matrix, double dcPoint)
    {
        int count = matrix.RowCount;
        Matrix left = matrix - dcPoint * Dense.Identity(count);
        left = Balancing.Apply(left, Balancing.Units(left));
        double negligible = Rounding.Accumulated * (left.Size() + dcPoint);
        while (left.Range(negligible) is (Matrix basis, int rank) && rank < left.RowCount)
        {
            left = basis.Part(.., ..rank).Transpose() * left * basis.Part(.., ..rank);
        }

        return RootSet.Paired(left.Eigenvalues().Concat(new Complex[count - left.RowCount]).Select(value => value + dcPoint));
    }

    /// <summary>A smaller system with the same zeros, whose D has full row rank.</summary>
    private static StateSpace Reduce(StateSpace system, double negligible, ref double gain)
    {
        while (system.D.Range(negligible) is (Matrix rows, int direct) && direct < system.Outputs)
        {
            // The outputs that no input reaches directly can stay at zero only if the states that they show do.
            Matrix c = rows.Transpose() * system.C;
            Matrix d = rows.Transpose() * system.D;
            (Matrix states, int shown) = c.Part(direct.., ..).Transpose().Range(negligible);
            Matrix held = states.Part(.., ..shown);
            Matrix free = states.Part(.., shown..);
            gain *= shown > 0 ? (c.Part(direct.., ..) * held)[0, 0] : 0;
            system = system.Projected(free) with
            {
                C = (held.Transpose() * system.A).Above(c.Part(..direct, ..)) * free,
                D = (held.Transpose() * system.B).Above(d.Part(..direct, ..)),
            };
        }

        return system;
    }
}
