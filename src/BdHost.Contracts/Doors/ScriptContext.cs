namespace BdHost;

/// <summary>What a <see cref="ScriptModule"/> can ask of the script that uses it, while that is calling it.</summary>
public abstract class ScriptContext
{
    private protected ScriptContext()
    {
    }

    /// <summary>Where the script's <c>print</c> writes.</summary>
    public abstract TextWriter Output { get; }

    /// <summary>Gives a warning at the line that is running. One with the same words is given only once.</summary>
    public abstract void Warn(string message);
}
