namespace BdHost.Kernel.Tests;

public class SignalTests
{
    private static readonly Signal s_wide = new double[,] { { 1, 2, 3 }, { 4, 5, 6 } };

    [Fact]
    public void Arrays_broadcast_along_their_last_axis()
    {
        Assert.Equal("[[11, 22, 33], [14, 25, 36]]", (s_wide + new double[] { 10, 20, 30 }).ToString());
        Assert.Equal("[[1, 2, 3], [-4, -5, -6]]", (s_wide * new double[,] { { 1 }, { -1 } }).ToString());
        Assert.Contains("a 2x3 matrix and a vector of 2", Assert.Throws<ModelException>(() => s_wide + new double[2]).Message);
    }

    [Fact]
    public void A_large_product_agrees_with_its_closed_form_and_differentiates()
    {
        Signal x = Symbolic.SymbolsLike(Signal.Zeros(Shape.Vector(100)));
        Signal matrix = Signal.Matrix(100, 100, (i, j) => i + j + 1);
        Signal product = LinearAlgebra.Multiply(matrix, x);

        Assert.Equal(Op.CallOutput, product[0].Node!.Op);
        Assert.Equal(100 * 7 + 5050, Symbolic.Substitute(product, x, Signal.Vector(100, _ => 1))[7].ToDouble());
        Assert.Equal(matrix.ToArray(), Symbolic.Jacobian(product, x).ToArray());
    }

    [Fact]
    public void Factorisations_give_known_values()
    {
        Signal vandermonde = Signal.Matrix(4, 4, (i, j) => Math.Pow(i, 3 - j));
        Assert.Equal(12, LinearAlgebra.Determinant(vandermonde).ToDouble(), 1e-12);
        Assert.All((LinearAlgebra.Multiply(LinearAlgebra.Inverse(vandermonde), vandermonde) - Signal.Identity(4)).ToArray(),
            e => Assert.Equal(0, e, 1e-13));

        double[] values = LinearAlgebra.SingularValues(new double[,] { { 3, 2, 2 }, { 2, 3, -2 } }).ToArray();
        Assert.Equal([5, 3], values.Select(value => Math.Round(value, 13)));

        Signal rankOne = new double[,] { { 1, 2 }, { 2, 4 } };
        Assert.All((LinearAlgebra.PseudoInverse(rankOne) - rankOne / 25).ToArray(), e => Assert.Equal(0, e, 1e-15));
    }

    [Fact]
    public void Formulas_print_with_the_brackets_that_they_need()
    {
        (Expr a, Expr b) = (Expr.Symbol("a"), Expr.Symbol("b"));
        Assert.Equal("(a - (b + 1))/(2*a) - sin(b)**2", ((a - (b + 1)) / (2 * a) - Expr.Pow(Expr.Sin(b), 2)).ToString());
    }

    [Theory]
    [InlineData(null, null, -2, new[] { 4, 2, 0 })]
    [InlineData(-2, null, null, new[] { 3, 4 })]
    [InlineData(3, 1, null, new int[0])]
    [InlineData(-9, 9, 3, new[] { 0, 3 })]
    public void Slices_pick_what_Python_picks(int? start, int? stop, int? step, int[] expected) =>
        Assert.Equal(expected, new Slice(start, stop, step).Indices(5));

    [Fact]
    public void Styles_are_read_as_Matplotlib_spells_them()
    {
        Assert.Equal(new CurveStyle { Color = "#ff0000", Line = LinePattern.Dashed }, CurveStyle.Parse("r--"));
        Assert.Equal(
            new CurveStyle { Color = "#000000", Line = LinePattern.None, Marker = Marker.Circle }, CurveStyle.Parse("ko"));
        Assert.Equal(
            new CurveStyle { Color = "#ffa500", Width = 3 },
            CurveStyle.Parse(new Dictionary<string, object?> { ["color"] = "orange", ["lw"] = 3L }));
        Assert.Throws<ModelException>(() => CurveStyle.Parse("r?"));
    }
}
