using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>What the manual points to is there, and the manual points to all that it should.</summary>
public sealed partial class CrossReferenceTests : Sandbox
{
    [Fact]
    public void EveryLinkLeadsToAFileAndItsHeading() => AssertNone(
        from page in ManualPage.All
        from link in page.Links
        where !link.Contains("://", StringComparison.Ordinal) && !Resolves(page, link)
        select $"{page.Name}: {link}");

    [Fact]
    public void TheReadmeLinksToEveryPage() => AssertNone(
        ManualPage.All.Select(page => page.Name).Except(["README.md", .. new ManualPage("README.md").Links]));

    [Fact]
    public void EveryPathIntoTheRepositoryExists() => AssertNone(
        from page in ManualPage.All
        from code in page.InlineCode
        where RepositoryPath().IsMatch(code) && !Path.Exists(Repository.At(code))
        select $"{page.Name}: {code}");

    [Fact]
    public void EverySourceFileAndCSharpNameExists()
    {
        string[] folders = ["src", "plugins", "tests"];
        string[] files =
            [.. folders.SelectMany(folder => Directory.GetFiles(Repository.At(folder), "*.cs", SearchOption.AllDirectories))];
        HashSet<string> names = [.. files.SelectMany(file => CompoundNames(File.ReadAllText(file)))];
        bool IsFile(string ending) => files.Any(file => file.Replace('\\', '/').EndsWith(ending, StringComparison.Ordinal));

        AssertNone(
            from page in ManualPage.All
            where page.Name != "docs/from-simupy.md" // It lists SimuPy's classes.
            from code in page.InlineCode
            where code.EndsWith(".cs", StringComparison.Ordinal) ? !IsFile(code) : !names.IsSupersetOf(CompoundNames(code))
            select $"{page.Name}: {code}");
    }

    [Fact]
    public void EveryOptionOfEveryCommandIsInTheManual()
    {
        string[] commands = [.. ListedCommand().Matches(Bdhost("--help").Out).Select(command => command.Groups[1].Value)];
        IEnumerable<string> offered = commands.SelectMany(command => Options(Bdhost(command, "--help").Out));
        IEnumerable<string> documented = ManualPage.All.SelectMany(page => page.InlineCode).SelectMany(Options);

        Assert.Contains("sweep", commands);
        AssertNone(offered.Except(documented));
    }

    private static IEnumerable<string> Options(string text) => Option().Matches(text).Select(option => option.Value);

    private static IEnumerable<string> CompoundNames(string code) => CompoundName().Matches(code).Select(name => name.Value);

    private static bool Resolves(ManualPage page, string link)
    {
        string[] parts = link.Split('#');
        string target = parts[0] == "" ? page.Name : Path.Combine(Path.GetDirectoryName(page.Name)!, parts[0]);
        string path = Path.GetFullPath(Repository.At(target));
        return parts is [_, string anchor]
            ? ManualPage.All.Any(other => Path.GetFullPath(Repository.At(other.Name)) == path && other.Anchors.Contains(anchor))
            : Path.Exists(path);
    }

    private static void AssertNone(IEnumerable<string> faults) => Assert.True(!faults.Any(), string.Join('\n', faults));

    [GeneratedRegex(@"^(src|plugins|tests|examples|\.ci)/[\w./-]+$")]
    private static partial Regex RepositoryPath();

    [GeneratedRegex(@"^  ([a-z]+) (?!\[)", RegexOptions.Multiline)]
    private static partial Regex ListedCommand();

    /// <summary>A name of several capitalised words, as C# has them. MSBuild's properties are left out.</summary>
    [GeneratedRegex(@"\b(?<!-p:)([A-Z][a-z]+){2,}\b")]
    private static partial Regex CompoundName();

    [GeneratedRegex("--[a-z][a-z-]*")]
    private static partial Regex Option();
}
