namespace BdHost.Kernel;

/// <summary>
/// A model could not be loaded or compiled, or a run could not go on. The message has one line for each problem.
/// </summary>
public sealed class DiagnosticException : ModelException
{
    /// <summary>Reports the problems, of which at least one is an error.</summary>
    public DiagnosticException(IReadOnlyList<Diagnostic> diagnostics, Exception? innerException = null)
        : base(string.Join('\n', diagnostics), innerException) => Diagnostics = diagnostics;

    /// <summary>Every problem that was found.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
