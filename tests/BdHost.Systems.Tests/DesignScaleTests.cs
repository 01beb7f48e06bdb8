using BdHost.Blocks.Systems;
using CsCheck;

namespace BdHost.Systems.Tests;

/// <summary>The units of states, inputs and time make no difference to a design.</summary>
public class DesignScaleTests
{
    private const int States = 4;

    private static readonly Gen<(double[] Elements, double[] Units, double Time)> s_plants = Gen.Select(
        Gen.Int[-20, 20].Select(tenths => tenths / 10.0 + 0.013).Array[States * (States + 2)],
        Gen.Int[-15, 15].Select(power => Math.Pow(10, power)).Array[States + 2],
        Gen.Int[-12, 12].Select(power => Math.Pow(10, power)));

    [Fact]
    public void Sampling_is_the_same_in_any_units() => s_plants.ForAll((elements, units, time) =>
    {
        (Signal a, Signal b) = Plant(elements);
        (Signal phi, Signal gamma) = ControlDesign.Discretize(a, b, 0.7);
        (Signal scaledPhi, Signal scaledGamma) =
            ControlDesign.Discretize(Scaled(a, units, 0) / time, Scaled(b, units, States) / time, 0.7 * time);
        double[] back = Array.ConvertAll(units, unit => 1 / unit);
        Scaled(scaledPhi, back, 0).IsNear(phi);
        Scaled(scaledGamma, back, States).IsNear(gamma);
    }, cases: 40);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_regulator_is_the_same_in_any_units(bool isSampled) => s_plants.ForAll((elements, units, time) =>
    {
        Func<Signal, Signal, Signal, Signal, Signal> design = isSampled ? ControlDesign.Dlqr : ControlDesign.Lqr;
        time = isSampled ? 1 : time;
        (Signal a, Signal b) = Plant(elements);
        Signal Weights(int first, int count) => Signal.Matrix(count, count, (i, j) => i == j ? Math.Pow(units[first + i], 2) : 0);
        Signal gain = design(Scaled(a, units, 0) / time, Scaled(b, units, States) / time, Weights(0, States), Weights(States, 2));
        Signal.Matrix(2, States, (i, j) => gain[i, j] * units[States + i] / units[j])
            .IsNear(design(a, b, Signal.Identity(States), Signal.Identity(2)), 1e-7);
    }, cases: 40);

    [Fact]
    public void A_slow_mode_keeps_its_digits_beside_a_fast_one()
    {
        Signal phi = ControlDesign.Discretize(Signal.Matrix([-1e12, 0], [1, -1]), Signal.Matrix([1], [0]), 1).Phi;
        Assert.Equal(Math.Exp(-1), phi[1, 1].ToDouble(), 1e-14);
        Assert.Equal(1, ControlDesign.Discretize(-200, 1, 1).Phi[0].ToDouble() / Math.Exp(-200), 1e-11);
    }

    private static (Signal A, Signal B) Plant(double[] elements) => (
        Signal.Matrix(States, States, (i, j) => elements[i * States + j]),
        Signal.Matrix(States, 2, (i, j) => elements[States * States + 2 * i + j]));

    private static Signal Scaled(Signal matrix, double[] units, int firstColumn) =>
        Signal.Matrix(States, matrix.Shape.Columns, (i, j) => matrix[i, j] * units[firstColumn + j] / units[i]);
}
