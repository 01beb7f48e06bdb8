namespace BdHost.Testing;

/// <summary>A block failed one of <see cref="BlockRig"/>'s checks. Any test framework reports it as a failure.</summary>
public sealed class BlockCheckException : Exception
{
    internal BlockCheckException(string message) : base(message)
    {
    }
}
