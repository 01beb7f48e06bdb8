namespace BdHost.Testing;

/// <summary>What a <see cref="BlockRig"/> feeds to one input.</summary>
public sealed class Stimulus
{
    private Stimulus(Action<BlockBuilder> define) => Source = new SourceBlock(define);

    internal Block Source { get; }

    /// <summary>A constant scalar.</summary>
    public static implicit operator Stimulus(double value) => Constant(value);

    /// <summary>A constant of any kind: a scalar, an array, a pose.</summary>
    public static Stimulus Constant(Signal value) => Of(_ => value);

    /// <summary>A smooth function of time, such as <c>t => Expr.Sin(t)</c>.</summary>
    public static Stimulus Of(Func<Expr, Signal> function) => new(block => block.Output(() => function(block.Time)));

    /// <summary>A jump at a time, at which the solver stops; by default from 0 to 1.</summary>
    public static Stimulus Step(double time, Signal? before = null, Signal? after = null) => new(block =>
    {
        Expr hasJumped = block.InstantsPassed(time);
        block.Output(() => Signal.Select(hasJumped, after ?? 1.0, before ?? 0.0));
    });

    private sealed class SourceBlock(Action<BlockBuilder> define) : Block
    {
        protected internal override void Define(BlockBuilder block) => define(block);
    }
}
