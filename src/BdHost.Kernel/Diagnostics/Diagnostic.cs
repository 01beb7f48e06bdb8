namespace BdHost.Kernel;

/// <summary>Whether a <see cref="Diagnostic"/> stops a model from running.</summary>
public enum Severity
{
    /// <summary>Worth a look, but the model runs.</summary>
    Warning,

    /// <summary>The model cannot run, or could not go on.</summary>
    Error,
}

/// <summary>One problem with a model or a run.</summary>
/// <param name="Severity">How grave it is.</param>
/// <param name="Message">What is wrong, with the port if there is one.</param>
/// <param name="Location">Where it was written, if that is known.</param>
/// <param name="Block">The full name of the block, if it concerns one.</param>
/// <param name="BlockType">That block's type.</param>
public sealed record Diagnostic(
    Severity Severity, string Message, SourceLocation? Location = null, string? Block = null, string? BlockType = null)
{
    /// <summary>The problem on one line: <c>file:line: error: block 'name' (TYPE): message</c>.</summary>
    public override string ToString()
    {
        string place = Location is null ? "" : $"{Location}: ";
        string block = Block is null ? "" : $"block '{Block}' ({BlockType}): ";
        return $"{place}{(Severity == Severity.Error ? "error" : "warning")}: {block}{Message}";
    }
}
