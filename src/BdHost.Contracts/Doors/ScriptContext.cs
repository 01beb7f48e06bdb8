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

    /// <summary>Shows a figure as the program does: among the plots of a run, or in the shell's terminal.</summary>
    /// <param name="figure">The figure.</param>
    /// <param name="name">Any text, from which the name of its file is made.</param>
    public abstract void Show(Figure figure, string name);

    /// <summary>
    /// Makes an empty diagram beside the script's own. If the script's own stays empty, the last that was run, compiled or
    /// made is the model.
    /// </summary>
    public abstract ScriptDiagram CreateDiagram();

    /// <summary>Makes params of the script's variables to which the user gives values, as by <c>--set</c>.</summary>
    public abstract void AcceptGivenValues();

    /// <summary>
    /// A value in the script's own form, for a member to return. Any other array or list is copied each time that it is read.
    /// </summary>
    public abstract object? Keep(object? value);
}
