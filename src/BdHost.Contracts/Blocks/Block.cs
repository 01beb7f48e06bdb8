namespace BdHost;

/// <summary>
/// A kind of block. Its parameters are its properties that carry a <see cref="ParameterAttribute"/>, and
/// <see cref="Define"/> states its ports, states and equations. An instance holds no state of any run.
/// </summary>
public abstract class Block
{
    /// <summary>
    /// How the block is drawn in a diagram; null for a box with the name of its type. It is read only when a diagram is drawn,
    /// and counts as null if it throws.
    /// </summary>
    protected internal virtual BlockLook? DiagramLook => null;

    /// <summary>
    /// Declares the block. It is called when the block joins a diagram and again at each compile, and must declare the same
    /// each time. Throw a <see cref="ModelException"/> for a bad parameter.
    /// </summary>
    protected internal abstract void Define(BlockBuilder block);
}

/// <summary>Offers a <see cref="Block"/>, which needs a public constructor without parameters, to models.</summary>
/// <param name="name">The name in models, in capitals.</param>
/// <param name="summary">What it does, in a line.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class BlockAttribute(string name, string summary) : Attribute
{
    /// <summary>The name in models.</summary>
    public string Name { get; } = name;

    /// <summary>What it does, in a line.</summary>
    public string Summary { get; } = summary;

    /// <summary>Its equations and limits, for help.</summary>
    public string Details { get; init; } = "";

    /// <summary>One script expression that makes the block. Help shows it, with the ports that it has.</summary>
    public string Example { get; init; } = "";

    /// <summary>The heading under which it is listed, such as "Sources".</summary>
    public string Category { get; init; } = "";

    /// <summary>Older names of the block.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Keywords that old files give, which are accepted and mean nothing.</summary>
    public string[] IgnoredParameters { get; init; } = [];
}

/// <summary>
/// Makes a property a parameter of its block. Parameters are positional in the order written (a base class's first), a
/// <c>required</c> one must be given, and the initial value is the default, for which <c>None</c> also stands.
/// </summary>
/// <remarks>
/// A property of type <see cref="Expr"/> or <see cref="Signal"/> follows a <c>param</c> without a new compile. Also converted
/// are numbers, truth values, text, enums (by name, in any case), <see cref="TextFile"/>, <see cref="InputFile"/>, arrays and
/// read-only lists of any of these, and <c>IReadOnlyDictionary&lt;string, object?&gt;</c>. Any other type, <see cref="object"/>
/// too, takes values as <see cref="ModelFunction"/> lists them. A parameter that only models should see can be an internal
/// property. Where the first parameter is a <c>double[]</c>, text in its place goes to the block's first file parameter.
/// </remarks>
/// <param name="name">The keyword in models.</param>
/// <param name="help">What it means.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ParameterAttribute(string name, string help) : Attribute
{
    /// <summary>The keyword in models.</summary>
    public string Name { get; } = name;

    /// <summary>What it means.</summary>
    public string Help { get; } = help;

    /// <summary>Older keywords for it.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Where it stands among the positional parameters, from 0, if not in the order written.</summary>
    public int Position { get; init; } = -1;

    /// <summary>Whether it takes all remaining positional arguments, as a list.</summary>
    public bool TakesRest { get; init; }

    /// <summary>
    /// Whether a plain string in a <c>.bd</c> file is text here, although the type is neither string nor an enum.
    /// </summary>
    public bool TakesText { get; init; }
}
