using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BdHost.Cli;

/// <summary>
/// While it lives, Ctrl-C or SIGTERM asks the work to stop, so that results can be kept. Another, if the work has not stopped
/// within a second, ends the process. Sooner ones are echoes: a supervisor often signals both a process and its group.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // Never disposed of: a signal may be in flight when the registrations go, and the source holds no resource.
    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstAt;

    public Interruption() => _registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => _source.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref _firstAt, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = Stopwatch.GetElapsedTime(_firstAt).TotalSeconds < 1;
        _source.Cancel();
    }
}
