namespace BdHost.Cli;

/// <summary>What the terminal behind standard output or standard error can show.</summary>
internal static class Screen
{
    public const string ClearLine = "\r\e[K";

    private const int UsualWidth = 80;
    private const int UsualHeight = 24;

    /// <summary>Whether the terminal, if there is one, cannot move its cursor.</summary>
    public static bool IsDumb => Environment.GetEnvironmentVariable("TERM") is var name
        && (name is "dumb" or "unknown" || (string.IsNullOrEmpty(name) && !OperatingSystem.IsWindows()));

    public static bool AllowsColour => string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")) && !IsDumb;

    public static int Width => Measure(() => Console.WindowWidth) ?? UsualWidth;

    public static int Height => Measure(() => Console.WindowHeight) ?? UsualHeight;

    /// <summary>Whether the window has said how large it is. One on a serial line may not have.</summary>
    public static bool HasSize =>
        Measure(() => Console.WindowWidth) is not null && Measure(() => Console.WindowHeight) is not null;

    /// <summary>Whether standard error is a terminal on which a line can be drawn again.</summary>
    public static bool CanRedraw(Terminal terminal) => !Console.IsErrorRedirected && !IsDumb && terminal.Error == Console.Error;

    /// <summary>Text from a model on one line, without control characters, and cut to a width.</summary>
    public static string Fit(string text, int width)
    {
        string line = Terminal.Printable(text).Replace('\n', ' ').Replace('\t', ' ');
        return line.Length <= width ? line : width < 1 ? "" : line[..(width - 1)] + "…";
    }

    private static int? Measure(Func<int> size)
    {
        try
        {
            return size() is var cells and > 0 ? cells : null;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
