namespace BdHost.Kernel.Tests;

public class AnalysisTests
{
    private readonly Diagram _diagram = Blocks.NewDiagram();
    private readonly PlacedBlock _torque, _angle;

    /// <summary>A pendulum: angle'' = torque - 4 sin(angle) - angle'.</summary>
    public AnalysisTests()
    {
        _torque = _diagram.Source(_ => 0, "torque");
        _angle = _diagram.Integrator(0.3, "angle");
        PlacedBlock speed = _diagram.Integrator(0, "speed"), load = _diagram.Zip((angle, rate) => 4 * angle.Map(Expr.Sin) + rate);
        PlacedBlock net = _diagram.Zip((drive, against) => drive - against);
        (load[0], load[1], net[0], net[1]) = (_angle, speed, _torque, load);
        _ = net >> speed >> _angle;
    }

    [Fact]
    public void The_matrices_are_exact_at_the_initial_state()
    {
        // The null must not be ambiguous between the overloads, since released programs may pass it.
        LinearModel linear = _diagram.Linearize([_torque], [_angle, _torque], null);

        Assert.Equal(["angle", "speed"], linear.States);
        Assert.Equal(new[,] { { 0, 1 }, { -4 * Math.Cos(0.3), -1 } }, linear.A);
        Assert.Equal(new double[,] { { 0 }, { 1 } }, linear.B);
        Assert.Equal(new double[,] { { 1, 0 }, { 0, 0 } }, linear.C);
        Assert.Equal(new double[,] { { 0 }, { 1 } }, linear.D);
    }

    [Fact]
    public void Trim_finds_the_input_that_holds_an_output()
    {
        SteadyState held = _diagram.Trim([_torque], [(_angle, 2.0)]);

        Assert.Equal(4 * Math.Sin(2), Assert.Single(held.Inputs), 1e-12);
        Assert.Equal(-4 * Math.Cos(2), _diagram.Linearize([_torque], [_angle], held).A[1, 0], 1e-12);
    }

    [Fact]
    public void Trim_with_nothing_free_finds_the_nearest_rest() =>
        Assert.All(_diagram.Trim().Values, value => Assert.Equal(0, value, 1e-12));

    [Fact]
    public void Trim_settles_sampled_states_and_reads_sources_at_the_time_given()
    {
        Plug level = _diagram.Step(1) >> _diagram.Hold(new Clock(0.1)) >> _diagram.Latch(new Clock(0.1));
        PlacedBlock gap = _diagram.Zip((wanted, x) => 9 * wanted - x * x), tank = _diagram.Integrator(1, "tank");
        (gap[0], gap[1], tank[0]) = (level, tank, gap);

        SteadyState steady = _diagram.Trim(time: 2);

        Assert.Equal(["angle", "speed", "tank", "hold"], steady.Names);
        Assert.Equal(3, steady.Values[2], 1e-12);
        Assert.Equal(2, _diagram.Linearize([_torque], [tank], steady).Warnings.Count);
    }

    [Fact]
    public void Trim_says_which_state_cannot_rest()
    {
        _diagram.Ode(0, _ => 1, name: "timer");
        Assert.Matches("'timer' still changes by 1 a second, and no state",
            Assert.Throws<DiagnosticException>(() => _diagram.Trim()).Message);
    }

    [Fact]
    public void The_slope_through_a_solved_loop_is_exact()
    {
        _diagram.Experiment = new Experiment { SolveAlgebraicLoops = true };
        PlacedBlock loop = _diagram.Zip((u, y) => u - 3 * y);
        (loop[0], loop[1]) = (_torque, loop);

        Assert.Equal(0.25, _diagram.Linearize([_torque], [loop]).D[0, 0]);
    }
}
