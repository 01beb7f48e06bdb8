namespace BdHost.Blocks.Core;

[Block("RATE_LIMIT", "Follows its input, but no faster than a given rate.", Category = Categories.Nonlinear,
    Example = "RATE_LIMIT(rising=2, falling=5)",
    Details = "y = u exactly while the input's slope is within the limits. After a jump, or once the input is too steep, y "
        + "moves at the limit until it meets the input again. Each change is located. A jump below a millionth of |y| + "
        + "min(1, rate) passes unslowed.")]
public sealed class RateLimiter : Block
{
    [Parameter("rising", "The fastest rise in a second: one for all elements, or one for each. It may be inf.")]
    public Signal Rising { get; init; } = 1;

    [Parameter("falling", "The fastest fall in a second, of either sign. By default it equals rising.")]
    public Signal? Falling { get; init; }

    [Parameter("x0", "The initial output. By default it is the first input.")]
    public Signal? X0 { get; init; }

    protected override void Define(BlockBuilder block)
    {
        Signal falling = (Falling ?? Rising).Map(Expr.Abs);
        block.Check(Signal.Zip(Rising, falling, (up, down) => (up > 0) & (down > 0)).All(),
            "rising must be above zero, and falling not zero");
        Input input = block.Input();

        // The states take the input's shape, which is known only once the input can be read.
        Func<Slew> slew = Once.Of(() =>
        {
            Signal u = input.Value.RequireArray();
            return new Slew(block, u, Rising.SpreadOver(u, "rising"), falling.SpreadOver(u, "falling"), X0?.SpreadOver(u, "x0"));
        });
        block.Output(() => slew().Output);
        block.When(() => slew().Changes.Any(), update => slew().Change(update));
    }

    /// <summary>
    /// While an element follows, its output is the input itself, and its state integrates the input's slope: a gap between the
    /// two is then a jump, and the state is where the output was before it. While it slews, the state is the output.
    /// </summary>
    private sealed class Slew
    {
        // The mode of an element is one of these, or 1 or -1 while it slews up or down.
        private const double Following = 0;
        private const double NotStarted = 2;

        // A gap this small is the solver's error in the state.
        private const double JumpTolerance = 1e-6;

        private readonly ContinuousState _x;
        private readonly HeldState _mode;
        private readonly Element[] _elements;

        public Slew(BlockBuilder block, Signal u, Signal up, Signal down, Signal? x0)
        {
            _x = block.State("x", x0 ?? Signal.Zeros(u.Shape));
            _mode = block.HeldState("mode", u.Each(_ => x0 is null ? NotStarted : Following));
            _elements =
                [.. Enumerable.Range(0, u.Count).Select(i => new Element(u[i], _x.Value[i], _mode.Value[i], up[i], down[i]))];
            _x.Derivative(() => Each(element => element.Rate));
            _x.RestsWhere(() => u - _x.Value);
            Output = Each(element => element.Output);
            Changes = Each(element => element.Changes);
        }

        public Signal Output { get; }

        public Signal Changes { get; }

        public void Change(EventUpdate update)
        {
            update[_x] = Each(element => element.NextState);
            update[_mode] = Each(element => element.NextMode);
        }

        private Signal Each(Func<Element, Expr> value) => _x.Value.Each(i => value(_elements[i]));

        private sealed class Element
        {
            public Element(Expr u, Expr x, Expr mode, Expr up, Expr down)
            {
                (Expr follows, Expr starts, Expr rises) = (Expr.Equal(mode, Following), Expr.Equal(mode, NotStarted), mode > 0);
                (Expr slope, Expr gap) = (Expr.TimeDerivative(u), u - x);
                Expr tolerance = JumpTolerance * (Expr.Abs(x) + Expr.Min(1, Expr.Min(up, down)));
                Expr jumped = Expr.Locate(Expr.Select(follows, Expr.Abs(gap) - tolerance, -1) > 0);
                Output = Expr.Select(starts | (follows & !jumped), u, Shapes.UnlessNaN(u, x));
                Rate = Expr.Select(follows | starts, slope, Expr.Select(rises, up, -down));

                // A slew that begins on the input must not end there on rounding alone, while the input still runs away.
                Expr outruns = Expr.Select(rises, slope - up, -slope - down) >= 0;
                Expr overtaken = -mode * gap - Expr.Select(outruns, tolerance, 0);
                Expr tooSteep = Expr.Max(slope - up, -slope - down);
                Changes = starts | jumped | Expr.Locate(Expr.Select(follows, tooSteep, overtaken) > 0);

                Expr isApart =
                    !starts & (Expr.Abs(gap) > tolerance / 2) & (Expr.Select(gap > 0, up, down) < double.PositiveInfinity);
                NextState = Expr.Select(Changes & !isApart, u, x);
                NextMode = Expr.Select(Changes, Expr.Select(isApart, Expr.Sign(gap), (slope > up) - (-slope > down)), mode);
            }

            public Expr Output { get; }

            public Expr Rate { get; }

            public Expr Changes { get; }

            public Expr NextState { get; }

            public Expr NextMode { get; }
        }
    }
}
