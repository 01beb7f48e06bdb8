namespace BdHost.Control.Tests;

public class BlockTests
{
    [Theory]
    [InlineData("(s**2 + s + 4) / ((s + 1) * (s + 2))", "2 - 4 * np.exp(-t) + 3 * np.exp(-2 * t)")]
    [InlineData("1 / s**2", "t**2 / 2")]
    [InlineData("(s + 1) / (s**2 + 1)", "np.sin(t) + 1 - np.cos(t)")]
    [InlineData("s**2 / (s**2 + 2 * s + 2)", "np.exp(-t) * (np.cos(t) - np.sin(t))")]
    [InlineData("tf(3, 1)", "3 + 0 * t")]
    [InlineData("tf(1, [1, -0.5], 0.5)", "2 - 2 * 0.5 ** (2 * t)")]
    [InlineData("tf([1, 0], [1, -1], 0.5)", "1 + 2 * t")]
    public void A_block_gives_the_step_response(string system, string response)
    {
        Results results = Script.Load($"s = tf('s')\nwatch(y=CONSTANT(1) >> LTI({system}))\nexperiment(T=2, dt=0.5, rtol=1e-11)")
            .Compile().Run();
        double[] expected = Script.Numbers($"t = np.arange(5) / 2\n{response}");
        Assert.All(expected.Zip(results["y"]), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        Assert.All(expected.Zip(Script.Numbers($"step_response({system}, np.arange(5) / 2)[1]")), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-13));
    }

    [Fact]
    public void A_fast_filter_of_high_order_settles_at_default_settings() => Assert.Equal(
        1, Script.Load("watch(y=CONSTANT(1) >> LTI(butter(16, 1e9)))\nexperiment(T=3e-7)").Compile().Run()["y"][^1], 1e-5);

    [Theory]
    [InlineData("LTI(feedback(K / s))")]
    [InlineData("LTI(tf(1, [1 / K, 1]))")]
    [InlineData("LTI(1 - s / (s + K))")]
    [InlineData("LTI(ss(-K, K, 1))")]
    public void A_param_in_a_system_changes_with_no_new_compile(string block)
    {
        Model model =
            Script.Load($"s = tf('s')\nK = param(1)\nwatch(y=CONSTANT(1) >> {block})\nexperiment(T=1, rtol=1e-10)").Compile();
        Results results = model.Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["K"] = 3 } });
        Assert.Equal(1 - Math.Exp(-3), results["y"][^1], 1e-8);
    }

    [Fact]
    public void Vectors_pass_through_a_system_that_starts_from_its_state()
    {
        Results results = Script.Load("""
            G = ss(np.diag([-1, -2]), np.eye(2), np.eye(2), [[0, 1], [0, 0]])
            watch(y=CONSTANT([0, 2]) >> LTI(G, x0=[1, 1]))
            experiment(T=1, rtol=1e-10)
            """).Compile().Run();
        new[] { results["y[0]"][^1], results["y[1]"][^1] }.AreNear([2 + 1 / Math.E, 1], 1e-8);
    }
}
