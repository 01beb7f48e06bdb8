using System.Text;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>
/// All that the shell says. As a writer it is standard output, without the characters that could drive a terminal.
/// </summary>
/// <param name="terminal">Where it goes.</param>
/// <param name="isInteractive">Whether a person is typing, who needs no line numbers but is glad of a hint.</param>
internal sealed class ShellOutput(Terminal terminal, bool isInteractive) : TextWriter
{
    public Terminal Terminal { get; } = terminal;

    public override Encoding Encoding => Terminal.Out.Encoding;

    /// <summary>Whether standard output is a terminal.</summary>
    public bool IsScreen { get; init; }

    /// <summary>Whether what is written is dropped, because it has been said before.</summary>
    public bool IsMuted { get; set; }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void Write(string? value)
    {
        if (!IsMuted && value is not null)
        {
            Terminal.Out.Write(Terminal.Printable(value.Replace("\r\n", "\n")));
            if (IsScreen && value.EndsWith('\n'))
            {
                Flush();
            }
        }
    }

    public override void Flush() => Terminal.Out.Flush();

    /// <summary>Tells a person of something that they may not have expected.</summary>
    public void Note(string message)
    {
        if (isInteractive)
        {
            Terminal.Say($"note: {message}");
        }
    }

    public void Warn(string message) => Report([new Diagnostic(Severity.Warning, message)]);

    public void Report(Exception fault) => Report(Terminal.Diagnose(fault));

    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            bool isTyped = isInteractive && diagnostic.Location?.File == Session.InputName;
            Terminal.Say((isTyped ? diagnostic with { Location = null } : diagnostic).ToString());
        }
    }
}
