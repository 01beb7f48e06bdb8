namespace BdHost;

/// <summary>
/// A toolbox. Derive one public class and mark it <c>[Export(typeof(Plugin))]</c>. The host then offers every type in its
/// assembly that carries a <see cref="BlockAttribute"/>, <see cref="ScriptAttribute"/> or <see cref="SolverAttribute"/>,
/// and every static member of a class marked <see cref="ScriptGlobalsAttribute"/>.
/// </summary>
public abstract class Plugin
{
    /// <summary>
    /// A short name, such as <c>core</c>, that is a valid script name: it qualifies blocks, as in <c>core.STEP</c>.
    /// </summary>
    public abstract string Name { get; }

    /// <summary>What the plugin offers, in a line.</summary>
    public virtual string Description => "";

    /// <summary>
    /// What other tools call things that the plugin has, each with how a script writes it: <c>Saturation</c>, with
    /// <c>CLIP(min, max)</c>. They are not names in scripts; error messages and the search of help offer them.
    /// </summary>
    public virtual IReadOnlyDictionary<string, string> Equivalents => new Dictionary<string, string>();

    /// <summary>Makes the plugin's means of drawing figures, if it has one.</summary>
    public virtual FigureRenderer? CreateRenderer() => null;
}

/// <summary>Says that this plugin uses the types of another, which the host then loads first and shares with it.</summary>
/// <param name="assemblyName">The other plugin's assembly, such as <c>BdHost.Blocks.Spatial</c>.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class RequiresPluginAttribute(string assemblyName) : Attribute
{
    /// <summary>The other plugin's assembly.</summary>
    public string AssemblyName { get; } = assemblyName;
}
