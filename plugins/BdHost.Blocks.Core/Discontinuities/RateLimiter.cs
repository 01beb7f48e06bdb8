namespace BdHost.Blocks.Core;

[Block("RATE_LIMIT", "Follows its input, but no faster than a given rate.", Category = Categories.Nonlinear,
    Example = "RATE_LIMIT(rising=2, falling=5)",
    Details = "y = u exactly while the input's slope is within the limits. After a jump, or once the input is too steep, y "
        + "moves at the limit until it meets the input again. Each change is located. A jump passes unslowed only if it is "
        + "below a millionth of the distance that y has followed, or would take less than a billionth of the run.")]
public sealed class RateLimiter : Block
{
    [Parameter("rising", "The fastest rise in a second: one for all elements, or one for each. It may be inf.")]
    public Signal Rising { get; init; } = 1;

    [Parameter("falling", "The fastest fall in a second, of either sign. By default it equals rising.")]
    public Signal? Falling { get; init; }

    [Parameter("x0", "The initial output. By default it is the first input.")]
    public Signal? X0 { get; init; }

    protected override BlockLook DiagramLook => new() { Icon = Icons.LimitedSlope };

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

        // A gap is the solver's error in the state, and no jump, if it is within these shares of the distance that the state has
        // followed, of its size, and of the distance that it could slew in the whole run.
        private const double ShareOfDistance = 1e-6;
        private const double ShareOfSize = 1e-14;
        private const double ShareOfRange = 1e-9;

        private readonly ContinuousState _x;
        private readonly HeldState _mode;
        private readonly HeldState _anchor;
        private readonly HeldState _span;
        private readonly Element[] _elements;
        private readonly Expr _nextSpan;

        public Slew(BlockBuilder block, Signal u, Signal up, Signal down, Signal? x0)
        {
            _x = block.State("x", x0 ?? Signal.Zeros(u.Shape));
            _mode = block.HeldState("mode", u.Each(_ => x0 is null ? NotStarted : Following));
            _anchor = block.HeldState("anchor", x0 ?? Signal.Zeros(u.Shape));

            // The length of the run, noted at the first change, which is at its start.
            _span = block.HeldState("span", 0);
            Expr span = _span.Value.Scalar;
            _nextSpan = Expr.Select(span, span, Expr.Max(Expr.Abs(block.EndTime - block.Time), double.Epsilon));
            _elements = new Element[u.Count];
            for (int i = 0; i < u.Count; i++)
            {
                Expr x = _x.Value[i];
                Expr range = Expr.Select(span, span * Expr.Min(up[i], down[i]), 0);
                Expr least = ShareOfSize * Expr.Abs(_anchor.Value[i]) + ShareOfRange * range;
                _elements[i] = new Element(u[i], x, _mode.Value[i], up[i], down[i], x - _anchor.Value[i], least, !span);
            }

            _x.Derivative(() => Each(element => element.Rate));
            _x.TrimCondition(() => u - _x.Value);
            Output = Each(element => element.Output);
            Changes = Each(element => element.Changes);
        }

        public Signal Output { get; }

        public Signal Changes { get; }

        public void Change(EventUpdate update)
        {
            update[_x] = Each(element => element.NextState);
            update[_mode] = Each(element => element.NextMode);
            update[_anchor] = _x.Value.Each(i => Expr.Select(Changes[i], _elements[i].NextState, _anchor.Value[i]));
            update[_span] = _nextSpan;
        }

        private Signal Each(Func<Element, Expr> value) => _x.Value.Each(i => value(_elements[i]));

        private sealed class Element
        {
            /// <param name="u">The input.</param>
            /// <param name="x">The state.</param>
            /// <param name="mode">The mode.</param>
            /// <param name="up">The fastest rise.</param>
            /// <param name="down">The fastest fall.</param>
            /// <param name="followed">How far the state has moved since the last change.</param>
            /// <param name="least">A gap up to this size is no jump, even if the state has not moved.</param>
            /// <param name="isFirst">Whether the run has yet to make its first change.</param>
            public Element(Expr u, Expr x, Expr mode, Expr up, Expr down, Expr followed, Expr least, Expr isFirst)
            {
                Expr follows = Expr.Equal(mode, Following);
                Expr starts = Expr.Equal(mode, NotStarted);
                Expr rises = mode > 0;
                Expr slope = Expr.TimeDerivative(u);
                Expr gap = u - x;

                // Each comparison sees a constant in the modes in which it does not matter, so that it causes no event there.
                // Testing with both signs amounts to taking |followed|, without the corner that Abs would add.
                Expr Exceeds(Expr value, Expr sign) =>
                    Expr.Select(follows, value - (sign * ShareOfDistance * followed + least), -1) > 0;
                Expr Beyond(Expr value) => Exceeds(value, 1) & Exceeds(value, -1);
                Expr jumped = Expr.Locate(Beyond(gap) | Beyond(-gap));
                Output = Expr.Select(starts | (follows & !jumped), u, Shapes.UnlessNaN(u, x));
                Rate = Expr.Select(follows | starts, slope, Expr.Select(rises, up, -down));

                // A slew that begins on the input must not end there on rounding alone, while the input still runs away.
                Expr tolerance = ShareOfDistance * Expr.Abs(followed) + least;
                Expr tooSteep = (Expr.Select(follows, slope - up, -1) > 0) | (Expr.Select(follows, -slope - down, -1) > 0);
                Expr overtaken = Expr.Select(follows | starts, -1, -mode * gap) > 0;
                Expr isCatching = Expr.Select(overtaken, Expr.Select(rises, up - slope, slope + down), -1) > 0;
                Expr hasPassed = Expr.Select(overtaken, -mode * (gap + ShareOfDistance * followed) - least, -1) > 0;
                Changes = isFirst | jumped | Expr.Locate(tooSteep | isCatching | hasPassed);

                // After a change it slews towards the input if they are apart, or with the input if that is too steep.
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
