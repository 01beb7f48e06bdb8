using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class Workspace
{
    private const string ScriptExtension = "bds";

    private static readonly DoorEntry s_editorFormat = DoorEntry.BuiltIn<BdFormat>();

    // One instance reads all of a model's files, so that it can parse a subsystem once however often that is used.
    private readonly Dictionary<string, ModelFormat> _formats = [];

    /// <summary>The settings that will take the place of the model's, for a format that must know them beforehand.</summary>
    public Experiment GivenExperiment { get; init; } = new();

    /// <summary>The names to which the user gives values. They do not reach into subsystems.</summary>
    public IReadOnlyCollection<string> OverriddenNames => _subsystemDepth > 0 ? [] : [.. _overrides.Keys.Union(Values.Keys)];

    public static bool HasOwnFormat(string extension) => extension == ScriptExtension || extension == s_editorFormat.Name;

    /// <summary>Reads a file by the format that its extension names. False if there is none, so that it is a script.</summary>
    private bool TryReadFormat(string path, Scope scope)
    {
        string extension = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        DoorEntry? entry = extension == ScriptExtension ? null
            : extension == s_editorFormat.Name ? s_editorFormat
            : _catalog.FindDoor<ModelFormat>(extension);
        if (entry is null)
        {
            return _catalog.Needs(ModelFormatAttribute.DoorKind, extension) is { } plugin
                ? throw new ModelException($"reading {path} {plugin}")
                : false;
        }

        ModelFormat format = Cached(_formats, extension, entry.Create<ModelFormat>);
        var builder = new FormatBuilder(this, Source.Of(path), scope);
        try
        {
            entry.Guard(() => format.Read(path, builder));
            return true;
        }
        catch (ModelException fault) when (Interpreter.LacksLocation(fault) && builder.Line > 0)
        {
            throw new ModelException(fault.Message, fault) { Location = builder.Location };
        }
    }
}
