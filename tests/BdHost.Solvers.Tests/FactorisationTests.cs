using System.Numerics;
using BdHost.Kernel;

namespace BdHost.Solvers.Tests;

public class FactorisationTests
{
    [Fact]
    public void Every_kind_solves_random_real_systems() => CheckRandomSystems(random => random.NextDouble() * 1e-3);

    [Fact]
    public void Every_kind_solves_random_complex_systems() =>
        CheckRandomSystems(random => new Complex(random.NextDouble(), random.NextDouble()) * 1e-3);

    [Fact]
    public void A_singular_matrix_is_reported_and_the_next_one_is_factored()
    {
        SparsePattern pattern = Equations.PatternOf(3, row => row == 0 ? [] : [1, 2]);
        foreach (ShiftedLu<double> lu in Kinds<double>(pattern))
        {
            double[] solution = new double[3];
            Assert.True(lu.Factor(1, [1, 1, 1, 1]));
            Assert.False(lu.Factor(2, [1, 1, 1, 1]));
            Assert.True(lu.Factor(4, [1, 1, 1, 1]));
            lu.Solve([4, 3, 7], solution);
            Assert.Equal([1, 2, 3], solution.Select(value => Math.Round(value, 12)));
        }
    }

    [Fact]
    public void Two_fields_stored_one_after_the_other_become_a_narrow_band()
    {
        const int Cells = 500;
        SparsePattern pattern = Equations.PatternOf(
            2 * Cells, i => [i, (i + Cells) % (2 * Cells), i % Cells > 0 ? i - 1 : i, (i + 1) % Cells > 0 ? i + 1 : i]);
        Assert.Equal(5, new Band(pattern, CuthillMcKee.Order(new SparseGraph(pattern))).Width);
        Assert.IsType<BandLu<double>>(new LuPlan(pattern).Create<double>());
    }

    [Fact]
    public void An_arrow_is_factored_without_fill()
    {
        const int Size = 5000;
        SparsePattern arrow = Equations.PatternOf(Size, row => row == 0 ? Enumerable.Range(0, Size) : [0, row]);
        Assert.Equal(arrow.Columns.Length, FactorEntries(arrow));
    }

    [Fact]
    public void A_grid_fills_far_less_than_its_band() => Assert.InRange(FactorEntries(Problems.Grid(100, 100)), 1, 500_000);

    private static int FactorEntries(SparsePattern pattern)
    {
        var lu = Assert.IsType<SparseLu<double>>(new LuPlan(pattern).Create<double>());
        Assert.True(lu.Factor(1e4, [.. Enumerable.Repeat(1.0, pattern.Columns.Length)]));
        return lu.EntryCount;
    }

    private static ShiftedLu<T>[] Kinds<T>(SparsePattern pattern)
        where T : unmanaged, INumberBase<T>
    {
        var graph = new SparseGraph(pattern);
        return
        [
            new DenseLu<T>(pattern),
            new BandLu<T>(new Band(pattern, CuthillMcKee.Order(graph))),
            new SparseLu<T>(pattern, MinimumDegree.Order(graph)),
        ];
    }

    // Small shifts force exchanges of rows, and each new matrix upsets the pivots of the one before.
    private static void CheckRandomSystems<T>(Func<Random, T> smallShift)
        where T : unmanaged, INumberBase<T>
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            int size = random.Next(1, 40);
            int reach = random.Next(1, size + 1);
            SparsePattern pattern = Equations.PatternOf(
                size, row => [.. Enumerable.Range(0, random.Next(5)).Select(_ => row + random.Next(-reach, reach + 1))]);
            ShiftedLu<T>[] kinds = Kinds<T>(pattern);
            for (int matrix = 0; matrix < 4; matrix++)
            {
                T shift = smallShift(random) + T.CreateChecked(matrix == 2 ? 5 : 0);
                double[] entries = [.. Enumerable.Range(0, pattern.Columns.Length).Select(_ => random.NextDouble() - 0.5)];
                T[] right = [.. Enumerable.Range(0, size).Select(_ => T.CreateChecked(random.NextDouble()))];
                foreach (ShiftedLu<T> lu in kinds)
                {
                    var solution = new T[size];
                    Assert.True(lu.Factor(shift, entries));
                    lu.Solve(right, solution);
                    CheckResidual(pattern, shift, entries, right, solution);
                }
            }
        }
    }

    private static void CheckResidual<T>(SparsePattern pattern, T shift, double[] entries, T[] right, T[] solution)
        where T : unmanaged, INumberBase<T>
    {
        double scale = solution.Max(value => Complex.CreateChecked(value).Magnitude);
        for (int row = 0; row < right.Length; row++)
        {
            T residual = shift * solution[row] - right[row];
            for (int entry = pattern.RowStarts.Span[row]; entry < pattern.RowStarts.Span[row + 1]; entry++)
            {
                residual -= T.CreateChecked(entries[entry]) * solution[pattern.Columns.Span[entry]];
            }

            Assert.InRange(Complex.CreateChecked(residual).Magnitude, 0, 1e-11 * scale);
        }
    }
}
