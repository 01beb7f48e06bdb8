namespace BdHost.Blocks.Core;

/// <summary>
/// A continuous state that stays between limits. Each element is free or rests on a limit, and one function for each says when
/// that changes; so while it is free, a change in the sign of its rate is no event.
/// </summary>
internal static class LimitedIntegral
{
    // Within this of a limit, a state may be off it by the solver's error; further off, it has really moved.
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
            Limit(block, x, resting, Once.Of(rate), limits.SpreadOver(initial));
        }

        return x;
    }

    /// <summary>Each element of <paramref name="resting"/> is 1 on the upper limit, -1 on the lower, and 0 between.</summary>
    private static void Limit(BlockBuilder block, ContinuousState state, HeldState resting, Func<Signal> rate, Limits limits)
    {
        (Signal x, Signal side) = (state.Value, resting.Value);
        state.Derivative(() => x.Each(i => Expr.Select(side[i], 0, rate()[i])));
        state.RestsWhere(rate, limits.Min, limits.Max);

        Expr Guard(int i)
        {
            (Expr above, Expr below) = (x[i] - limits.Max[i], limits.Min[i] - x[i]);
            (Expr excess, Expr slack) = (Expr.Max(above, below), Tolerance * (1 + Expr.Abs(x[i])));
            Expr release = Expr.Select(Expr.Abs(excess) > slack, 1, -side[i] * rate()[i]);

            // Just after a release the dense output may bulge past the limit, although the rate points inward.
            Expr arrival = excess - Expr.Select(Expr.Select(above > below, rate()[i], -rate()[i]) < 0, slack, 0);
            return Expr.Select(side[i], release, arrival);
        }

        Func<Signal> changes = Once.Of(() => x.Each(i => Expr.Locate(Guard(i) > 0)));
        block.When(() => changes().Any(), update =>
        {
            Signal kept = limits.Clip(x);
            Expr Outward(int i) => (kept[i] >= limits.Max[i]) * (rate()[i] >= 0) - (kept[i] <= limits.Min[i]) * (rate()[i] < 0);
            update[resting] = x.Each(i => Expr.Select(changes()[i], Outward(i), side[i]));
            update[state] = kept;
        });
    }
}
