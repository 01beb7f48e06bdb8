namespace BdHost.Language;

/// <summary>A place in a script that is running.</summary>
internal interface ICallSite
{
    SourceLocation Location { get; }
}
