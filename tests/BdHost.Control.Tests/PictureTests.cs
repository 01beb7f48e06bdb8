using System.Numerics;

namespace BdHost.Control.Tests;

public class PictureTests
{
    [Fact]
    public void A_spectrum_shows_a_sine_at_its_amplitude()
    {
        double[] t = [.. Enumerable.Range(0, 200).Select(i => i / 100.0), 1.993];

        Curve curve = PictureFunctions.Spectrum(t, [.. t.Select(time => 7 + 3 * Math.Sin(Math.Tau * 12.5 * time + 1))]).Curves[0];

        (double frequency, double amplitude) = curve.X.Zip(curve.Y).MaxBy(point => point.Second);
        new[] { frequency, amplitude }.AreNear([12.5, 3]);
        Assert.Contains("evenly spaced", Script.Failure("spectrum(np.arange(20)**2, np.arange(20))"));
    }

    [Fact]
    public void A_root_locus_follows_the_circle_around_its_zero()
    {
        Curve locus = PictureFunctions.RootLocus(
            SystemFunctions.TransferFunction(new double[] { 1, 4 }, new double[] { 1, 1, 0 })).Curves[0];

        Complex[] arc = [.. locus.X.Zip(locus.Y, (x, y) => new Complex(x, y)).Where(point => point.Imaginary > 0)];
        Assert.All(arc, point => Assert.Equal(Math.Sqrt(12), (point + 4).Magnitude, 1e-9));
        Assert.All(arc.Zip(arc.Skip(1)), step => Assert.InRange((step.Second - step.First).Magnitude, 0, 0.15));
        Assert.InRange(arc.Length, 70, 1000);
    }

    [Theory]
    [InlineData(1, 3, -270)]
    [InlineData(-1, 0, -180)]
    [InlineData(-1, 1, -270)]
    public void A_Bode_phase_starts_where_the_textbook_s_does(double gain, int integrators, double degrees)
    {
        LinearSystem system = SystemFunctions.Factored(new Complex[] { 1 }, new Complex[integrators], -gain);

        Assert.Equal(degrees, PictureFunctions.Bode(system, 1e-9, margins: false).Below!.Curves[0].Y[0], 1e-5);
    }
}
