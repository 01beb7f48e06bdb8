using System.Globalization;

namespace BdHost.Fmi;

/// <summary>Numbers and lists for messages.</summary>
internal static class Words
{
    private const int LongestList = 12;

    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string List(IEnumerable<string> names) => names.ToArray() switch
    {
        [] => "none",
        { Length: > LongestList } all => $"{string.Join(", ", all[..LongestList])} and {all.Length - LongestList} more",
        var all => string.Join(", ", all),
    };
}
