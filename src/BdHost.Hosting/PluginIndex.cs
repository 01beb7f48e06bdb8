using BdHost.Kernel;

namespace BdHost.Hosting;

/// <summary>
/// What some plugins offer, known without them: so a message can name one that is missing, and a name leads straight to the one
/// to load. Each line is <c>assembly: kind: name name ...</c>.
/// </summary>
/// <param name="read">Gives the text.</param>
internal sealed class PluginIndex(Func<string> read)
{
    private const string Separator = ": ";

    private string[] Lines => field ??= read().ReplaceLineEndings("\n").Split('\n');

    /// <summary>The lines for one plugin.</summary>
    public static IEnumerable<string> Describe(string assembly, PluginContents plugin) => plugin.Offers()
        .Select(names => string.Join(Separator, assembly, names.Key, string.Join(' ', names.Order(StringComparer.Ordinal))));

    /// <summary>The assembly of the plugin that offers something of a kind, or of any kind; or null.</summary>
    public string? Find(string? kind, string name)
    {
        string word = $" {name} ";
        foreach (string line in Lines)
        {
            if (line.Split(Separator) is [string assembly, string offered, string names] && offered == (kind ?? offered)
                && $" {names} ".Contains(word, StringComparison.Ordinal))
            {
                return assembly;
            }
        }

        return null;
    }
}
