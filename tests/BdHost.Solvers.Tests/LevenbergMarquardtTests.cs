using BdHost.Tests;
using CsCheck;

namespace BdHost.Solvers.Tests;

public sealed class LevenbergMarquardtTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1e-12, 1e9, 1e-200)]
    [InlineData(1e30, 1e-30, 1e200)]
    public void RosenbrocksValleyIsFollowedInAnyUnits(double a, double b, double weight)
    {
        var problem = new Formulas(
            2, x => [weight * 10 * (x[1] / b - x[0] / a * (x[0] / a)), weight * (1 - x[0] / a)]);
        double[] found = Minimise(new LevenbergMarquardt(problem), -1.2 * a, b);
        Assert.Equal(1, found[0] / a, 1e-12);
        Assert.Equal(1, found[1] / b, 1e-12);
        Assert.InRange(problem.Visited.Count, 2, 50);
    }

    /// <summary>BoxBOD, with its certified values, from NIST's Statistical Reference Datasets.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(100, 0.75)]
    public void AFitDoesNotRunOntoAPlateau(double level, double rate)
    {
        (double Days, double Demand)[] data = [(1, 109), (2, 149), (3, 149), (5, 191), (7, 213), (10, 224)];
        var problem = new Formulas(2, x => [.. data.Select(row => x[0] * (1 - Expr.Exp(-x[1] * row.Days)) - row.Demand)]);
        double[] found = Minimise(new LevenbergMarquardt(problem), level, rate);
        Assert.Equal(213.80940889, found[0], 1e-4);
        Assert.Equal(0.54723748542, found[1], 1e-6);
    }

    [Fact]
    public void AFailedTrialShortensTheStep()
    {
        var problem = new Formulas(1, x => [Expr.Log(x[0] - 99) + 5]);
        Assert.Equal(99 + Math.Exp(-5), Minimise(new LevenbergMarquardt(problem), 120)[0], 1e-12);
        Assert.Contains(problem.Visited, point => point[0] < 99);
    }

    [Fact]
    public void AStartThatFailsIsReported()
    {
        var search = new LevenbergMarquardt(new Formulas(1, x => [Expr.Sqrt(x[0])]));
        Assert.False(search.Start([-1]));
        Assert.False(search.Step());
    }

    [Fact]
    public void OfEquallyGoodPointsTheNearestIsTaken()
    {
        // The equations disagree, they see only x + 2 y, and nothing sees z.
        var problem = new Formulas(3, x => [0.1 * (x[0] + 2 * x[1]) - 1, 0.3 * (x[0] + 2 * x[1]) - 4 / 3.0]);
        double[] found = Minimise(new LevenbergMarquardt(problem) { Scales = [1, 1, 1] }, 0, 0, 7);
        Assert.Equal([1, 2, 7], found, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void WithinBoundsItEndsWhereNoWayLeadsDown() =>
        Gen.Select(Gen.Int[1, 7], Gen.Int[1, 7], Gen.Int[-1000, 1000].Array[56]).ForAll((rows, columns, numbers) =>
        {
            Signal a = Signal.Matrix(rows, columns, (i, j) => numbers[7 * i + j] / 1000.0);
            Signal b = Signal.Vector(rows, i => numbers[49 + i] / 300.0);
            var problem = new Formulas(columns, x => [.. (LinearAlgebra.Multiply(a, x) - b).Elements]);
            double[] ones = [.. Enumerable.Repeat(1.0, columns)];
            var search = new LevenbergMarquardt(problem) { Lower = new double[columns], Upper = ones };
            double[] found = Minimise(search, new double[columns]);
            double[] uphill = LinearAlgebra.Multiply(Signal.Vector(rows, i => search.Residuals[i]), a).ToArray();
            Assert.All(problem.Visited.SelectMany(point => point), value => Assert.InRange(value, 0, 1));
            Assert.All(found.Zip(uphill), at => Assert.Equal(at.First, Math.Clamp(at.First - at.Second, 0, 1), 1e-6));
        }, cases: 500);

    private static double[] Minimise(LevenbergMarquardt search, params double[] start)
    {
        Assert.True(search.Start(start));
        for (int steps = 0; search.Step(); steps++)
        {
            Assert.InRange(steps, 0, 200);
        }

        return search.Point.ToArray();
    }

    private sealed class Formulas : LeastSquaresProblem
    {
        private readonly NumericFunction _residuals;
        private readonly NumericFunction _slopes;

        public Formulas(int unknowns, Func<Signal, Expr[]> residuals) : base(unknowns, residuals(Symbols(unknowns)).Length)
        {
            Signal x = Symbols(unknowns);
            Signal values = Signal.Vector(residuals(x));
            _residuals = new NumericFunction(x, values);
            _slopes = new NumericFunction(x, Symbolic.Jacobian(values, x).Transpose());
        }

        public List<double[]> Visited { get; } = [];

        public override void ComputeResiduals(ReadOnlySpan<double> point, Span<double> residuals)
        {
            Visited.Add(point.ToArray());
            _residuals.Evaluate(point, residuals);
        }

        public override void ComputeJacobian(ReadOnlySpan<double> point, Span<double> jacobian) =>
            _slopes.Evaluate(point, jacobian);

        private static Signal Symbols(int count) => Signal.Vector(count, _ => Expr.Symbol());
    }
}
