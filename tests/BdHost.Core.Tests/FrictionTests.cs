using static System.Math;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class FrictionTests
{
    [Fact]
    public void It_holds_up_to_the_static_force_and_then_slides_at_the_lower() => Run("""
        v = INTEGRATOR()
        friction = v >> FRICTION(1, static=2)
        v[0] = TIME() - friction
        watch(y=friction, v=v)
        """).Follows(t => t < 2 ? t : 1).Follows(t => t < 2 ? 0 : (t * t - 4) / 2 - (t - 2), "v");

    [Fact]
    public void A_body_that_slides_to_a_halt_stays_under_a_force_between_the_two() => Run("""
        v = INTEGRATOR(x0=-3)
        friction = v >> FRICTION(1, static=2.5)
        v[0] = 2 - friction
        watch(y=friction, v=v)
        """).Follows(t => t < 1 ? -1 : 2).Follows(t => Min(3 * t - 3, 0), "v");

    [Fact]
    public void Each_element_has_its_own_dry_and_viscous_friction() => Run("""
        v = INTEGRATOR(x0=[2, -2])
        v[0] = -(v >> FRICTION([1, 2], viscous=[1, 0]))
        watch(y=v)
        """).Follows(t => Max(3 * Exp(-t) - 1, 0), "y[0]").Follows(t => Min(2 * t - 2, 0), "y[1]");

    [Fact]
    public void A_clutch_locks_and_then_carries_what_the_second_body_needs() => Run("""
        a, b = INTEGRATOR(x0=3), INTEGRATOR()
        clutch = (a - b) >> FRICTION(2)
        a[0] = 1 - clutch
        b[0] = clutch
        watch(y=clutch, b=b)
        """).Follows(t => t < 1 ? 2 : 0.5).Follows(t => t < 1 ? 2 * t : 1.5 + t / 2, "b");

    [Fact]
    public void A_slide_on_its_stop_leaves_only_when_the_pull_beats_static_friction() => Run("""
        slide = INTEGRATOR2(max=1)
        slide[0] = PIECEWISE((0, 3), (2, -1.5), (3, -3)) - (slide.v >> FRICTION(1, static=2))
        watch(y=slide.x)
        """).Follows(t => t < 3 ? Min(t * t, 1) : 1 - Pow(t - 3, 2));

    [Fact]
    public void Static_friction_below_the_sliding_is_refused() =>
        Assert.Contains("static must not be below coulomb", ErrorOf("TIME() >> FRICTION(2, static=1)"));
}
