namespace BdHost.Blocks.Core;

/// <summary>Pieces of text that the looks of several blocks share.</summary>
internal static class Looks
{
    /// <summary>A pair of limits, as "±2" or "0 … 5"; null if they are arrays, which would not fit.</summary>
    public static string? Range(Signal min, Signal max)
    {
        if (min.Count != 1 || max.Count != 1)
        {
            return null;
        }

        string lower = BlockLook.Abbreviate(min[0]);
        string upper = BlockLook.Abbreviate(max[0]);
        return lower == $"−{Factor(max[0])}" ? $"±{Factor(max[0])}" : $"{lower} … {upper}";
    }

    /// <summary>A superscript. One within it cannot be raised again, and is written with a bare ^.</summary>
    public static string Raised(string text) => "^{" + text.Replace("{", "").Replace("}", "") + "}";

    /// <summary>A value that is to multiply something, in brackets if it is a sum.</summary>
    public static string Factor(Signal value)
    {
        string text = BlockLook.Abbreviate(value);
        return value.Shape.Rank == 0 && text.Contains(' ') ? $"({text})" : text;
    }
}
