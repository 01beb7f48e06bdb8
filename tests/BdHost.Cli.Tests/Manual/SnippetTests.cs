using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>
/// Follows each page of the manual from top to bottom, in a folder that holds the examples. A snippet that this cannot run
/// fails the test. docs/architecture.md lists the kinds of snippet.
/// </summary>
[Collection(nameof(SnippetTests))]
[CollectionDefinition(nameof(SnippetTests), DisableParallelization = true)]
public sealed partial class SnippetTests : CommandSandbox
{
    // Its snippets are signatures, which the program writes from the blocks themselves.
    private const string GeneratedPage = "docs/blocks.md";

    // Commands that run these take minutes, and need C++ libraries.
    private const string Benchmarks = "tests/BdHost.Benchmarks";

    public static TheoryData<string> Pages(bool needCompiler) =>
    [
        .. ManualPage.All
            .Where(page => page.Name != GeneratedPage)
            .Where(page => page.Snippets.Any(snippet => NeedsCompiler().IsMatch(snippet.Text)) == needCompiler)
            .Select(page => page.Name),
    ];

    [Theory]
    [MemberData(nameof(Pages), false)]
    public Task EverySnippetRuns(string page) => Follow(page);

    [ExportSandbox.CompilerTheory]
    [MemberData(nameof(Pages), true)]
    public Task EverySnippetRunsWithACCompiler(string page) => Follow(page);

    [Theory]
    [InlineData("ran 3 steps in ... ms", "ran 3 steps in 12.5 ms", true)]
    [InlineData("y = 1.163", "y = 1.16303", true)]
    [InlineData("y = 1.163", "y = 1.17", false)]
    [InlineData("y = 1", "y = -1", false)]
    [InlineData("done", "done\nwarning", false)]
    [InlineData("a ... c", "a b d", false)]
    public void OutputMayDifferOnlyInLastDigitsAndAtAnEllipsis(string shown, string printed, bool matches) =>
        Assert.Equal(matches, PrintedOutput.Matches(shown, printed));

    private async Task Follow(string page)
    {
        CopyExamples();
        PathVariable = page == "docs/toolboxes.md" ? typeof(Acme.Tanks.Tank).Assembly.Location : null;
        string original = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Root;
        try
        {
            List<string> failures = [];
            foreach (Snippet snippet in new ManualPage(page).Snippets)
            {
                if (await Record.ExceptionAsync(() => Check(snippet)) is { } failure)
                {
                    failures.Add($"{page}:{snippet.Line}: {failure.Message}");
                }
            }

            Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        }
        finally
        {
            Environment.CurrentDirectory = original;
        }
    }

    private async Task Check(Snippet snippet)
    {
        if (snippet.Tag("from") is { } source)
        {
            Assert.Contains(snippet.Text, File.ReadAllText(Repository.At(source)).ReplaceLineEndings("\n"));
        }
        else if (snippet.Tag("run-by") is { } script)
        {
            Assert.All(Commands(snippet.Text), command => AssertIsRunBy(script, command));
        }
        else if (snippet.Language == "python")
        {
            RunScript(snippet);
        }
        else if (snippet.Tag("file") is { } file)
        {
            Write(file, snippet.Text);
        }
        else if (snippet.Language == "pycon")
        {
            CheckShellTranscript(snippet.Text);
        }
        else if (snippet.Language == "console")
        {
            await CheckTranscript(snippet.Text);
        }
        else if (snippet.Language == "sh")
        {
            await RunCommands(snippet.Text);
        }
        else
        {
            // DocumentationTests holds C# to the compiled source that it quotes.
            Assert.True(snippet.Language == "csharp", "No test covers this kind of snippet. See docs/architecture.md.");
        }
    }

    private void RunScript(Snippet snippet)
    {
        string path = Write(snippet.Tag("file") ?? "snippet.bds", snippet.Text);
        if (!snippet.Tags.Contains("faulty"))
        {
            AssertSucceeded(RunProgram(["run", path, "--no-plots", "--allow-native"]));
        }
    }

    private async Task RunCommands(string script)
    {
        if (script.Contains(Benchmarks, StringComparison.Ordinal))
        {
            Assert.All(script.Split().Where(word => word.StartsWith(Benchmarks, StringComparison.Ordinal)), path =>
                Assert.True(Path.Exists(Repository.At(path)), $"There is no {path}"));
            return;
        }

        foreach (string command in Commands(script))
        {
            AssertSucceeded(await Execute(command));
        }
    }

    private async Task CheckTranscript(string transcript)
    {
        Assert.StartsWith("$ ", transcript);
        foreach (Match exchange in CommandAndOutput().Matches(transcript))
        {
            AssertPrinted(exchange.Groups["output"].Value, await Execute(Commands(exchange.Groups["command"].Value).Single()));
        }
    }

    private void CheckShellTranscript(string transcript)
    {
        const string Prompt = ">>> ";
        ILookup<bool, string> lines = transcript.Split('\n').ToLookup(line => line.StartsWith(Prompt, StringComparison.Ordinal));
        string typed = string.Join('\n', lines[true].Select(line => line[Prompt.Length..]));
        AssertPrinted(string.Join('\n', lines[false]), RunProgram([], typed));
    }

    private static void AssertSucceeded(Printed printed) =>
        Assert.True(printed.Status == 0 && !printed.Text.Contains("warning:", StringComparison.Ordinal), printed.Text);

    private static void AssertPrinted(string shown, Printed printed)
    {
        Assert.True(PrintedOutput.Matches(shown, printed.Text), $"It prints:\n{printed.Text}");
        Assert.Equal(shown.Contains("error:", StringComparison.Ordinal), printed.Status != 0);
    }

    /// <summary>Some line of the script must have the command's words in order. It may add options, and lengthen paths.</summary>
    private static void AssertIsRunBy(string script, string command)
    {
        // CI installs the tool in a scratch folder, and not globally.
        string pattern = string.Join(".*", command.Split(' ').Where(word => word != "--global").Select(Regex.Escape));
        Assert.True(Regex.IsMatch(File.ReadAllText(Repository.At(script)), pattern), $"{script} does not run: {command}");
    }

    private void CopyExamples()
    {
        foreach (string folder in (string[])["examples", "examples/motor"])
        {
            Directory.CreateDirectory(At(folder));
            foreach (string file in Directory.GetFiles(Repository.At(folder)))
            {
                File.Copy(file, At($"{folder}/{Path.GetFileName(file)}"));
            }
        }
    }

    [GeneratedRegex(@"^\$ (?<command>(.*\\\n)*.*)\n(?<output>((?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex CommandAndOutput();

    [GeneratedRegex("--verify|--allow-native|^cc ", RegexOptions.Multiline)]
    private static partial Regex NeedsCompiler();
}
