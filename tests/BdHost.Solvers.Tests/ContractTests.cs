using BdHost.Kernel;

namespace BdHost.Solvers.Tests;

public class ContractTests
{
    [Theory]
    [MemberData(nameof(Run.All), MemberType = typeof(Run))]
    public void Limits_are_met_exactly_and_never_passed(string method)
    {
        Equations system = Problems.Bell();
        var run = new Run(method, system, maxStep: 0.01);
        foreach (double limit in new[] { 1e-12, 0.1, 0.3, Math.BitIncrement(0.3), 0.3 + 1e-11, 0.7, 2 })
        {
            run.To(limit, start => Assert.InRange(run.Solver.Time - start, double.Epsilon, 0.01 * (1 + 1e-8)));
            Assert.InRange(system.LatestTime, 0, limit);
        }

        Assert.Equal(Problems.BellAt(2), run[0], method == "euler" ? 2e-3 : 1e-5);
    }

    [Theory]
    [MemberData(nameof(Run.All), MemberType = typeof(Run))]
    public void Stepping_restarting_and_interpolating_allocate_nothing(string method)
    {
        Solver solver = new Run(method, Problems.Oscillators(8), maxStep: 0.05).To(1).Solver;
        double[] state = new double[16];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int step = 0; step < 300; step++)
        {
            solver.Advance(1e3);
            solver.Interpolate(solver.Time - 1e-7, state);
            if (step % 50 == 0)
            {
                solver.Restart(solver.Time - 1e-7, state);
            }
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("rk45")]
    [InlineData("dop853")]
    [InlineData("radau")]
    public void Neither_a_restart_nor_a_sliver_shortens_the_next_step(string method)
    {
        Run run = new Run(method, Problems.Oscillators(1)).To(5);
        run.Restart();
        run.To(5 + 1e-13).Restart();
        run.Solver.Advance(100);
        Assert.InRange(run.Solver.Time - 5, 0.02, 2);
    }

    [Fact]
    public void A_tick_costs_one_step()
    {
        Equations system = Problems.Oscillators(1);
        var run = new Run("auto", system);
        for (int tick = 1; tick <= 1000; tick++)
        {
            run.To(tick * 1e-3).Restart();
        }

        Assert.InRange(run.Steps, 1000, 1003);
        Assert.InRange(system.Evaluations, 7000, 7025);
    }

    [Fact]
    public void Dense_stages_are_evaluated_only_on_demand_and_once()
    {
        Equations system = Problems.Bell();
        Run run = new Run("dop853", system).To(1);
        long before = system.Evaluations;
        run.Solver.Interpolate(1 - 1e-6, new double[1]);
        run.Solver.Interpolate(1 - 2e-6, new double[1]);
        Assert.Equal(3, system.Evaluations - before);
    }

    [Fact]
    public void Fixed_steps_keep_to_a_grid_from_the_last_restart()
    {
        var run = new Run("euler", Equations.Scalar(0, (_, _) => 1), maxStep: 0.1);
        run.To(1000, _ => Assert.Equal(run.Steps * 0.1, run.Solver.Time));
        Assert.Equal(10_000, run.Steps);

        run.To(1000.03).Solver.Advance(2000);
        Assert.Equal(10_001 * 0.1, run.Solver.Time);

        run.To(1000.125).Restart();
        run.Solver.Advance(2000);
        Assert.Equal(1000.125 + 0.1, run.Solver.Time);
    }

    [Theory]
    [MemberData(nameof(Run.Adaptive), MemberType = typeof(Run))]
    public void A_blow_up_fails_promptly_and_names_its_state(string method)
    {
        var run = new Run(method, new Equations([1, 1], (_, x, rates) => (rates[0], rates[1]) = (-x[0], x[1] * x[1])));
        Assert.Equal(StepOutcome.StepTooSmall, run.TryTo(2));
        Assert.Equal(1, run.Solver.Time, 1e-4);
        Assert.Equal(1, run.Solver.WorstState);
        Assert.InRange(run.Steps, 10, 5000);
    }

    [Theory]
    [MemberData(nameof(Run.All), MemberType = typeof(Run))]
    public void A_slope_that_is_not_finite_is_the_last_one_evaluated(string method)
    {
        // The clock state cannot move by less than its own rounding, though time near zero can.
        foreach (double start in new[] { 0, 0.9999, 2 })
        {
            var system = new Equations([start, 0], (_, x, rates) => (rates[0], rates[1]) = (1, Math.Sqrt(1 - x[0])));
            var run = new Run(method, system, maxStep: 0.01);
            Assert.Equal(StepOutcome.NotFinite, run.TryTo(2));
            Assert.False(system.LastWasFinite);
            Assert.Equal(1, run.Solver.WorstState);
            Assert.Equal(Math.Max(0, 1 - start), run.Solver.Time, 0.011);
            Assert.Equal(start + run.Solver.Time, run[0], 1e-9);
            Assert.InRange(system.Evaluations, 1, 50_000);
        }
    }

    [Theory]
    [MemberData(nameof(Run.Adaptive), MemberType = typeof(Run))]
    public void A_trial_point_outside_the_domain_only_shortens_the_step(string method)
    {
        var system = Equations.Scalar(1, (_, x) => -Math.Sqrt(x) * Math.Sqrt(x));
        Assert.Equal(0, new Run(method, system, 1e-3, 1e-12, maxStep: 100).To(25)[0], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Run.Adaptive), MemberType = typeof(Run))]
    public void Chattering_too_fine_to_follow_ends_the_run(string method)
    {
        var relay = new Equations([1e-3], (_, x, rates) => rates[0] = 0.3 - Math.Sign(x[0]), (_, _, entries) => entries[0] = 0);
        Assert.Equal(StepOutcome.StepTooSmall, new Run(method, relay, 1e-9, 1e-14).TryTo(10));
    }

    [Fact]
    public void The_rough_power_is_close_to_the_true_one()
    {
        for (double error = 1e-12; error < 1e12; error *= 1.37)
        {
            double rough = OneNumber.RoughExp2(OneNumber.Of(-0.2) * OneNumber.RoughLog2(new(error))).Value;
            Assert.InRange(rough / Math.Pow(error, -0.2), 0.99, 1.08);
        }
    }
}
