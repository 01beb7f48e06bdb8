namespace BdHost;

/// <summary>
/// A name that <c>import</c> can reach. Its members, static or not, are those marked with <see cref="ScriptAttribute"/>, its
/// <see cref="ReexportedNames"/>, and the modules whose names continue its own after a dot.
/// Each script has an instance of its own.
/// </summary>
/// <remarks>
/// A module with the name of a built-in one, such as <c>numpy.linalg</c>, adds to that one. A model is data, so a module must not
/// give it a way to a process, the network, or files other than those that it names to be read.
/// </remarks>
public abstract class ScriptModule
{
    /// <summary>Names that scripts have without any import, from whichever plugin, which this module has too.</summary>
    public virtual IReadOnlyList<string> ReexportedNames => [];

    /// <summary>The script that uses this instance. It is not there until the constructor has returned.</summary>
    public ScriptContext Script
    {
        get => field ?? throw new InvalidOperationException("no script has imported this module");
        internal set;
    }
}

/// <summary>Offers a <see cref="ScriptModule"/>.</summary>
/// <param name="name">Its full name, such as <c>scipy.linalg</c>. The part before a dot must be a module too.</param>
/// <param name="help">What it is, in a sentence.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ScriptModuleAttribute(string name, string help)
    : DoorAttribute(typeof(ScriptModule), DoorKind, name, help)
{
    internal const string DoorKind = "script module";
}
