using BdHost.Tests;
using CsCheck;

namespace BdHost.Solvers.Tests;

public sealed class MatrixScaleTests
{
    [Fact]
    public void SingularValuesAndThePseudoInverseFollowAnyScale() => Gen.Int[-305, 307].ForAll(power =>
    {
        // The singular values of this matrix are the roots of 45 and 5.
        double scale = Math.Pow(10, power);
        Signal a = scale * Signal.Matrix([3, 0], [4, 5]);
        AssertNear([Math.Sqrt(45) * scale, Math.Sqrt(5) * scale], LinearAlgebra.SingularValues(a));
        AssertNear([.. new[] { 0.04, 0.08, 0.08, 0.16 }.Select(entry => entry / scale)],
            LinearAlgebra.PseudoInverse(scale * Signal.Matrix([1, 2], [2, 4])));
    });

    [Fact]
    public void ColumnsOfFarApartSizesKeepTheirSingularValues() => AssertNear(
        [5e200, 2e-201], LinearAlgebra.SingularValues(Signal.Matrix([3e200, 1e-200], [4e200, 1e-200])));

    [Fact]
    public void ADeterminantOverflowsOnlyIfItsValueDoes() => AssertNear([1], LinearAlgebra.Determinant(
        Signal.Matrix(4, 4, (i, j) => i != j ? 0 : i < 2 ? 1e200 : 1e-200)));

    [Fact]
    public void TheRandomGeneratorGivesThePublishedSequence() => Assert.Equal(0xE220A8397B1DCDAF, SplitMix64.Mix(0));

    private static void AssertNear(double[] expected, Signal actual) =>
        Assert.Equal(expected, actual.ToArray(), (a, b) => Math.Abs(a / b - 1) < 1e-14);
}
