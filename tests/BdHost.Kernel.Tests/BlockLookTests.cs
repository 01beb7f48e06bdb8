namespace BdHost.Kernel.Tests;

public sealed class BlockLookTests
{
    private readonly Diagram _diagram = new(new Catalog());

    [Theory]
    [InlineData(2.5, "2.5")]
    [InlineData(-Math.PI, "−3.142")]
    [InlineData(-0.0, "0")]
    [InlineData(12345.6, "12346")]
    [InlineData(3e7, "3e7")]
    [InlineData(1.5e-6, "1.5e−6")]
    [InlineData(0.99999, "0.99999")]
    [InlineData(double.NegativeInfinity, "−∞")]
    public void ANumberHasFourDigitsUnlessThatWouldMakeItOne(double value, string expected) =>
        Assert.Equal(expected, BlockLook.Abbreviate(value));

    [Fact]
    public void AnArrayIsListedNamedOrSized()
    {
        Signal gains = _diagram.Param("gains", Signal.Vector(1, 2, 3));
        Assert.Equal("[1, −2]", BlockLook.Abbreviate(Signal.Vector(1, -2)));
        Assert.Equal("[6×1]", BlockLook.Abbreviate(new double[6]));
        Assert.Equal("[2×3]", BlockLook.Abbreviate(new double[2, 3]));
        Assert.Equal("gains", BlockLook.Abbreviate(gains));
        Assert.Equal("[gains[0], gains[1]]", BlockLook.Abbreviate(gains[..2]));
    }

    [Fact]
    public void AFormulaNamesItsParamsAndLeavesThemFree()
    {
        Expr k = _diagram.Param("k1", 2).Scalar;
        Assert.Equal("k1^{2}", BlockLook.Abbreviate(k * k));
        Assert.Equal("k1 + 0.3333", BlockLook.Abbreviate(k + 1.0 / 3));
        Assert.EndsWith("…", BlockLook.Abbreviate(Expr.Sin(k) / (Expr.Cos(k) + Expr.Exp(k))));
        Assert.False(((ParameterVariable)k.Node!).IsPinned);
    }

    [Fact]
    public void APolynomialIsWrittenAsInATextbook()
    {
        Expr k = _diagram.Param("k", 2).Scalar;
        BlockLook look = BlockLook.TransferFunction([-1, 0, -k], [1, k - 1, -2.5, 1], "s");
        Assert.Equal(("−s^{2} − k", "s^{3} + (k − 1) s^{2} − 2.5 s + 1"), (look.Text, look.Denominator));
        look = BlockLook.TransferFunction([1, 2, 3, 4, 5, 6, -7], [1], "z");
        Assert.Equal(("z^{6} + 2 z^{5} + … − 7", null), (look.Text, look.Denominator));
        Assert.Equal("0", BlockLook.TransferFunction([0], [1, 1], "s").Text);
    }
}
