using System.Text;
using System.Text.RegularExpressions;

namespace BdHost.Export;

/// <summary>Fills in the C files of the folder <c>Templates</c>, so that an export holds only what its model needs.</summary>
/// <remarks>
/// <code>
/// //@if a|!b  //@else  //@end    keep the lines between by the model's features
/// //@include FILE                stands for another template
/// @key@                          stands for a value
/// model_ and MODEL_              stand for the export's own prefix
/// </code>
/// In single precision each function of the math library gains its <c>f</c>.
/// </remarks>
internal sealed partial class Template(string prefix, bool isSingle)
{
    public HashSet<string> Features { get; } = [];

    public Dictionary<string, string> Values { get; } = [];

    /// <summary>Whether any name with this prefix could be one that a template uses for something else.</summary>
    public static bool Clashes(string prefix)
    {
        string[] words = [.. typeof(Template).Assembly.GetManifestResourceNames().SelectMany(name => Word().Matches(Read(name)))
            .Select(word => word.Value).Distinct()];
        IEnumerable<string> ours = words.Where(word => word.StartsWith("model_", StringComparison.OrdinalIgnoreCase));
        return prefix != "model" && ours.Select(word => WithPrefix(word, prefix)).Intersect(words).Any();
    }

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Template).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    public void Enable(string feature, bool isPresent = true)
    {
        if (isPresent)
        {
            Features.Add(feature);
        }
    }

    public string Expand(string name)
    {
        var kept = new StringBuilder();
        Select(name, kept);
        string text = WithPrefix(kept.ToString(), prefix);
        text = isSingle ? MathCall().Replace(text, "$1f(") : text;
        return Key().Replace(text, key => Values[key.Groups[1].Value]);
    }

    private static string WithPrefix(string text, string prefix) =>
        Prefix().Replace(text, found => $"{(found.Value == "MODEL_" ? prefix.ToUpperInvariant() : prefix)}_");

    private bool Holds(string condition) => Features.Contains(condition.TrimStart('!')) != condition.StartsWith('!');

    private void Select(string name, StringBuilder kept)
    {
        var conditions = new Stack<bool>();
        foreach (string line in Read(name).Split('\n').SkipLast(1))
        {
            switch (line.Split(' '))
            {
                case ["//@if", string choices]:
                    conditions.Push(choices.Split('|').Any(Holds));
                    break;
                case ["//@else"]:
                    conditions.Push(!conditions.Pop());
                    break;
                case ["//@end"]:
                    conditions.Pop();
                    break;
                case ["//@include", string other] when !conditions.Contains(false):
                    Select(other, kept);
                    break;
                case var _ when !conditions.Contains(false):
                    kept.Append(line).Append('\n');
                    break;
            }
        }
    }

    [GeneratedRegex(@"\w+_\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\b(model|MODEL)_")]
    private static partial Regex Prefix();

    [GeneratedRegex(@"\b(fabs|fmod|floor|rint|sqrt|hypot|copysign)\(")]
    private static partial Regex MathCall();

    [GeneratedRegex("@([a-z_]+)@")]
    private static partial Regex Key();
}
