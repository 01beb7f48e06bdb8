using PrettyPrompt.Consoles;

namespace BdHost.Cli;

/// <summary>
/// The console as the line editor sees it. The editor would take keys that arrive together for a paste, and insert their Enter
/// as text; here each is handed over singly, so that a line typed ahead or over a slow link is run like any other.
/// </summary>
internal sealed class Keyboard : SystemConsole, IConsole
{
    private ConsoleKeyInfo? _next;

    /// <summary>The character of a key that is already waiting, as in a paste; or null.</summary>
    public char? Waiting => (_next ??= Console.KeyAvailable ? Console.ReadKey(intercept: true) : null)?.KeyChar;

    bool IConsole.KeyAvailable => false;

    // The editor draws by relative moves. Asking would cost a round trip at each key, or seconds where nothing answers.
    int IConsole.CursorTop => 0;

    ConsoleKeyInfo IConsole.ReadKey(bool intercept)
    {
        ConsoleKeyInfo key = _next ?? Console.ReadKey(intercept);
        _next = null;
        return key;
    }
}
