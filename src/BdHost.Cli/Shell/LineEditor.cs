using PrettyPrompt;
using PrettyPrompt.Consoles;
using PrettyPrompt.Highlighting;

namespace BdHost.Cli;

/// <summary>The prompt on a capable terminal, with history, colours and completion.</summary>
internal sealed class LineEditor : ILineEditor
{
    private readonly Prompt _prompt;
    private readonly EditorCallbacks _callbacks;

    /// <param name="shell">What completion asks.</param>
    /// <param name="userFolder">Where the history is kept; null if there is nowhere.</param>
    /// <param name="output">Where to say that it cannot be.</param>
    public LineEditor(Shell shell, string? userFolder, ShellOutput output)
    {
        // Enter always runs the line as it stands; only Tab takes a completion.
        var keys = new KeyBindings(
            commitCompletion: new KeyPressPatterns(new KeyPressPattern(ConsoleKey.Tab)),
            triggerCompletionList: new KeyPressPatterns(new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.Spacebar)));
        var keyboard = new Keyboard();
        _callbacks = new EditorCallbacks(shell, keyboard);

        // The library's own mark is coloured even under NO_COLOR.
        var configuration = new PromptConfiguration(
            keys, new FormattedString(ILineEditor.Prompt), selectedCompletionItemMarkSymbol: new FormattedString(">"));
        _prompt = new Prompt(HistoryFile(userFolder, output), _callbacks, keyboard, configuration);
    }

    public string? Read()
    {
        PromptResult result = _prompt.ReadLineAsync().GetAwaiter().GetResult();
        return _callbacks.HasEnded ? null : result.IsSuccess ? result.Text : "";
    }

    public void Dispose() => _prompt.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static string? HistoryFile(string? folder, ShellOutput output)
    {
        if (folder is null)
        {
            return null;
        }

        string path = Path.Combine(folder, "history");
        try
        {
            Directory.CreateDirectory(folder);
            File.Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            return path;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            output.Warn($"the history will not be kept, as {path} cannot be written");
            return null;
        }
    }
}
