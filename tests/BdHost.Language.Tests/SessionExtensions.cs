namespace BdHost.Language.Tests;

internal static class SessionExtensions
{
    /// <summary>Runs statements, and gives what the shell would echo.</summary>
    public static string? Execute(this Session session, string text, CancellationToken cancellation = default) =>
        session.Perform(text, line: 1, finish: null, cancellation).Echo;
}
