using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Asks a person for input.</summary>
internal interface ILineEditor : IDisposable
{
    const string Prompt = ">>> ";

    /// <summary>The next input, which may have several lines; null when there is no more.</summary>
    string? Read();
}

/// <summary>For a terminal that cannot move its cursor: the system's own line editing is all there is.</summary>
internal sealed class PlainEditor(Terminal terminal) : ILineEditor
{
    // Console.In would take the terminal over, and edit the line itself.
    private readonly TextReader _input = OperatingSystem.IsWindows()
        ? Console.In
        : new StreamReader(
            new FileStream(new Microsoft.Win32.SafeHandles.SafeFileHandle(0, ownsHandle: false), FileAccess.Read, 0));

    public string? Read()
    {
        string? text = Ask(ILineEditor.Prompt);
        while (text is not null && Session.IsIncomplete(text) && Ask("... ") is { } line)
        {
            text += "\n" + line;
        }

        return text;
    }

    public void Dispose() => _input.Dispose();

    private string? Ask(string prompt)
    {
        terminal.Error.Write(prompt);
        string? line = _input.ReadLine();
        terminal.Error.Write(line is null ? "\n" : "");
        return line;
    }
}
