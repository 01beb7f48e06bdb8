namespace BdHost.Blocks.Core;

/// <summary>Declares the impacts of a position and its speed on their limits, and the rests that follow.</summary>
internal sealed class HardStops
{
    // A bounce this much slower than the hardest impact is 1e12 times lower, so the body is put to rest instead.
    private const double NegligibleSpeed = 1e-6;

    // A bounce that changes the time or the position by less than this share of itself is lost in rounding.
    private const double Rounding = 1e-14;

    private readonly BlockBuilder _block;
    private readonly Signal _x;
    private readonly Signal _v;
    private readonly Func<Signal> _a;
    private readonly Limits _stops;

    // 1 on the upper stop, -1 on the lower, and 0 in flight.
    private readonly HeldState _resting;

    // The speed of the hardest impact since the last rest.
    private readonly HeldState _hardest;

    // 1 past the upper stop, -1 past the lower, and 0 between.
    private readonly Signal _past;

    public HardStops(
        BlockBuilder block, ContinuousState x, ContinuousState v, Func<Signal> a, Limits stops, Signal restitution,
        Signal resting)
    {
        _block = block;
        _x = x.Value;
        _v = v.Value;
        _a = a;
        _stops = stops;
        _resting = block.HeldState("resting", resting);
        _hardest = block.HeldState("hardest_impact", Signal.Zeros(_x.Shape));
        _past = _x.Each(i => Expr.Locate(_x[i] > stops.Max[i]) - Expr.Locate(_x[i] < stops.Min[i]));
        Position = _x.Each(i => Expr.Select(_past[i], Stop(i, _past[i]), _x[i]));
        v.Derivative(() => _x.Each(i => Expr.Select(Side(i), 0, a()[i])));
        x.TrimCondition(a, stops.Min, stops.Max);
        v.TrimCondition(() => -_v);

        // Just after it leaves a stop the dense output may bulge past it, so an impact also needs a speed that is outward.
        Signal hits = _x.Each(i => Expr.Locate(Expr.Select(_past[i], _past[i] * _v[i], -1) > 0));
        Func<Signal> leaves = Once.Of(() => _x.Each(Leaves));
        block.When(() => hits.Any() | leaves().Any(), update =>
        {
            Signal rebound = _x.Each(i => -restitution[i] * _v[i]);
            Signal rests = _x.Each(i => hits[i] & EndsAtRest(i, rebound[i]));
            update[x] = _x.Each(i => Expr.Select(hits[i] | leaves()[i], Position[i], _x[i]));
            update[v] = _x.Each(i => Expr.Select(rests[i], 0, Expr.Select(hits[i], rebound[i], _v[i])));
            update[_resting] = _x.Each(i => Expr.Select(rests[i], _past[i], Expr.Select(hits[i] | leaves()[i], 0, Side(i))));
            update[_hardest] = _x.Each(i =>
                Expr.Select(rests[i], 0, Expr.Max(_hardest.Value[i], Expr.Select(hits[i], Expr.Abs(_v[i]), 0))));
        });
    }

    /// <summary>The position, which is never past a stop.</summary>
    public Signal Position { get; }

    private Expr Side(int i) => _resting.Value[i];

    private Expr Stop(int i, Expr side) => Expr.Select(side > 0, _stops.Max[i], _stops.Min[i]);

    /// <summary>A rest also ends if an event moves the body, or a param moves the stop.</summary>
    private Expr Leaves(int i)
    {
        Expr gap = _x[i] - Stop(i, Side(i));
        return Expr.Locate(Expr.Select(Side(i), -Side(i) * _a()[i], -1) > 0)
            | Expr.Locate(Expr.Select(Side(i), gap * gap - Expr.Pow(Rounding * _x[i], 2), -1) > 0);
    }

    private Expr EndsAtRest(int i, Expr rebound)
    {
        Expr speed = Expr.Abs(rebound);
        Expr pressing = _past[i] * _a()[i];
        Expr isSlow = speed <= NegligibleSpeed * _hardest.Value[i];
        Expr isBrief = speed <= pressing * Rounding * Expr.Abs(_block.Time);
        Expr isLow = speed * speed <= pressing * Rounding * Expr.Abs(_x[i]);
        return ((pressing >= 0) & (isSlow | isBrief | isLow)) | (_stops.Max[i] <= _stops.Min[i]);
    }
}
