using BdHost.Kernel;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class SourceTests
{
    [Theory]
    [InlineData("CONSTANT()", 0.0)]
    [InlineData("CONSTANT([[1, 2], [3, 4]])", 1.0, 2.0, 3.0, 4.0)]
    [InlineData("TIME()", 1.0)]
    [InlineData("STEP()", 1.0)]
    [InlineData("STEP(2, off=[3, 4])", 3.0, 4.0)]
    [InlineData("RAMP(0.5, 1, -4)", -1.0)]
    [InlineData("RAMP(2, off=7)", 7.0)]
    [InlineData("PIECEWISE((2, 5), (3, 6))", 5.0)]
    [InlineData("PIECEWISE(seq=[(0, [1, 2]), (1, [3, 4]), (2, [5, 6])])", 3.0, 4.0)]
    [InlineData("PIECEWISE((0, 1), (0.5, param(9, name='level')), (2, 3))", 9.0)]
    [InlineData("WAVEFORM(duty=0)", -1.0)]
    [InlineData("WAVEFORM(duty=1)", 1.0)]
    [InlineData("WAVEFORM(min=5)", 1.0)]
    public void A_source_has_its_value_at_one_second(string source, params double[] expected) =>
        AssertNear(expected, ValueOf(source));

    [Fact]
    public void A_sine_is_delayed_by_its_phase() =>
        Watch("WAVEFORM('sine', 3, 'rad/s', phase=0.25, min=1, max=5)").Follows(t => 3 - 2 * Math.Cos(3 * t));

    [Fact]
    public void A_triangle_rises_through_its_middle() =>
        Watch("WAVEFORM('triangle', 0.7, phase=0.1)")
            .Follows(t => Math.Asin(Math.Sin(Math.Tau * (0.7 * t - 0.1))) * 2 / Math.PI);

    [Fact]
    public void A_square_wave_wraps_round_when_phase_and_duty_pass_one() =>
        Watch("WAVEFORM(phase=0.8, duty=0.5, min=0, max=2)").Follows(t => (t + 0.2) % 1 < 0.5 ? 2 : 0);

    [Fact]
    public void Narrow_pulses_are_not_stepped_over() =>
        Assert.Equal(4e-6, Watch("WAVEFORM(phase=0.5, duty=1e-6, min=0, max=1) >> INTEGRATOR()")["y"][^1], 1e-13);

    [Theory]
    [InlineData("gaussian", 4.0, 3.0)]
    [InlineData("uniform", 4.0 / 3, 1.8)]
    public void Noise_has_the_moments_of_its_distribution(string kind, double variance, double kurtosis)
    {
        IReadOnlyList<double> y = Run($"watch(y=NOISE(clock(1), 2, 5, '{kind}', seed=1))\nexperiment(T=40000, dt=1)")["y"];
        double Moment(int power) => y.Average(value => Math.Pow(value - 5, power));
        Assert.Equal(0, Moment(1), 0.04);
        Assert.Equal(variance, Moment(2), 0.03 * variance);
        Assert.Equal(kurtosis, Moment(4) / (variance * variance), 0.15);
        Assert.Equal(0, y.Zip(y.Skip(1), (a, b) => (a - 5) * (b - 5)).Average() / variance, 0.02);
    }

    [Fact]
    public void Noise_repeats_for_a_seed_or_a_name_and_differs_otherwise()
    {
        const string Script = """
            c = clock(0.05)
            watch(a=NOISE(c), b=NOISE(c), c=NOISE(c, seed=3), d=NOISE(c, seed=3), e=NOISE(c, size=2))
            for i in range(2):
                looped = NOISE(c)
                watch(**{f"loop{i}": looped})
            """;
        (Results first, Results second) = (Run(Script), Run(Script));
        Assert.Equal(first["a"], second["a"]);
        Assert.Equal(first["c"], first["d"]);
        Assert.Empty(first["a"].Intersect(first["b"]));
        Assert.Empty(first["e[0]"].Intersect(first["e[1]"]));
        Assert.Empty(first["loop0"].Intersect(first["loop1"]));
    }

    [Fact]
    public void Noise_is_held_between_ticks() => Assert.Equal(4, Watch("NOISE(clock(1))")["y"].Distinct().Count());
}
