namespace BdHost;

/// <summary>
/// The diagram that a <see cref="ModelFormat"/> adds to. A block or a wire that is at fault throws nothing: all such faults are
/// reported together when the diagram is compiled. Values have the forms that <see cref="ModelFunction"/> describes.
/// </summary>
public abstract class DiagramBuilder
{
    private protected DiagramBuilder()
    {
    }

    /// <summary>The line of the file that is being read, for messages on what is added next; 0 for the file as a whole.</summary>
    public int Line { get; set; }

    /// <summary>
    /// The names to which the user gives values, as by <c>--set</c>. Declare those that are the file's as params.
    /// </summary>
    public abstract IReadOnlyCollection<string> OverriddenNames { get; }

    /// <summary>The settings that the user gives, as by <c>-T</c>, which will take the place of the file's.</summary>
    public abstract ExperimentSettings SettingsOverrides { get; }

    /// <summary>Gives the settings of a run, for those that the model does not have yet.</summary>
    public abstract void SuggestSettings(ExperimentSettings settings);

    /// <summary>The block type of this name, from whichever plugin; or null.</summary>
    public abstract BlockSignature? FindBlockType(string type);

    /// <summary>Adds a block by its type's name, with the keyword arguments that a script would give, <c>name</c> too.</summary>
    public abstract AddedBlock Add(string type, IReadOnlyDictionary<string, object?> parameters);

    /// <summary>Adds a block that the format has made itself.</summary>
    public abstract AddedBlock Add(Block block, string? name);

    /// <summary>
    /// Adds a stand-in for a block that cannot be made. It takes any wiring, so that one fault gives one message.
    /// </summary>
    public abstract AddedBlock AddPlaceholder(string type, string? name, string problem);

    /// <summary>Wires an output to an input.</summary>
    public abstract void Connect(AddedBlock source, int output, AddedBlock target, int input);

    /// <summary>Adds an output to the results, under a name.</summary>
    public abstract void Watch(string name, AddedBlock source, int output = 0);

    /// <summary>Declares a param, whose name may be any text.</summary>
    /// <returns>What to give to blocks: the default or the user's value, in a form that a run can change.</returns>
    public abstract object? Param(string name, object? value);

    /// <summary>
    /// Works out an expression of the script language. It sees the names of the script that loads the file, and any of
    /// <see cref="OverriddenNames"/> in it becomes a param.
    /// </summary>
    /// <param name="expression">The expression.</param>
    /// <param name="value">Its value.</param>
    /// <param name="problem">Why it has none.</param>
    /// <exception cref="ModelException">The model is past a limit, and reading must stop.</exception>
    public abstract bool TryEvaluate(string expression, out object? value, out string problem);

    /// <summary>Notes an error at the present line, and lets reading go on.</summary>
    public abstract void ReportError(string message);
}

/// <summary>A block that a <see cref="DiagramBuilder"/> has added.</summary>
public abstract class AddedBlock
{
    private protected AddedBlock()
    {
    }

    /// <summary>The name that it was given, or else one such as <c>gain.3</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The name of each input, or null for one without. A block that could not be made has none.</summary>
    public abstract IReadOnlyList<string?> Inputs { get; }

    /// <summary>The name of each output, or null for one without.</summary>
    public abstract IReadOnlyList<string?> Outputs { get; }

    /// <summary>Says where the file's author drew it. A block without a placement is placed automatically.</summary>
    /// <param name="placement">Called only when the diagram is drawn. It counts as giving null if it throws.</param>
    public abstract void SetPlacement(Func<BlockPlacement?> placement);
}

/// <summary>What a block type takes, for a format whose files spell parameters loosely.</summary>
public abstract class BlockSignature
{
    private protected BlockSignature()
    {
    }

    /// <summary>The type's declaration.</summary>
    public abstract BlockAttribute Declaration { get; }

    /// <summary>The parameter with this name or alias, or null.</summary>
    public abstract ParameterAttribute? FindParameter(string keyword);

    /// <summary>Whether a parameter takes text, a word or a path, so that a plain string for it is no expression.</summary>
    public abstract bool TakesText(string keyword);
}
