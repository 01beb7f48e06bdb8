namespace BdHost.Language;

/// <summary>A slice as written. Its parts need not be whole, as in <c>np.r_[0:1:0.1]</c>.</summary>
internal sealed record ScriptSlice(object? Start, object? Stop, object? Step)
{
    public Slice ToSlice() => new(Bound(Start), Bound(Stop), Bound(Step));

    public int[] Indices(int length)
    {
        int[] indices = ToSlice().Indices(length);
        Execution.Charge(indices.Length / PerStep.ArrayElements);
        return indices;
    }

    private static int? Bound(object? part) =>
        part is null ? null : (int)Math.Clamp(Value.ToLong(part), -int.MaxValue, int.MaxValue);
}
