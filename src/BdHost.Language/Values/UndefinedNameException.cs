namespace BdHost.Language;

/// <summary>A name that nothing defines. A script can go on from it, to its other mistakes.</summary>
internal sealed class UndefinedNameException(string message) : ModelException(message)
{
    /// <summary>What a variable holds when the statement that sets it has been left out for such a name.</summary>
    public static object Placeholder { get; } = new();

    /// <summary>Whether it only follows from an earlier one, and so is not worth telling.</summary>
    public bool IsFollowOn { get; init; }

    public static UndefinedNameException FollowOn() =>
        new("this rests on a name that is not defined") { IsFollowOn = true, Location = new SourceLocation("", 0) };
}
