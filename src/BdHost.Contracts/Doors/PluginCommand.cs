namespace BdHost;

/// <summary>
/// A command of the <c>bdhost</c> program. Mark it with a <see cref="CommandAttribute"/>, and its options with
/// <see cref="OptionAttribute"/>s; the host parses the command line, writes the help and sets them.
/// </summary>
public abstract class PluginCommand
{
    /// <summary>Does the work. The host reports whatever it throws, with no stack trace.</summary>
    /// <returns>The exit status: 0 if all went well, and 1 if not.</returns>
    /// <exception cref="UsageException">The options are at fault; the status is then 2.</exception>
    public abstract int Run(CommandContext context);
}

/// <summary>Offers a <see cref="PluginCommand"/>. The program's own commands cannot be replaced.</summary>
/// <param name="name">The word after <c>bdhost</c>.</param>
/// <param name="help">What it does, in a sentence.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class CommandAttribute(string name, string help) : DoorAttribute(typeof(PluginCommand), DoorKind, name, help)
{
    internal const string DoorKind = "command";

    /// <summary>
    /// Whether it takes a model, for <see cref="CommandContext.Load"/>. It then has the argument <c>MODEL</c>, and
    /// <c>--set</c>, <c>-T</c>, <c>--solver</c> and the other settings of a run.
    /// </summary>
    public bool TakesModel { get; init; }
}

/// <summary>Makes a property of a <see cref="PluginCommand"/> one of its options.</summary>
/// <remarks>
/// Its type is <see cref="bool"/> for a flag, <see cref="string"/>, <c>string[]</c> for an option that may be repeated,
/// <see cref="int"/>, <see cref="double"/> or an enum, nullable or not. A <c>required</c> property must be given; any other keeps
/// its value if it is not.
/// </remarks>
/// <param name="name">Such as <c>--data</c>. A name without a dash, such as <c>FILE</c>, is an argument by position.</param>
/// <param name="help">What it means, in a sentence.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OptionAttribute(string name, string help) : Attribute
{
    /// <summary>Its name on the command line.</summary>
    public string Name { get; } = name;

    /// <summary>What it means.</summary>
    public string Help { get; } = help;

    /// <summary>What the help calls its value, such as <c>FILE</c>.</summary>
    public string? ValueName { get; init; }
}

/// <summary>The command line itself is wrong, as opposed to the model.</summary>
/// <param name="message">What is wrong, and what to write instead.</param>
public sealed class UsageException(string message) : ModelException(message);
