using BdHost.Language;

namespace BdHost.Cli;

/// <summary>A function that the shell has and scripts have not.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Signature">Its parameters, as for a <see cref="Builtin"/>.</param>
/// <param name="GivesResults">Whether it returns the results of a run. The others return None.</param>
/// <param name="Body">What it does.</param>
internal sealed record ShellFunction(string Name, string Signature, bool GivesResults, Func<Call, ResultTable?> Body)
{
    public static ShellFunction Command(string name, string signature, Action<Call> action) => new(name, signature, false, call =>
    {
        action(call);
        return null;
    });
}
