namespace BdHost.Kernel;

/// <summary>Suggests what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Text to end a message with: <c>"; did you mean X?"</c>, or nothing.</summary>
    public static string Hint(string given, IEnumerable<string> known) =>
        Nearest(given, known) is { } meant ? $"; did you mean {meant}?" : "";

    /// <summary>The first of some names, for a message that says what there is.</summary>
    public static string ListSome(IEnumerable<string> names)
    {
        const int MaxListed = 20;
        return string.Join(", ", names.Take(MaxListed));
    }

    public static string? Nearest(string given, IEnumerable<string> known)
    {
        int allowed = Math.Min(3, (given.Length + 1) / 3);
        return known
            .Where(name => name != given)
            .Select(name =>
                (Name: name, Cost: Math.Min(Distance(given, name, allowed), Abbreviates(name, given) ? allowed : int.MaxValue)))
            .Where(candidate => candidate.Cost <= allowed)
            .OrderBy(candidate => candidate.Cost)
            .ThenBy(candidate => Math.Abs(candidate.Name.Length - given.Length))
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    private static bool Abbreviates(string a, string b) => Math.Min(a.Length, b.Length) >= 3
        && (a.StartsWith(b, StringComparison.OrdinalIgnoreCase) || b.StartsWith(a, StringComparison.OrdinalIgnoreCase));

    // Optimal string alignment: insertions, deletions, replacements and swaps of neighbours, ignoring case.
    private static int Distance(string given, string name, int allowed)
    {
        // The time taken grows as the square of the length, and so long a text is no misspelt name.
        const int MaxLength = 100;
        if (Math.Abs(given.Length - name.Length) > allowed || given.Length > MaxLength)
        {
            return int.MaxValue;
        }

        string a = given.ToUpperInvariant();
        string b = name.ToUpperInvariant();
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
