namespace BdHost.Blocks.Core;

/// <summary>A lower and an upper limit for each element of a signal; an absent one is infinite.</summary>
internal sealed record Limits(Signal Min, Signal Max)
{
    /// <summary>The limits that <c>min</c> and <c>max</c> give, or null if neither limits anything.</summary>
    public static Limits? Of(BlockBuilder block, Signal? min, Signal? max)
    {
        static bool IsAbsent(Signal? limit, double infinity) => limit is null
            || (limit is { IsArray: true, Count: 1 } && limit[0].TryGetConstant(out double value) && value == infinity);
        if (IsAbsent(min, double.NegativeInfinity) && IsAbsent(max, double.PositiveInfinity))
        {
            return null;
        }

        var limits = new Limits(min ?? double.NegativeInfinity, max ?? double.PositiveInfinity);
        block.CheckOrder(limits.Min, limits.Max, "min must not be above max");
        return limits;
    }

    /// <summary>The limits that a pair gives, or a number either side of zero; null for none.</summary>
    public static Limits? OfBand(BlockBuilder block, Signal? band, string name)
    {
        Limits? limits = band switch
        {
            null => null,
            { IsArray: true, Count: 1 } => new Limits(-band[0], band[0]),
            { IsArray: true, Count: 2 } => new Limits(band[0], band[1]),
            _ => throw new ModelException($"{name} must be a number or a pair, not {band.Describe()}"),
        };
        if (limits is not null)
        {
            block.CheckOrder(limits.Min, limits.Max, $"{name} must be a number that is not negative, or an ascending pair");
        }

        return limits;
    }

    public Limits SpreadOver(Signal signal) => new(Min.SpreadOver(signal, "min"), Max.SpreadOver(signal, "max"));

    public Signal Clip(Signal signal) => Signal.Zip(Signal.Zip(signal, Min, Expr.Max), Max, Expr.Min);
}
