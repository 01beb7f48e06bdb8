using System.Text.Json;
using System.Text.Json.Nodes;

namespace BdHost.Cli.Tests;

public sealed class LinearizeTests : Sandbox
{
    private const string Pendulum = """
        g = param(4)
        torque = STEP(T=1, on=2)
        angle = INTEGRATOR(x0=0.3)
        speed = INTEGRATOR()
        angle[0] = speed
        speed[0] = torque - g * (angle >> FUNCTION(math.sin)) - speed

        """;

    private static readonly string[] s_signals = ["--input", "torque", "--output", "angle"];

    [Fact]
    public void TheMatricesAreListsOfRowsAtTheInitialState()
    {
        JsonNode linear = Linearize(Pendulum, [.. s_signals, "--input", "speed[0]", "--output", "torque", "--set", "g=5"]);

        AssertNear([[0, 1], [-5 * Math.Cos(0.3), -1]], linear["A"]);
        AssertNear([[0, 1], [1, -1]], linear["B"]);
        AssertNear([[1, 0], [0, 0]], linear["C"]);
        AssertNear([[0, 0], [1, 0]], linear["D"]);
        Assert.Equal(["angle", "speed"], linear["states"].Deserialize<string[]>()!);
    }

    [Fact]
    public void TrimReadsTheSourcesAtTheTimeGiven()
    {
        JsonNode linear = Linearize(Pendulum, [.. s_signals, "--trim", "--time", "2"]);

        Assert.Equal(Math.PI / 6, (double)linear["trim"]!["x"]![0]!, 1e-12);
        AssertNear([[0, 1], [-2 * Math.Sqrt(3), -1]], linear["A"]);
    }

    [Fact]
    public void ATargetFreesTheInputs()
    {
        JsonNode linear = Linearize(Pendulum, [.. s_signals, "--trim", "--target", "angle=2 * pi / 3"]);

        Assert.Equal(2 * Math.Sqrt(3), (double)linear["trim"]!["u"]![0]!, 1e-12);
        AssertNear([[0, 1], [2, -1]], linear["A"]);
    }

    [Fact]
    public void WhatIsLeftOutIsReported()
    {
        Outcome outcome = Bdhost(["linearize", Write("m.bds", Pendulum + "late = angle >> DELAY(1, name='late')"), .. s_signals]);

        Assert.Contains("m.bds:7: warning: block 'late'", outcome.Error);
        Assert.StartsWith("late: ", (string?)JsonNode.Parse(outcome.Out)!["warnings"]![0]);
    }

    [Fact]
    public void ASampledLoopIsOpenedFromTheCommandLine()
    {
        const string Loop = "x = INTEGRATOR()\nu = -3 * x >> ZOH(clock(0.5), name='u')\nx[0] = u";

        JsonNode open = Linearize(Loop, "--loop", "u"), plant = Linearize(Loop, "--input", "u", "--output", "x", "--continuous");

        Assert.Equal(0.5, (double)open["dt"]!);
        AssertNear([[1, 0], [-3, 0]], open["A"]);
        AssertNear([[0.5], [-1.5]], open["B"]);
        AssertNear([[0, -1]], open["C"]);
        Assert.Null(plant["dt"]);
    }

    [Fact]
    public void ACarHasTheSlopesOfTheBicycleModel()
    {
        JsonNode linear = Linearize(
            "v = CONSTANT(3)\nsteer = CONSTANT(0.2)\ncar = BICYCLE(L=2, x0=[0, 0, 0.5])\n"
                + "connect(v, car.v)\nconnect(steer, car.gamma)",
            "--input", "v", "--input", "steer", "--output", "car");

        (double sin, double cos) = Math.SinCos(0.5);
        AssertNear([[0, 0, -3 * sin], [0, 0, 3 * cos], [0, 0, 0]], linear["A"]);
        AssertNear([[cos, 0], [sin, 0], [Math.Tan(0.2) / 2, 1.5 / Math.Pow(Math.Cos(0.2), 2)]], linear["B"]);
    }

    [Fact]
    public void AnArmIsHeldByItsGravityLoadAndAcceleratesByItsInertia()
    {
        double[] errors = Run("""
            arm, q = Puma560().nofriction(), np.array([0, pi / 4, pi, 0, pi / 4, 0])
            torque = CONSTANT(np.zeros(6))
            robot = torque >> FDYN(arm, q0=q + 0.1)
            held = trim(free=torque, targets={robot.q: q})
            B = linearize(torque, robot.q, at=held)["B"]
            watch(load=(CONSTANT(q) >> GRAVLOAD(arm)) - held["u"], inertia=(CONSTANT(q) >> INERTIA(arm)) * B[6:, :] - np.eye(6))
            """, "-T", "0").Rows[0][1..];

        Assert.Equal(42, errors.Length);
        Assert.All(errors, error => Assert.Equal(0, error, 1e-9));
    }

    [Fact]
    public void AScriptCanMoveThePointThatTrimGave()
    {
        double[] row = Run(Pendulum + """
            point = trim(t=2)
            at_rest = linearize("torque", [angle], at=point)["A"][1, 0]
            point["x"][point["states"].index("angle")] = pi
            watch(at_rest=at_rest, upright=linearize([], [], at=point)["A"][1, 0])
            """).Rows[0];

        Assert.Equal(-2 * Math.Sqrt(3), row[1], 1e-12);
        Assert.Equal(4, row[2], 1e-12);
    }

    [Theory]
    [InlineData("x = INTEGRATOR()\nx[0] = -a * x\nwatch(pole=linearize(x, x)['A'][0, 0])")]
    [InlineData("def plant():\n  x = INTEGRATOR()\n  x[0] = -a * x\nwatch(pole=linearize('x', 'x', model=plant)['A'][0, 0])")]
    public void ASweepRepeatsTheAnalysisForEachValue(string script) => Assert.Equal(
        "run,a,pole,status\n0,2,-2,ok\n1,3,-3,ok\n",
        Bdhost("sweep", Write("m.bds", "a = param(1)\n" + script), "--vary", "a=[2, 3]").Out);

    [Fact]
    public void TheExampleBalancesItsPole()
    {
        double[] last = Bdhost("run", Repository.At("examples/cart_pole.bds"), "--out", "-", "--no-plots").Rows[^1];
        Assert.All(last[1..], value => Assert.Equal(0, value, 0.01));
    }

    [Theory]
    [InlineData("--input torque", 2, "needs an --input and an --output")]
    [InlineData("--input torqe --output angle", 1, "m.bds: error: there is no block 'torqe'; did you mean torque?")]
    [InlineData("--input torque --output angle[1]", 1, "there is no output 1")]
    [InlineData("--input torque --output angle --target angle=1", 2, "need --trim")]
    [InlineData("--input torque --output angle --trim --target angle='up'", 2, "expected numbers")]
    [InlineData("--input torque --output angle --trim --target angle=[1,2]", 1, "is a scalar, but its target is a vector of 2")]
    [InlineData("--input torque --output angle --trim --time 2 --set g=1", 1, "no steady state was found")]
    public void AMistakeIsExplained(string options, int status, string reason)
    {
        Outcome outcome = Bdhost(["linearize", Write("m.bds", Pendulum), .. options.Split(' ')]);
        Assert.Contains(reason, outcome.Error);
        Assert.Equal((status, ""), (outcome.Status, outcome.Out));
    }

    [Theory]
    [InlineData("linearize(torque, 3)", "model.bds:7: error: expected a block or a port")]
    [InlineData("linearize(torque, angle, at={})", "the very dict that trim() gave")]
    [InlineData("p = trim()\nINTEGRATOR()[0] = angle\nlinearize(torque, angle, at=p)", "trim again")]
    [InlineData("watch(y=angle >> FUNCTION(lambda u: trim()['x']))", "cannot be analysed inside a block's function")]
    public void AMistakeInAScriptIsExplained(string lines, string reason) => Assert.Contains(reason, Run(Pendulum + lines).Error);

    private static void AssertNear(double[][] expected, JsonNode? actual) => Assert.Equal(
        expected, actual.Deserialize<double[][]>()!,
        (a, b) => a.Length == b.Length && a.Zip(b).All(x => Math.Abs(x.First - x.Second) < 1e-12));

    private JsonNode Linearize(string script, params string[] options)
    {
        Outcome outcome = Bdhost(["linearize", Write("m.bds", script), .. options]);
        Assert.True(outcome.Status == 0, outcome.Error);
        return JsonNode.Parse(outcome.Out)!;
    }
}
