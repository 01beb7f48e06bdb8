namespace BdHost;

/// <summary>
/// What a plugin can ask of the script that is calling it. A <see cref="ScriptModule"/> has one, and so has any method marked
/// with <see cref="ScriptAttribute"/> whose first parameter is of this type; scripts do not see that parameter.
/// </summary>
public abstract class ScriptContext
{
    private protected ScriptContext()
    {
    }

    /// <summary>Where the script's <c>print</c> writes.</summary>
    public abstract TextWriter Output { get; }

    /// <summary>Is cancelled when the user interrupts the script, as by Ctrl-C in the shell.</summary>
    public abstract CancellationToken Cancellation { get; }

    /// <summary>Reads a file, by its path from the script's folder.</summary>
    /// <exception cref="ModelException">It cannot be read.</exception>
    public abstract InputFile ReadFile(string path);

    /// <summary>Compiles a model, for the plugin to run.</summary>
    /// <param name="path">Its file, from the script's folder; by default the script's own diagram as it now stands.</param>
    /// <param name="values">For a file, values in place of the defaults of some of its params.</param>
    /// <exception cref="ModelException">With every problem that it has.</exception>
    public abstract CompiledModel Compile(string? path = null, IReadOnlyDictionary<string, object?>? values = null);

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
    public abstract void TreatOverridesAsParams();

    /// <summary>
    /// A value in the script's own form, for a member to return. Any other array or list is copied each time that it is read.
    /// </summary>
    public abstract object? ToScriptValue(object? value);
}
