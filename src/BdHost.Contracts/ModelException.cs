namespace BdHost;

/// <summary>
/// A mistake in a model, as opposed to a fault in a program. Say only what is wrong and what to try: the host adds the
/// file, the line and the block, and prints no stack trace.
/// </summary>
public class ModelException : Exception
{
    /// <summary>Reports a mistake.</summary>
    public ModelException(string message, Exception? innerException = null) : base(message, innerException)
    {
    }

    /// <summary>Where the mistake is, if that is known better than by the block's own line.</summary>
    public SourceLocation? Location { get; init; }
}
