namespace BdHost.Compat.Bdsim;

[ScriptModule("pathlib", "Paths as names only: nothing here looks at the disk.")]
internal sealed class PathModule : ScriptModule
{
    [Script("Path", "A path, from its parts.")]
    public static PathName Create(params string[] parts) => new(parts.Length == 0 ? "." : Path.Combine(parts));
}

/// <summary>Python's <c>PurePath</c>. Wherever text is wanted, it stands for its spelling.</summary>
internal sealed record PathName(string Text)
{
    [Script("parent")]
    public PathName Parent => new(Path.GetDirectoryName(Trimmed) switch { null => Text, "" => ".", var folder => folder });

    [Script("name")]
    public string Name => Path.GetFileName(Trimmed);

    [Script("stem")]
    public string Stem => Path.GetFileNameWithoutExtension(Trimmed);

    [Script("suffix")]
    public string Suffix => Path.GetExtension(Trimmed);

    private string Trimmed => Path.TrimEndingDirectorySeparator(Text);

    [Script("__fspath__")]
    public string Spell() => Text;

    [Script("__truediv__")]
    public PathName Below(string name) => Join(name);

    [Script("__rtruediv__")]
    public PathName Above(string folder) => new(Path.Combine(folder, Text));

    [Script("joinpath")]
    public PathName Join(params string[] names) => new(Path.Combine([Text, .. names]));

    [Script("with_name")]
    public PathName WithName(string name) => Parent.Join(name);

    [Script("with_suffix")]
    public PathName WithSuffix(string suffix) => WithName(Stem + suffix);

    /// <summary>A relative path stays so, because a model's paths are relative to its script.</summary>
    [Script("resolve")]
    public PathName Resolve() => Path.IsPathFullyQualified(Text) ? new(Path.GetFullPath(Text)) : this;

    [Script("absolute")]
    public PathName Absolute() => this;

    public override string ToString() => Text;
}
