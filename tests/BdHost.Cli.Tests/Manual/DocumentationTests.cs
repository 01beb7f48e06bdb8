using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>Every C# example in the manual is a quotation from code that is built and run.</summary>
public sealed partial class DocumentationTests
{
    [Fact]
    public void EachCSharpBlockIsQuotedFromTheSampleOrTheTests()
    {
        string[] folders = ["examples", "tests", "plugins"];
        string compiled = string.Concat(folders.SelectMany(folder => Files(folder, "*.cs", SearchOption.AllDirectories))
            .Select(path => Squeeze(File.ReadAllText(path))));
        var paragraphs =
            Files("docs", "*.md", SearchOption.AllDirectories).Concat(Files("", "*.md", SearchOption.TopDirectoryOnly))
            .SelectMany(page => CSharpBlock().Matches(File.ReadAllText(page).ReplaceLineEndings("\n"))
                .SelectMany(block => block.Groups[1].Value.Split("\n\n"))
                .Select(code => (Page: Path.GetFileName(page), Code: code)))
            .ToList();

        string[] strays = [.. paragraphs.Where(one => !compiled.Contains(Squeeze(one.Code), StringComparison.Ordinal))
            .Select(one => $"{one.Page}:\n{one.Code}")];

        Assert.NotEmpty(paragraphs);
        Assert.True(
            strays.Length == 0, $"These are in no source file under examples, tests or plugins:\n{string.Join("\n\n", strays)}");
    }

    [Fact]
    public async Task TheEmbeddingSampleGivesTheResultsThatItExpects()
    {
        using Process sample =
            Process.Start(new ProcessStartInfo("dotnet", [Repository.At(Repository.Setting("EmbeddingSample"))])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;

        string[] printed = await Task.WhenAll(sample.StandardOutput.ReadToEndAsync(), sample.StandardError.ReadToEndAsync());

        Assert.Equal("", printed[1]);
        Assert.Contains("Every example gave the expected result.", printed[0]);
    }

    private static IEnumerable<string> Files(string folder, string pattern, SearchOption depth) =>
        Directory.EnumerateFiles(Repository.At(folder), pattern, depth);

    private static string Squeeze(string code) => CommentOrSpace().Replace(code, "");

    [GeneratedRegex(@"^```(?:csharp|cs|c#)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex(@"//.*|#(?:end)?region.*|\s")]
    private static partial Regex CommentOrSpace();
}
