using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace BdHost.Cli.Tests;

/// <summary>The program on a real pseudo-terminal, which the <c>script</c> of Linux and macOS provides.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    public const string Tool = "/usr/bin/script";

    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly StringBuilder _written = new();
    private int _read;
    private bool _hasEnded;

    public PseudoTerminal(string folder, string arguments = "", int width = 100, params string[] variables)
    {
        string command = $"stty cols {width} rows 40; exec env {string.Join(' ', variables)} dotnet \"$PROGRAM\" {arguments}";
        string[] options = OperatingSystem.IsLinux() ? ["-qefc", command, "/dev/null"] : ["-q", "/dev/null", "sh", "-c", command];
        _process = Process.Start(new ProcessStartInfo(Tool, options)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment =
            {
                ["PROGRAM"] = Path.Combine(AppContext.BaseDirectory, "bdhost.dll"),
                ["BDHOST_CONFIG"] = Path.Combine(folder, "user"),
                ["BDHOST_PATH"] = null,
                ["NO_COLOR"] = null,
                ["SHELL"] = "/bin/sh",
                ["TERM"] = "xterm",
                ["LC_ALL"] = "C.UTF-8",
            },
        })!;
        new Thread(Listen) { IsBackground = true }.Start();
    }

    /// <summary>All that the program has written.</summary>
    public string Written
    {
        get
        {
            lock (_written)
            {
                return _written.ToString();
            }
        }
    }

    public void Type(string keys) => _process.StandardInput.Write(keys);

    /// <summary>Waits for a prompt, and types a line.</summary>
    public void Enter(string line)
    {
        Expect(">>> ");
        Type(line + "\r");
    }

    /// <summary>Waits for output that matches a pattern, after that which was last waited for.</summary>
    public string Expect(string pattern)
    {
        lock (_written)
        {
            Match match;
            while (!(match = Regex.Match(_written.ToString(_read, _written.Length - _read), pattern)).Success)
            {
                Assert.True(!_hasEnded && Monitor.Wait(_written, s_patience),
                    $"no {pattern} in {_written.ToString().Replace("\e", "^[")}");
            }

            _read += match.Index + match.Length;
            return match.Value;
        }
    }

    public int WaitForExit()
    {
        Assert.True(_process.WaitForExit(s_patience), Written);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    private void Listen()
    {
        char[] buffer = new char[4096];
        while (!_hasEnded)
        {
            int count = _process.StandardOutput.Read(buffer);
            lock (_written)
            {
                _written.Append(buffer, 0, count);
                _hasEnded = count == 0;
                Monitor.PulseAll(_written);
            }
        }
    }
}

internal sealed class TerminalFactAttribute : FactAttribute
{
    public TerminalFactAttribute() =>
        Skip = File.Exists(PseudoTerminal.Tool) ? null : $"a pseudo-terminal needs {PseudoTerminal.Tool}, which is not here";
}
