using BdHost.Kernel;

namespace BdHost.Solvers.Tests;

public class StiffTests
{
    [Theory]
    [MemberData(nameof(Run.Stiff), MemberType = typeof(Run))]
    public void Robertson_reaches_its_reference(string method)
    {
        Run run = new Run(method, Problems.Robertson(), 1e-8, 1e-18, maxStep: 1e11).To(1e11);
        Assert.Equal(1, run[0] / 0.2083340149701255e-7, 1e-5);
        Assert.Equal(1, run[1] / 0.8333360770334713e-13, 1e-5);
        Assert.Equal(1, run[0] + run[1] + run[2], 1e-11);
        Assert.InRange(run.Steps, 100, 4000);
    }

    [Theory]
    [MemberData(nameof(Run.Stiff), MemberType = typeof(Run))]
    public void Hires_reaches_its_reference(string method)
    {
        Run run = new Run(method, Problems.Hires(), 1e-8, 1e-12, maxStep: 400).To(321.8122);
        Assert.Equal(1, run[0] / 0.7371312573325668e-3, 2e-6);
        Assert.Equal(1, run[7] / 0.2850001604814231e-2, 2e-6);
    }

    [Theory]
    [MemberData(nameof(Run.Stiff), MemberType = typeof(Run))]
    public void Van_der_Pol_takes_thousands_of_steps(string method)
    {
        Run run = new Run(method, Problems.VanDerPol(1000), maxStep: 3000).To(2000);
        Assert.Equal(1.706167732170469, run[0], 2e-4);
        Assert.InRange(run.To(3000).Steps, 500, 4000);
    }

    [Theory]
    [MemberData(nameof(Run.Stiff), MemberType = typeof(Run))]
    public void Dense_output_is_right_where_a_fast_state_follows_a_slow_input(string method)
    {
        var run = new Run(method, Problems.Follower(-1e8));
        Assert.InRange(run.DenseError(10, Math.Sin), 0, 3e-6);
        Assert.InRange(run.Steps, 10, 1000);
    }

    [Theory]
    [InlineData("auto", 10_000, 1)]
    [InlineData("bdf", 10_000, 1)]
    [InlineData("radau", 40, 40)]
    [InlineData("bdf", 100, 100)]
    public void Large_grids_decay_at_their_exact_rate(string method, int width, int height)
    {
        (Equations system, double decay) = Problems.Heat(width, height);
        Run run = new Run(method, system).To(1);
        int middle = height / 2 * width + width / 2;
        Assert.Equal(system.Start[middle] * Math.Exp(-decay), run[middle], 1e-5);
        Assert.InRange(run.Steps, 1, 300);
    }

    [Theory]
    [MemberData(nameof(Run.Stiff), MemberType = typeof(Run))]
    public void A_Jacobian_that_is_not_finite_does_no_harm(string method)
    {
        // With s = sqrt(x), the tank fills in the time -2 s - 2 log(1 - s).
        var tank = new Equations(
            [0], (_, x, rates) => rates[0] = 1 - Math.Sqrt(x[0]), (_, x, entries) => entries[0] = -0.5 / Math.Sqrt(x[0]));
        Assert.Equal(0.25, new Run(method, tank, 1e-8, 1e-10).To(2 * Math.Log(2) - 1)[0], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Run.Stiff), MemberType = typeof(Run))]
    public void A_stiff_mode_that_is_switched_off_frees_its_state(string method)
    {
        double clamp = 1e14;
        var system = new Equations([0, 1], (_, x, rates) => (rates[0], rates[1]) = (1 - clamp * x[0], -x[1]));
        Run run = new Run(method, system).To(1);
        clamp = 0;
        run.Restart();
        Assert.Equal(1, run.To(2)[0], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Run.Stiff), MemberType = typeof(Run))]
    public void Rounding_noise_at_rest_does_not_shorten_the_steps(string method)
    {
        var system = new Equations(
            [1, 0],
            (_, x, rates) => (rates[0], rates[1]) = (x[1], 9.81 - 1e4 * (x[0] + 9.81e-4) - 1e3 * x[1]),
            (_, _, entries) => (entries[0], entries[1], entries[2], entries[3]) = (0, 1, -1e4, -1e3));
        Run run = new Run(method, system, maxStep: 1e4).To(1e5);
        Assert.Equal(0, run[0], 1e-9);
        Assert.InRange(run.Steps, 10, 800);
    }

    [Fact]
    public void Bdf_reuses_its_Jacobian()
    {
        Equations system = Problems.Hires();
        Run run = new Run("bdf", system, 1e-8, 1e-12).To(321.8122);
        Assert.InRange(system.Jacobians, 1, run.Steps / 4);
    }

    [Fact]
    public void Auto_is_rk45_and_needs_no_Jacobian_where_nothing_is_stiff()
    {
        Equations system = Problems.VanDerPol(1);
        Assert.Equal(new Run("rk45", Problems.VanDerPol(1)).To(300)[0], new Run("auto", system).To(300)[0]);
        Assert.False(system.WasAskedForJacobian);
    }

    [Fact]
    public void Auto_goes_back_when_the_stiffness_fades()
    {
        var run = new Run("auto", Equations.Scalar(0, (t, x) => -1e6 * Math.Exp(-t) * (x - Math.Sin(t)) + Math.Cos(t)));
        Assert.True(((AutoSolver)run.To(2).Solver).IsStiff);
        Assert.False(((AutoSolver)run.To(40).Solver).IsStiff);
        Assert.Equal(Math.Sin(40), run[0], 1e-5);
    }

    [Fact]
    public void Auto_notices_stiffness_at_a_tight_tolerance()
    {
        Run run = new Run("auto", Problems.Follower(-1e4), 1e-11, 1e-12).To(20);
        Assert.InRange(run.Steps, 100, 30_000);
    }

    [Fact]
    public void Auto_does_not_take_chattering_for_stiffness()
    {
        var relay = new Equations([0.01], (_, x, rates) => rates[0] = 0.3 - Math.Sign(x[0]), (_, _, entries) => entries[0] = 0);
        var run = new Run("auto", relay, 1e-4, 1e-6, maxStep: 1);
        run.To(1, _ => Assert.False(((AutoSolver)run.Solver).IsStiff));
        Assert.InRange(relay.Jacobians, 0, 20);
    }

    [Theory]
    [InlineData(1e-3, 2e3, false)]
    [InlineData(0.1, 1e6, true)]
    public void Auto_changes_method_between_ticks_only_if_there_is_room(double period, double pole, bool changes)
    {
        double held = 0;
        Equations system = Equations.Scalar(0, (_, x) => pole * (held - x));
        var run = new Run("auto", system);
        double exact = 0;
        for (int tick = 1; tick <= 200; tick++)
        {
            held = Math.Sin(tick);
            run.Restart();
            exact = held + (exact - held) * Math.Exp(-pole * period);
            Assert.Equal(exact, run.To(tick * period)[0], 1e-5);
        }

        Assert.Equal(changes, system.WasAskedForJacobian);
        Assert.InRange(run.Steps, 200, 200 * 120);
    }

    [Fact]
    public void Auto_tries_the_stiff_method_where_the_explicit_one_cannot_step()
    {
        static Equations System() => Equations.Scalar(1, (t, x) => -1e15 * (x - 1 - (t - 1e3)));
        Assert.Equal(StepOutcome.StepTooSmall, new Run("rk45", System(), start: 1e3).TryTo(1001));
        Assert.Equal(2, new Run("auto", System(), start: 1e3).To(1001)[0], 1e-6);
    }
}
