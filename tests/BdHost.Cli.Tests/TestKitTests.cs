using Acme.Tanks;
using BdHost.Kernel;
using BdHost.Testing;

namespace BdHost.Cli.Tests;

public sealed class TestKitTests
{
    private readonly BlockRig _tank = new(new Tank { Area = 2 }, Stimulus.Step(1, after: 3.0));

    [Fact]
    public void TheManualsExamplePasses()
    {
        var rig = new BlockRig(new Tank { Area = 2 }, Stimulus.Step(1, after: 3.0));
        Assert.Equal(3 * (1 - Math.Exp(-1)), rig.Run(endTime: 3).Final(), 1e-8);
        rig.CheckRepeatable();
        rig.CheckPorts(inputs: 1, outputs: 2, feedthrough: []);
    }

    [Fact]
    public void ARigDrivesABlock()
    {
        BlockResponse response = _tank.Run(endTime: 3, interval: 1);
        Assert.Equal([0, 1, 2, 3], response.Times);
        Assert.Equal(3 * (1 - Math.Exp(-0.5)), response.Output()[2], 1e-8);
        Assert.Equal(6000 * (1 - Math.Exp(-1)), response.Final(port: 1), 1e-5);
    }

    [Fact]
    public void ASoundBlockPassesTheChecks()
    {
        _tank.CheckRepeatable();
        _tank.CheckPorts(inputs: 1, outputs: 2, feedthrough: []);
    }

    [Fact]
    public void WrongPortsAreCaught()
    {
        Assert.Contains("2 outputs, not 1 and 1", Assert.Throws<BlockCheckException>(() => _tank.CheckPorts(1, 1)).Message);
        Assert.Contains(
            "feedthrough are [], not [0]", Assert.Throws<BlockCheckException>(() => _tank.CheckPorts(1, 2, [0])).Message);
        Assert.Contains("input 1 (idle)",
            Assert.Throws<BlockCheckException>(() => new BlockRig(new Careless(), 1, 2).CheckPorts(2, 1)).Message);
    }

    [Fact]
    public void StateKeptInAFieldIsCaught() =>
        Assert.Throws<BlockCheckException>(() => new BlockRig(new Careless(), 1, 2).CheckRepeatable());

    [Fact]
    public void AnInputWithoutAStimulusIsTheUsualError() =>
        Assert.Contains("inflow", Assert.Throws<DiagnosticException>(() => new BlockRig(new Tank { Area = 1 }).Run()).Message);

    private sealed class Careless : Block
    {
        protected override void Define(BlockBuilder block)
        {
            Input used = block.Input();
            block.Input("idle");
            block.Output(() => new Counter().Apply([used.Value.Scalar + block.Time], 1)[0]);
        }

        private sealed class Counter : OpaqueFunction
        {
            private int _calls;

            public override void Evaluate(OpaqueCall arguments) => arguments.Outputs[0] = _calls++;
        }
    }
}
