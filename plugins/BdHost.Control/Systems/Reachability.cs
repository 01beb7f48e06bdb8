using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>Which states the inputs can move: by the pattern of the matrices, and by their numbers.</summary>
internal static class Reachability
{
    // Rounding grows through the steps of the staircase, so a direction counts only if it stands well clear of it.
    private const double MinCoupling = 1e-12;

    /// <summary>The groups of states that all feed each other, whose eigenvalues together are those of the matrix.</summary>
    public static IEnumerable<Matrix> DiagonalBlocks(Matrix a)
    {
        HashSet<int> left = [.. Enumerable.Range(0, a.RowCount)];
        Matrix transposed = a.Transpose();
        while (left.Count > 0)
        {
            int[] group = [.. Fed(a, [left.First()], left).Intersect(Fed(transposed, [left.First()], left)).Order()];
            left.ExceptWith(group);
            yield return Among(a, group);
        }
    }

    /// <summary>The system on the states that lie on a path from an input to an output, and the A of the others.</summary>
    public static StateSpace Connected(StateSpace system, out Matrix apart)
    {
        HashSet<int> all = [.. Enumerable.Range(0, system.States)];
        HashSet<int> Reached(StateSpace some) => Fed(some.A, all.Where(i => some.B.Part(i..(i + 1), ..).Size() > 0), all);
        int[] kept = [.. Reached(system).Intersect(Reached(system.Transposed)).Order()];
        apart = Among(system.A, [.. all.Except(kept).Order()]);
        return new StateSpace(
            Among(system.A, kept), Dense.Of(kept.Length, system.Inputs, (i, j) => system.B[kept[i], j]),
            Dense.Of(system.Outputs, kept.Length, (i, j) => system.C[i, kept[j]]), system.D);
    }

    /// <summary>
    /// Orthonormal columns that span the states that the inputs can reach (Paige, "Properties of numerical algorithms related to
    /// computing controllability", 1981). The matrices should be balanced.
    /// </summary>
    /// <remarks>If B is part of a <paramref name="whole"/>, what is rounding in it is judged by that.</remarks>
    public static Matrix Basis(Matrix a, Matrix b, Matrix? whole = null)
    {
        Matrix reached = Dense.Zeros(a.RowCount, 0);
        Matrix others = Dense.Identity(a.RowCount);
        Matrix next = Dense.Of(b.RowCount, b.ColumnCount,
            (i, j) => b[i, j] / Balancing.PowerOfTwoNear((whole ?? b).Part(.., j..(j + 1)).Size()));
        a /= Balancing.PowerOfTwoNear(a.Size());
        while ((others.Transpose() * next).Range(MinCoupling) is (Matrix basis, > 0 and int rank))
        {
            Matrix added = others * basis.Part(.., ..rank);
            reached = reached.Beside(added);
            others = others * basis.Part(.., rank..);
            next = a * added;
        }

        return reached;
    }

    /// <summary>Units for the states: how far the inputs move each, by the shortest paths, in a time of 1 / rate.</summary>
    public static Vector Units(Matrix a, Matrix b, double rate)
    {
        Matrix links = a.PointwiseAbs();
        Vector sizes = b.RowAbsoluteSums();
        for (int length = 1; length < sizes.Count && sizes.Exists(size => size == 0); length++)
        {
            Vector fed = links * sizes;
            sizes = sizes.MapIndexed((i, size) => size > 0 ? size : fed[i] / rate);
        }

        return sizes.Map(Balancing.PowerOfTwoNear);
    }

    /// <summary>The system without the states that no input reaches, or that no output shows.</summary>
    public static StateSpace Minimal(StateSpace system, double dcPoint)
    {
        StateSpace connected = Connected(system, out _);
        StateSpace some = (connected with { A = connected.A - dcPoint * Dense.Identity(connected.States) }).Balanced().System;
        StateSpace reached = some.Projected(Basis(some.A, some.B));
        some = reached.Projected(Basis(reached.A.Transpose(), reached.C.Transpose(), some.C.Transpose()));
        return some.States == connected.States ? connected : some with { A = some.A + dcPoint * Dense.Identity(some.States) };
    }

    private static Matrix Among(Matrix a, int[] states) =>
        Dense.Of(states.Length, states.Length, (i, j) => a[states[i], states[j]]);

    private static HashSet<int> Fed(Matrix a, IEnumerable<int> sources, HashSet<int> among)
    {
        HashSet<int> fed = [.. sources];
        var waiting = new Stack<int>(fed);
        while (waiting.TryPop(out int source))
        {
            foreach (int state in among.Where(state => a[state, source] != 0 && fed.Add(state)))
            {
                waiting.Push(state);
            }
        }

        return fed;
    }
}
