using static System.Math;

namespace BdHost.Robotics.Tests;

public class TrajectoryTests
{
    [Fact]
    public void A_trapezoid_has_each_new_acceleration_from_its_instant_on()
    {
        Results results = Run("b = TRAPEZOIDAL(5, 2, V=1, T=4)\nwatch(q=b.q, qd=b.qd, qdd=b.qdd)", end: 5, dt: 1);
        Near(Vector(5, 4.5, 3.5, 2.5, 2, 2), results["q"].ToArray());
        Near(Vector(0, -1, -1, -1, 0, 0), results["qd"].ToArray());
        Near(Vector(-1, 0, 0, 1, 0, 0), results["qdd"].ToArray());
    }

    [Theory]
    [InlineData("TRAPEZOIDAL(0, 2, T=0.9)", 2)]
    [InlineData("TRAPEZOIDAL(0, 0.3, V=0.6)", 0.3)]
    [InlineData("TRAPEZOIDAL(0, 0, V=3)", 0)]
    [InlineData("TRAJ(0, 2, T=0.7, time=True)", 2)]
    [InlineData("TRAJ(0, 2, time=True, traj='quintic')", 2)]
    [InlineData("TIME() >> TRAJ(0, 2)", 2)]
    [InlineData("JTRAJ(0, -1)", -1)]
    public void Integrating_the_acceleration_gives_the_motion(string block, double end)
    {
        Results results =
            Run($"b = {block}\nv = b[2] >> INTEGRATOR()\nwatch(q=b[0], qd=b[1], v=v, x=v >> INTEGRATOR())", dt: 0.125);
        results.Follows("v", t => results.At("qd", (int)(8 * t)));
        results.Follows("x", t => results.At("q", (int)(8 * t)));
        Near(end, results.At("q", ^1));
    }

    [Fact]
    public void A_quintic_honours_its_end_velocities_and_then_holds()
    {
        Results results = Run("b = JTRAJ([1], [3], qd0=[2], qdf=[2], T=1)\nwatch(q=b.q, qd=b.qd, qdd=b.qdd)", end: 2);
        results.Follows("q", t => Min(1 + 2 * t, 3));
        results.Follows("qd", t => t < 1 ? 2 : 0);
        results.Follows("qdd", _ => 0);
    }

    [Fact]
    public void A_driven_trajectory_holds_outside_its_range() =>
        Run("watch(y=((2 * TIME() - 0.5) >> TRAJ([0, 1], [1, 1], traj='quintic'))[0])", dt: 0.125).Follows("y", t =>
        {
            double s = Clamp(2 * t - 0.5, 0, 1);
            return Vector(10 * Pow(s, 3) - 15 * Pow(s, 4) + 6 * Pow(s, 5), 1);
        });

    [Fact]
    public void A_Cartesian_trajectory_moves_and_turns_in_step()
    {
        Results results =
            Run("end = SE3.Tx(2) * SE3.Ry(1)\nwatch(a=CTRAJ(SE3(), end, 3, lspb=False), b=CTRAJ(SE3(), end, 3))", end: 4, dt: 1);
        static SE3 Part(double s) => SE3.Tx(2 * s) * SE3.Ry(s);
        results.Follows("a", t => Part(Min(t / 3, 1)));
        results.Follows("b", t => Part(new[] { 0, 0.25, 0.75, 1, 1 }[(int)t]));
    }

    [Fact]
    public void A_circles_phase_is_in_the_unit_of_its_frequency()
    {
        Results results = Run(
            "watch(a=CIRCLEPATH(2, [1, 0, 3], frequency=0.5, phase=0.25), b=CIRCLEPATH(unit='rad', phase=1, pose=SE3.Rx(1)))");
        results.Follows("a", t => Vector(1 - 2 * Sin(PI * t), 2 * Cos(PI * t), 3));
        results.Follows("b", t => new SE3(Cos(t + 1), Sin(t + 1), 0) * SE3.Rx(1));
    }

    [Theory]
    [InlineData("TRAPEZOIDAL(0, 1, V=1, T=1)", "too small")]
    [InlineData("TRAPEZOIDAL(0, 1, V=2.1)", "too large")]
    [InlineData("JTRAJ([0, 0], [1, 2, 3])", "qf must be a vector of 2")]
    [InlineData("JTRAJ([0], [1], T=0)", "above zero")]
    public void An_impossible_motion_is_refused(string block, string cause) =>
        Assert.Contains(cause, Failure($"watch(y={block}[0])"));
}
