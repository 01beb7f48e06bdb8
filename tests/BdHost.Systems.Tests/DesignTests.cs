using BdHost.Blocks.Systems;
using static BdHost.LinearAlgebra;

namespace BdHost.Systems.Tests;

public class DesignTests
{
    private static readonly Signal s_doubleIntegrator = Signal.Matrix([0, 1], [0, 0]);
    private static readonly Signal s_force = Signal.Matrix([0], [1]);

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.5)]
    [InlineData(300)]
    public void Sampling_an_oscillator_gives_a_rotation(double period)
    {
        (Signal phi, Signal gamma) = ControlDesign.Discretize(Signal.Matrix([0, 1], [-1, 0]), 1e9 * s_force, period);
        (double sin, double cos) = Math.SinCos(period);
        phi.IsNear(Signal.Matrix([cos, sin], [-sin, cos]));
        (gamma / 1e9).IsNear(Signal.Matrix([1 - cos], [sin]));
    }

    [Fact]
    public void A_large_matrix_given_to_a_plugin_counts_against_the_steps_of_a_script() =>
        Assert.Contains("steps", Script.Failure("A = np.eye(1000)\nc2d(A, A, 1)"));

    [Fact]
    public void Sampling_copes_with_singular_and_stiff_matrices()
    {
        ControlDesign.Discretize(s_doubleIntegrator, s_force, 3).Gamma.IsNear(Signal.Matrix([4.5], [3]));
        ControlDesign.Discretize(0, 2, 3).Gamma.IsNear(Signal.Matrix([6]));
        ControlDesign.Discretize(-1e9, 1e9, 1).Gamma.IsNear(Signal.Matrix([1]));
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1)]
    [InlineData(1e12)]
    public void The_double_integrator_gets_its_textbook_gain(double inputCost)
    {
        double k = 1 / Math.Sqrt(inputCost);
        Signal gain = ControlDesign.Lqr(s_doubleIntegrator, s_force, Signal.Matrix([1, 0], [0, 0]), inputCost);
        (gain / Signal.Matrix([k, Math.Sqrt(2 * k)])).IsNear(Signal.Matrix([1, 1]));
    }

    [Fact]
    public void An_unstable_mode_without_cost_is_mirrored_and_a_stable_one_left_alone()
    {
        ControlDesign.Lqr(3, 1, 0, 1).IsNear(Signal.Matrix([6]));
        ControlDesign.Dlqr(2, 1, 0, 1).IsNear(Signal.Matrix([1.5]));
        ControlDesign.Lqr(Signal.Matrix([-3, 1], [0, -1]), s_force, Signal.Matrix([0, 0], [0, 0]), 1)
            .IsNear(Signal.Matrix([0, 0]));
        ControlDesign.Dlqr(0.3, 1, 0, 1).IsNear(Signal.Matrix([0]));
        ControlDesign.Lqr(Signal.Matrix([-1, 0], [0, 0]), s_force, Signal.Identity(2), 1).IsNear(Signal.Matrix([0, 1]));
    }

    [Fact]
    public void The_sampled_gain_is_the_limit_of_the_Riccati_recursion()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 20; trial++)
        {
            // The first column is zero, as it is for a plant with a delay.
            Signal a = Signal.Matrix(5, 5, (_, j) => j == 0 ? 0 : 2 * random.NextDouble() - 1);
            Signal b = Signal.Matrix(5, 2, (_, _) => random.NextDouble() - 0.5);
            (Signal q, Signal r) = (Signal.Identity(5), Signal.Matrix([2, 0.5], [0.5, 1]));
            (Signal cost, Signal gain) = (q, 0);
            for (int step = 0; step < 400; step++)
            {
                Signal weighted = Multiply(b.Transpose(), cost);
                gain = Solve(r + Multiply(weighted, b), Multiply(weighted, a));
                Signal closed = a - Multiply(b, gain);
                cost = q + Multiply(gain.Transpose(), Multiply(r, gain)) + Multiply(closed.Transpose(), Multiply(cost, closed));
            }

            ControlDesign.Dlqr(a, b, q, r).IsNear(gain, 1e-9);
        }
    }

    [Fact]
    public void A_long_chain_of_integrators_gets_Butterworth_poles()
    {
        const int Order = 12;
        Signal gain = ControlDesign.Lqr(
            Signal.Matrix(Order, Order, (i, j) => j == i + 1 ? 1 : 0), Signal.Vector(Order, i => i == Order - 1 ? 1 : 0),
            Signal.Matrix(Order, Order, (i, j) => i + j == 0 ? 1 : 0), 1);
        static double Coefficient(int k) =>
            k == 0 ? 1 : Coefficient(k - 1) * Math.Cos((k - 1) * Math.PI / (2 * Order)) / Math.Sin(k * Math.PI / (2 * Order));
        gain.IsNear(Signal.Matrix(1, Order, (_, k) => Coefficient(k)), 1e-9);
    }

    [Theory]
    [InlineData("lqr(np.diag([2, -1]), [0, 1], np.eye(2), 1)", "not stabilisable: its mode at 2 ")]
    [InlineData("lqr(np.eye(2), [1, 1], np.eye(2), 1)", "not stabilisable: its mode at 1 ")]
    [InlineData("lqr([[0, 1], [-4, 0]], [0, 0], np.eye(2), 1)", "not stabilisable: its mode at 0 +/- 2j")]
    [InlineData("dlqr(np.diag([-1, 0.5]), [0, 1], np.eye(2), 1)", "not stabilisable: its mode at -1 ")]
    [InlineData("lqr([[0, 1], [0, 0]], [0, 1], np.diag([0, 1]), 1)", "Q puts no cost on it")]
    [InlineData("lqr([[0, 1], [-3, 0]], [0, 1], np.zeros((2, 2)), 1)", "Q puts no cost on it")]
    [InlineData("lqr(0, 1, -1, 1)", "Q is not positive semidefinite")]
    [InlineData("lqr(1, 1, 1, 0)", "R must be positive definite")]
    [InlineData("lqr(np.eye(2), np.eye(2), [[1, 1], [0, 1]], np.eye(2))", "Q must be symmetric")]
    [InlineData("lqr(np.eye(2), np.eye(2), np.eye(2), 1)", "R must be 2x2")]
    [InlineData("lqr(inf, 1, 1, 1)", "A holds a number that is not finite")]
    [InlineData("c2d(1, 1, 0)", "above zero")]
    [InlineData("c2d(1e4, 1, 1)", "shorter T")]
    public void What_cannot_be_designed_is_explained(string call, string cause) => Assert.Contains(cause, Script.Failure(call));
}
