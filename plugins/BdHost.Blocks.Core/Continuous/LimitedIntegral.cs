namespace BdHost.Blocks.Core;

/// <summary>
/// A continuous state that stays between limits. Each element is free or rests on a limit, and the comparisons that say when that
/// changes look only at what matters in that mode; so while it is free, a change in the sign of its rate is no event.
/// </summary>
internal static class LimitedIntegral
{
    // Within this share of its size, a state may be off a limit by the solver's error; further off, an event has moved it.
    private const double Tolerance = 1e-9;

    public static ContinuousState Declare(BlockBuilder block, string name, Signal initial, Func<Signal> rate, Limits? limits)
    {
        ContinuousState x = block.State(name, limits?.SpreadOver(initial).Clip(initial) ?? initial);
        if (limits is null)
        {
            x.Derivative(rate);
        }
        else
        {
            HeldState resting = block.HeldState($"{name}_resting", Signal.Zeros(initial.Shape));
            Limit(block, x, resting, Once.Of(rate), limits.SpreadOver(initial), initial);
        }

        return x;
    }

    /// <summary>The state may stray past a limit by the solver's error, and within a step; this never does.</summary>
    public static Signal Output(ContinuousState x, Limits? limits) => limits?.SpreadOver(x.Value).Clip(x.Value) ?? x.Value;

    /// <summary>Each element of <paramref name="resting"/> is 1 on the upper limit, -1 on the lower, and 0 between.</summary>
    private static void Limit(
        BlockBuilder block, ContinuousState state, HeldState resting, Func<Signal> rate, Limits limits, Signal initial)
    {
        Signal x = state.Value;
        Signal side = resting.Value;
        state.Derivative(() => x.Each(i => Expr.Select(side[i], 0, rate()[i])));
        state.TrimCondition(rate, limits.Min, limits.Max);

        (Expr Changes, Expr NextSide) NextMode(int i)
        {
            Expr min = limits.Min[i];
            Expr max = limits.Max[i];
            Expr isFree = !side[i];
            Expr isAbove = x[i] > max;
            Expr isBelow = x[i] < min;
            Expr slack = Slack(min, max, initial[i]);

            // Arriving also needs a rate that points outward, since just after a release the dense output may bulge past the
            // limit.
            Expr outward = Expr.Select(isFree, isAbove - isBelow, side[i]);
            Expr push = Expr.Select(outward, outward * rate()[i], -1);
            Expr excess = Expr.Select(outward > 0, x[i] - max, Expr.Select(outward < 0, min - x[i], 0));
            Expr presses = Expr.Locate(push >= 0);
            Expr hasMoved = Expr.Locate(Expr.Abs(excess) > slack);
            Expr changes = Expr.Select(isFree, presses, !presses) | hasMoved;
            return (changes, Expr.Select(changes, Expr.Select(isFree & presses, outward, 0), side[i]));
        }

        Func<(Expr Changes, Expr NextSide)[]> reviews = Once.Of(() => Enumerable.Range(0, x.Count).Select(NextMode).ToArray());
        block.When(() => x.Each(i => reviews()[i].Changes).Any(), update =>
        {
            update[resting] = x.Each(i => reviews()[i].NextSide);
            update[state] = limits.Clip(x);
        });
    }

    /// <summary>A share of the state's size, as far as its limits and its initial value tell that.</summary>
    private static Expr Slack(Expr min, Expr max, Expr initial)
    {
        static Expr Size(Expr value) => Expr.Select(Expr.Abs(value) < double.PositiveInfinity, Expr.Abs(value), 0);
        Expr size = Size(min) + Size(max) + Size(initial);
        return Tolerance * Expr.Select(size > 0, size, 1);
    }
}
