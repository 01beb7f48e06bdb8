namespace BdHost.Hosting;

/// <summary>Which plugins to load. Where two offer one name, the one that was added first has it.</summary>
public sealed class PluginOptions
{
    internal List<Plugin> Linked { get; } = [];

    internal List<SearchFolder> Folders { get; } = [];

    internal HashSet<string> Disabled { get; } = new(StringComparer.OrdinalIgnoreCase);

    internal Dictionary<string, string> Preferences { get; } = [];

    /// <summary>
    /// Whether plugins other than the bundled ones are loaded from copies, in contexts that can be unloaded. Their files can
    /// then be rebuilt and loaded again, but their precompiled code goes unused.
    /// </summary>
    internal bool IsReloadable { get; set; }

    /// <summary>Whether a name belongs to the script language, which then hides a plugin's.</summary>
    internal Func<string, bool> IsBuiltIn { get; set; } = _ => false;

    /// <summary>
    /// Whether the host has its own of something that a plugin offers through a door, and so hides the plugin's.
    /// </summary>
    internal Func<DoorAttribute, bool> IsBuiltInDoor { get; set; } = _ => false;

    /// <summary>What the plugins that usually come with the host offer.</summary>
    internal PluginIndex? Index { get; set; }

    /// <summary>Whether models may run native code that they bring with them, as an FMU does.</summary>
    public bool AllowsNativeCode { get; set; }

    /// <summary>Adds a plugin that the application references itself. These come before all that are found in folders.</summary>
    public PluginOptions AddPlugin(Plugin plugin)
    {
        Linked.Add(plugin);
        return this;
    }

    /// <summary>
    /// Adds the plugins in a folder and in the folders directly inside it, or one plugin's DLL. A plugin is code that runs with
    /// the rights of the process, so add only what you trust.
    /// </summary>
    public PluginOptions AddFolder(string path) => AddFolder(path, "application");

    /// <summary>Turns a plugin off, by its name or its assembly's.</summary>
    public PluginOptions Disable(string plugin)
    {
        Disabled.Add(plugin);
        return this;
    }

    /// <summary>Gives a name that several plugins offer to one of them. The first preference for a name holds.</summary>
    public PluginOptions Prefer(string name, string plugin)
    {
        Preferences.TryAdd(name, plugin);
        return this;
    }

    /// <summary>Adds the folders, disabled plugins and preferences of a <c>plugins.json</c> file.</summary>
    /// <exception cref="ModelException">The file cannot be read, or has a mistake.</exception>
    public PluginOptions AddSettings(string path)
    {
        SettingsReader.Read(TextFile.Read(path), this);
        return this;
    }

    internal PluginOptions AddFolder(string path, string origin)
    {
        Folders.Add(new SearchFolder(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), origin));
        return this;
    }
}

/// <summary>One entry of the block path.</summary>
/// <param name="Path">The full path of a folder or a DLL.</param>
/// <param name="Origin">What put it on the block path, in the user's terms.</param>
internal sealed record SearchFolder(string Path, string Origin)
{
    public const string Bundled = "bundled";

    public bool IsBundled => Origin == Bundled;
}
