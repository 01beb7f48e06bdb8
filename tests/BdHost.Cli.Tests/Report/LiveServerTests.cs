using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json.Nodes;

namespace BdHost.Cli.Tests;

/// <summary>What can be told of <c>bdhost serve</c> without a browser.</summary>
public sealed class LiveServerTests : Sandbox
{
    private const string Endless = """
        T = param(1)
        x = INTEGRATOR()
        x[0] = 1 - x
        watch(x=x)
        experiment(T=T, times=[0], max_step=1e-3)
        """;

    [Fact]
    public async Task ItListensOnLoopbackAloneAndEndsWellDuringARun()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", Endless));
        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, one => one.Port == served.Address.Port).Address);
        if (!OperatingSystem.IsWindows())
        {
            _ = served.Post("run", """{"T": [1e9]}""");
            await served.Client.GetAsync("");
            Assert.Equal(0, await served.Terminate());
        }
    }

    [Fact]
    public async Task APageThatIsClosedCancelsItsRun()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", Endless));
        Task<JsonNode> run = served.Run("""{"T": [1e9]}""", serial: 1);
        await served.Post("cancel", "{}", serial: 2);
        Assert.True((bool?)(await run)["isCancelled"]);
    }

    [Fact]
    public async Task AFileThatTheModelReadsIsFollowedThoughItIsSavedByRenaming()
    {
        Write("log.csv", "t,v\n0,1\n9,1\n");
        using ServedModel served = await ServedModel.Start(Write("m.bds", "watch(v=TRAJECTORY('log.csv'))\nexperiment(dt=5)"));
        File.Move(Write("log.csv~", "t,v\n0,7\n9,7\n"), At("log.csv"), overwrite: true);
        Assert.Equal(2, (int?)JsonNode.Parse(await served.Client.GetStringAsync("model/1"))!["number"]);
        Assert.Equal("t,v\n0,7\n5,7\n", await (await served.Post("results/csv", "{}")).Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task WhatAScriptDrawsIsShownAndFollowsItsParams()
    {
        using ServedModel served = await ServedModel.Start(Write("m.bds", "p = param(1)\npzmap(tf(1, [1, p]))"));
        JsonNode figure = Assert.Single((await served.Run("""{"p": [70]}"""))["plots"]!["figures"]!.AsArray())!;
        Assert.InRange((double)figure["xRange"]![0]!, -140, -70);
    }

    [Fact]
    public async Task AProbeIsPlottedWhileAStructuralParamGivesItsBlock()
    {
        const string script = "n = param(2)\nfor i in range(n):\n    CONSTANT(i, name=f'c{i}') >> NULL()";
        using ServedModel served = await ServedModel.Start(Write("m.bds", script));
        async Task<IEnumerable<string?>> Plotted(int n) =>
            (await served.Run($$"""{"n": [{{n}}]}""", serial: 1, """["c1", "c3"]"""))["plots"]!["figures"]!.AsArray()
                .Select(figure => (string?)figure!["name"]);
        Assert.Equal(["c1", "c3"], await Plotted(4));
        Assert.Empty(await Plotted(1));
    }

    [Fact]
    public async Task AScriptWrittenForBdsimIsServedAsFarAsItsRun()
    {
        const string script = """
            import bdsim
            sim = bdsim.BDSim()
            bd = sim.blockdiagram()
            level = bd.CONSTANT(param(2, name="K"), name="level")
            sim.run(bd, 1, dt=1, watch=[level])
            """;
        using ServedModel served = await ServedModel.Start(Write("m.py", script));
        HttpResponseMessage download = await served.Post("results/csv", """{"K": [3]}""");
        Assert.Equal("t,level\n0,3\n1,3\n", await download.Content.ReadAsStringAsync());
    }
}
