namespace BdHost.Kernel.Tests;

public class OpaqueSlopeTests
{
    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(1e-4, 0.5)]
    [InlineData(1e-12, 0.5)]
    [InlineData(1e-12, 0)]
    [InlineData(1e9, 0.5)]
    public void Differences_follow_the_units_of_the_input(double unit, double at) =>
        Assert.Equal(1 - Math.Pow(Math.Tanh(at), 2), unit * Slope(x => Math.Tanh(x / unit), at * unit), 1e-6);

    [Fact]
    public void A_tiny_input_beside_large_terms_keeps_its_slope() => Assert.Equal(1, Slope(x => Math.Exp(x) - 1, 1e-17), 1e-8);

    [Fact]
    public void A_slope_is_found_near_the_edge_of_the_domain() => Assert.Equal(5e4, Slope(Math.Sqrt, 1e-10), 0.1);

    private static double Slope(Func<double, double> function, double at)
    {
        Expr x = Expr.Symbol();
        double slope = 0;
        new NumericFunction(x, Symbolic.Jacobian(new Opaque(function).Apply([x], 1)[0], x))
            .Evaluate([at], new Span<double>(ref slope));
        return slope;
    }

    private sealed class Opaque(Func<double, double> function) : OpaqueFunction
    {
        public override void Evaluate(OpaqueCall arguments) => arguments.Outputs[0] = function(arguments.Inputs[0]);
    }
}
