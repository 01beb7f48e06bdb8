using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>A fenced block. Its opening line may have tags after the language, as in <c>python file=speed.bds</c>.</summary>
internal sealed record Snippet(int Line, string Language, IReadOnlyList<string> Tags, string Text)
{
    /// <summary>The value of a tag that is written <c>name=value</c>, or null.</summary>
    public string? Tag(string name) =>
        Tags.FirstOrDefault(tag => tag.StartsWith($"{name}=", StringComparison.Ordinal))?[(name.Length + 1)..];
}

/// <summary>The README, or a page under docs/.</summary>
internal sealed partial class ManualPage
{
    /// <param name="path">From the root of the repository.</param>
    public ManualPage(string path)
    {
        string text = File.ReadAllText(Repository.At(path)).ReplaceLineEndings("\n");
        Name = path;
        Prose = Fence().Replace(text, "");
        Snippets = [.. Fence().Matches(text).Select(fence =>
        {
            string[] words = fence.Groups["opening"].Value.Split(' ');
            int line = 1 + text.AsSpan(0, fence.Index).Count('\n');
            return new Snippet(line, words[0], words[1..], fence.Groups["text"].Value);
        })];
    }

    public static IReadOnlyList<ManualPage> All { get; } =
    [
        new("README.md"),
        .. Directory.GetFiles(Repository.At("docs"), "*.md").Order()
            .Select(path => new ManualPage($"docs/{Path.GetFileName(path)}")),
    ];

    public string Name { get; }

    /// <summary>All that is outside the fences.</summary>
    public string Prose { get; }

    public IReadOnlyList<Snippet> Snippets { get; }

    public IEnumerable<string> InlineCode => CodeSpan().Matches(Prose).Select(span => span.Groups[1].Value);

    /// <summary>The targets of its links and pictures.</summary>
    public IEnumerable<string> Links => Link().Matches(CodeSpan().Replace(Prose, "")).Select(link => link.Groups["target"].Value);

    /// <summary>The anchor of each heading, as GitHub spells it.</summary>
    public IReadOnlyList<string> Anchors => field ??= [.. Heading().Matches(Prose)
        .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant())];

    [GeneratedRegex(@"^ *```(?<opening>[^\n]*)\n(?<text>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex CodeSpan();

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)\)|src=""(?<target>[^""]+)""")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
