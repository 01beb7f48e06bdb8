using static System.Math;

namespace BdHost.Robotics.Tests;

public class VehicleTests
{
    private const string Hover = "model = Quadrotor()\nsigns = np.array([1, -1, 1, -1])\nhover = math.sqrt(9.81 / model['b'])\n";

    [Theory]
    [InlineData("BICYCLE(2, 1.5, inf, pi / 4)", "9", "9", 1.5, 0.75)]
    [InlineData("BICYCLE(l=2, vlim=1, slim=pi / 4)", "-9", "-9", -1, 0.5)]
    [InlineData("UNICYCLE(2, 5, inf, 3)", "2", "-4", 2, -1.5)]
    [InlineData("DIFFSTEER(0.5, 0.1, 0.3)", "1", "9", 0.2, 0.4)]
    public void Steady_inputs_within_their_limits_give_a_circle(string block, string first, string second, double v, double w) =>
        Run($"car = {block}\nconnect(CONSTANT({first}), car[0])\nconnect(CONSTANT({second}), car[1])\nwatch(q=car)", end: 6)
            .Follows("q", t => Vector(v / w * Sin(w * t), v / w * (1 - Cos(w * t)), w * t));

    [Fact]
    public void A_limited_acceleration_ramps_the_speed_and_then_closes_the_gap_exponentially() =>
        Run("car = UNICYCLE(accel_max=1, x0=[0, 2, 0])\nconnect(CONSTANT(1.1), car.v)\n"
            + "connect(CONSTANT(0), car.omega)\nwatch(q=car)", end: 2)
            .Follows("q", t => Vector(t < 1 ? t * t / 2 : 0.5 + 1.1 * (t - 1) - 0.01 * (1 - Exp(10 - 10 * t)), 2, 0), 1e-7);

    [Fact]
    public void The_quadrotors_derived_figures_are_the_published_ones()
    {
        OrderedDictionary<string, object?> model = Airframes.Quadrotor();
        Assert.Equal(2.678089545, (double)model["gamma"]!, 1e-9);
        Assert.Equal(1.323361785e-5, (double)model["b"]!, 1e-14);
        Assert.Equal(1.069715169e-7, (double)model["k"]!, 1e-16);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void The_mixer_gives_a_level_flyer_the_torques_and_thrust_that_it_is_asked_for(int rotors)
    {
        Results results = Run(
            $"""
            model = Quadrotor()
            model["nrotors"] = {rotors}
            flyer = CONSTANT([0.1, -0.2, 0.05, -44]) >> DEMUX(4) >> MULTIROTORMIXER(model) >> MULTIROTOR(model, x0=[0, 0, -5])
            watch(X=flyer >> ITEM("X"))
            """,
            end: 1e-6, dt: 1e-6);
        Near(Vector(0, 0, 9.81 - 11, 0.05 / 0.149, -0.2 / 0.082, 0.1 / 0.082), 1e6 * Vector(results.At("X", ^1)[6..]), 1e-4);
    }

    [Fact]
    public void The_mixer_keeps_to_its_limits() =>
        Run("watch(w=CONSTANT([0, 0, 100, 0]) >> DEMUX(4) >> MULTIROTORMIXER(Quadrotor(), maxw=900, minw=7))")
            .Follows("w", _ => Vector(900, -7, 900, -7));

    [Theory]
    [InlineData("auto")]
    [InlineData("rk4")]
    [InlineData("radau")]
    [InlineData("bdf")]
    public void A_flyer_lands_rests_and_lifts_off_when_its_thrust_passes_its_weight(string solver)
    {
        Results results = Run(
            Hover + $"""
            speeds = TIME() >> FUNCTION(lambda t: hover * signs * math.sqrt(max(0.5, t / 2)))
            watch(z=speeds >> MULTIROTOR(model, x0=[0, 0, -1]) >> FUNCTION(lambda s: s["x"][2]))
            experiment(solver="{solver}", max_step=0.05)
            """,
            end: 3);
        results.Follows("z", t => t < 2 ? Min(0, -1 + 9.81 / 4 * t * t) : -9.81 / 12 * Pow(t - 2, 3), 1e-7);
    }

    [Fact]
    public void Without_a_ground_it_keeps_falling() =>
        Run(Hover + "watch(x=CONSTANT(np.zeros(4)) >> MULTIROTOR(model, False, False, [1, 2, 0, 0.7]) >> ITEM('x'))")
            .Follows("x", t => Vector(1, 2, 9.81 / 2 * t * t, 0.7, 0, 0));

    [Fact]
    public void Remembering_the_flapping_angles_does_not_restart_the_solver()
    {
        Simulation run = Load(Hover + """
            flyer = CONSTANT(hover * signs) >> MULTIROTOR(model, x0=[0, 0, -50, 0, 0, 0, 2, 0, 0, 0, 0, 0])
            watch(a=flyer >> ITEM("a1s"))
            experiment(T=2, solver="rk45", max_step=0.01)
            """).Compile().Start();
        run.Finish();
        Assert.NotEqual(0, run["a[0]"]);
        Assert.InRange(run.Statistics.Evaluations, 6 * run.Statistics.Steps, 6.5 * run.Statistics.Steps);
    }

    [Theory]
    [InlineData("CONSTANT([800, -800, 0, -800])", "speed is zero")]
    [InlineData("STEP(T=0.5, off=800, on=0) >> FUNCTION(lambda w: w * signs)", "speed is zero")]
    [InlineData("CONSTANT([800, -800])", "vector of 4")]
    public void Bad_rotor_speeds_fail_the_run(string speeds, string cause) =>
        Assert.Contains(cause, Failure($"{Hover}watch(x={speeds} >> MULTIROTOR(model) >> ITEM('x'))"));
}
