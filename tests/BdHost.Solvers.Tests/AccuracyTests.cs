using BdHost.Kernel;

namespace BdHost.Solvers.Tests;

public class AccuracyTests
{
    // One step from the exact solution; an error of order p shrinks as the step to the power p + 1.
    [Theory]
    [InlineData("euler", 1.0, 1, 0.01)]
    [InlineData("euler", 0.4, 1, 0.01)]
    [InlineData("rk4", 1.0, 4, 0.02)]
    [InlineData("rk4", 0.4, 3, 0.02)]
    [InlineData("rk45", 1.0, 5, 0.02)]
    [InlineData("rk45", 0.4, 4, 0.02)]
    [InlineData("dop853", 1.0, 8, 0.1)]
    [InlineData("dop853", 0.4, 7, 0.05)]
    [InlineData("radau", 1.0, 5, 0.02)]
    [InlineData("radau", 0.7, 3, 0.02)]
    public void Steps_and_dense_output_converge_at_their_order(string method, double share, int order, double step)
    {
        static double Exact(double time) => 1 / (1 - time * time);

        double Error(double length)
        {
            // The loose absolute tolerance lets the step pass, and the tight relative one makes Newton's method finish.
            const double Start = 0.3;
            Equations system = Equations.Scalar(Exact(Start), (t, x) => 2 * t * x * x);
            Solver solver = new Run(method, system, rtol: 1e-10, atol: 1e-6, length, Start).Solver;
            ((solver as Radau)?.Control ?? (solver as AdaptiveRungeKutta)?.Control)?.Step = length;
            Assert.Equal(StepOutcome.Accepted, solver.Advance(Start + length));
            Assert.Equal(Start + length, solver.Time);
            double[] state = [0];
            solver.Interpolate(Start + share * length, state);
            return Math.Abs(state[0] - Exact(Start + share * length));
        }

        Assert.InRange(Math.Log2(Error(step) / Error(step / 2)) - 1, order - 0.35, order + 0.6);
    }

    [Fact]
    public void Bdf_rises_to_order_five_and_converges_at_it()
    {
        (int Steps, double Error) Solve(double tolerance)
        {
            var run = new Run("bdf", Problems.Oscillators(1), tolerance, tolerance);
            double error = run.DenseError(100, Math.Cos);
            Assert.Equal(5, ((Bdf)run.Solver).Order);
            return (run.Steps, error);
        }

        var (coarse, fine) = (Solve(1e-7), Solve(1e-11));
        Assert.InRange(Math.Log(coarse.Error / fine.Error) / Math.Log((double)fine.Steps / coarse.Steps), 4.6, 5.4);
    }

    [Theory]
    [MemberData(nameof(Run.Adaptive), MemberType = typeof(Run))]
    public void Dense_output_follows_the_tolerance(string method)
    {
        foreach (double tolerance in new[] { 1e-4, 1e-7, 1e-10 })
        {
            double error = new Run(method, Problems.Bell(), tolerance, tolerance).DenseError(5, Problems.BellAt);
            Assert.InRange(error, 0, 30 * tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(Run.Adaptive), MemberType = typeof(Run))]
    public void Every_state_is_right_whatever_the_size(string method)
    {
        foreach (int count in new[] { 1, 2, 3, 4, 15, 16, 21 })
        {
            Run run = new Run(method, Problems.Oscillators(count), 1e-9, 1e-9).To(3);
            for (int k = 0; k < count; k++)
            {
                Assert.Equal(Math.Cos(3 * (1 + (double)k / count)), run[2 * k], 2e-7);
                Assert.Equal(-Math.Sin(3 * (1 + (double)k / count)), run[2 * k + 1], 2e-7);
            }
        }
    }

    [Fact]
    public void One_states_error_does_not_hide_among_many()
    {
        static Equations Among(int size) => new([.. Enumerable.Repeat(1.0, size)], (t, x, rates) =>
        {
            rates.Clear();
            rates[^1] = -2 * t * x[^1] * x[^1];
        });

        Assert.Equal(new Run("rk45", Among(1)).To(5).Steps, new Run("rk45", Among(1000)).To(5).Steps);
    }

    [Theory]
    [MemberData(nameof(Run.Adaptive), MemberType = typeof(Run))]
    public void A_purely_relative_tolerance_copes_with_states_at_zero(string method)
    {
        var system = new Equations([1, 0, 0], (_, x, rates) => (rates[0], rates[1], rates[2]) = (-x[0], 0, x[0]));
        Assert.Equal(1 - Math.Exp(-2), new Run(method, system, 1e-8, atol: 0).To(2)[2], 1e-6);
    }

    [Fact]
    public void A_tableau_with_a_wrong_coefficient_is_refused() =>
        Assert.Throws<System.Diagnostics.UnreachableException>(() => new Tableau(2, [0, 0.5], [[], [0.5]], [0.5, 0.5], [], []));
}
