using System.Text;
using BdHost.Kernel;
using Microsoft.Win32.SafeHandles;

namespace BdHost.Cli;

/// <summary>Standard output and standard error, and the wording of problems.</summary>
internal sealed class Terminal(Func<Stream> openOutput, Func<TextWriter> openError)
{
    /// <summary>Standard output as bytes. A failure to write to it is an <see cref="OutputException"/>.</summary>
    public OutputStream Output => field ??= new OutputStream(openOutput(), "standard output", leaveOpen: true);

    /// <summary>Standard output as text. It is buffered, and flushed when the command ends.</summary>
    public TextWriter Out => field ??= new StreamWriter(Output, TextEncoding);

    public TextWriter Error => field ??= openError();

    /// <summary>
    /// Standard error, for what a model may print. Opening the console takes time, so it waits for the first word.
    /// </summary>
    public TextWriter Aside => new AsideWriter(this);

    /// <summary>A console on Windows shows only its own code page; files and pipes get UTF-8.</summary>
    private static Encoding TextEncoding =>
        OperatingSystem.IsWindows() && !Console.IsOutputRedirected ? Console.OutputEncoding : new UTF8Encoding(false);

    /// <summary>What the shell reads in place of standard input, or null.</summary>
    public TextReader? Input { get; init; }

    public static Terminal Standard() => new(OpenStandardOutput, () => Console.Error);

    /// <summary>Makes or empties a file that the user has named, where <c>-</c> is standard output.</summary>
    public OutputStream Create(string path) => path == "-" ? Output : OutputStream.Create(path);

    public void Warn(string message) => Say($"bdhost: warning: {message}");

    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            Say(diagnostic.Location is null ? $"bdhost: {diagnostic}" : diagnostic.ToString());
        }
    }

    public void Report(Exception fault) => Report(Diagnose(fault));

    public static IEnumerable<Diagnostic> Diagnose(Exception fault) => (fault as DiagnosticException)?.Diagnostics
        ?? [new Diagnostic(Severity.Error, Explain(fault), (fault as ModelException)?.Location)];

    /// <summary>Words any failure. Only a fault in code can show its stack, and only on request.</summary>
    public static string Explain(Exception fault) => fault switch
    {
        ModelException or IOException or UnauthorizedAccessException when Faults.LibraryMissedBy(fault) is null => fault.Message,
        OutOfMemoryException => "there is not enough memory for this model",
        _ => Faults.Thrown(fault.TargetSite?.Module.Name ?? "the program", fault)
            + (Faults.ShowsStacks ? "" : " (BDHOST_DEBUG=1 shows where)"),
    };

    /// <summary>Writes a line to standard error, after what is waiting for standard output.</summary>
    public void Say(string line)
    {
        Attempt(Out.Flush);
        Attempt(() => Error.WriteLine(Printable(line)));
    }

    /// <summary>Text from a model without the control characters by which it could drive the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '?' : letter));

    private static void Attempt(Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault) when (fault is OutputException or IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say so; the exit status still tells of the first problem.
        }
    }

    /// <summary>The console's own stream hides a closed pipe, so a run would go on for nobody.</summary>
    private static Stream OpenStandardOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }
        }

        return Console.OpenStandardOutput();
    }

    private sealed class AsideWriter(Terminal terminal) : TextWriter
    {
        public override Encoding Encoding => terminal.Error.Encoding;

        public override void Write(char value) => terminal.Error.Write(value);

        public override void Write(string? value) => terminal.Error.Write(value);

        public override void WriteLine(string? value) => terminal.Error.WriteLine(value);
    }
}
