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

    private List<Line> Lines => field ??= Parse();

    /// <summary>The lines for one plugin.</summary>
    public static IEnumerable<string> Describe(string assembly, PluginContents plugin) => plugin.Offers()
        .Select(names => string.Join(Separator, assembly, names.Key, string.Join(' ', names.Order(StringComparer.Ordinal))));

    /// <summary>The assembly of the plugin that offers something of a kind, or of any kind; or null.</summary>
    public string? Find(string? kind, string name)
    {
        foreach (Line line in Lines)
        {
            if (line.Kind == (kind ?? line.Kind) && Array.IndexOf(line.Names, name) >= 0)
            {
                return line.Assembly;
            }
        }

        return null;
    }

    private List<Line> Parse()
    {
        List<Line> lines = [];
        foreach (string line in read().Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.Split(Separator) is [string assembly, string kind, string names])
            {
                lines.Add(new Line(assembly, kind, names.Split(' ')));
            }
        }

        return lines;
    }

    private sealed record Line(string Assembly, string Kind, string[] Names);
}
