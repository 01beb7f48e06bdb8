using CsCheck;

namespace BdHost.Core.Tests;

public class PiecewisePolynomialTests
{
    private delegate PiecewisePolynomial Fit(ReadOnlySpan<double> x, Signal values);

    private static readonly Fit[] s_byDegree =
        [PiecewisePolynomial.Linear, PiecewisePolynomial.Quadratic, PiecewisePolynomial.Cubic];

    private static readonly Gen<double[]> s_grids =
        Gen.Double[0.2, 1].Array[4, 20].Select(gaps => gaps.Select((_, i) => gaps[..(i + 1)].Sum()).ToArray());

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_spline_reproduces_a_polynomial_of_its_degree_and_its_slope(int degree) => ForGrids(x =>
    {
        PiecewisePolynomial curve = s_byDegree[degree - 1](x, Array.ConvertAll(x, at => Math.Pow(at - 2, degree)));
        Expr symbol = Expr.Symbol();
        Signal slope = Symbolic.Jacobian(curve.At(symbol), symbol);
        foreach (double at in x.Zip(x.Skip(1), (a, b) => 0.3 * a + 0.7 * b))
        {
            Assert.Equal(Math.Pow(at - 2, degree), curve.At(at).Scalar.ToDouble(), 1e-9);
            Assert.Equal(degree * Math.Pow(at - 2, degree - 1), Symbolic.Substitute(slope, symbol, at).Scalar.ToDouble(), 1e-9);
        }
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_spline_passes_through_its_samples_and_holds_its_ends(int degree) => ForGrids(x =>
    {
        double[] y = Array.ConvertAll(x, at => Math.Sin(5 * at));
        PiecewisePolynomial curve = s_byDegree[degree - 1](x, y);
        double[] places = [-9, .. x, 99];
        Scripts.AssertNear([y[0], .. y, y[^1]], Array.ConvertAll(places, at => curve.At(at).Scalar.ToDouble()), 1e-10);
    });

    [Fact]
    public void A_cubic_through_three_samples_is_their_parabola() =>
        Assert.Equal(4, PiecewisePolynomial.Cubic([0, 1, 3], Signal.Vector(0, 1, 9)).At(2).Scalar.ToDouble(), 1e-12);

    [Fact]
    public void One_sample_is_a_constant() =>
        Assert.Equal(7, PiecewisePolynomial.Cubic([1], Signal.Vector(7)).At(2).Scalar.ToDouble());

    private static void ForGrids(Action<double[]> check) => s_grids.ForAll(check, cases: 30);
}
