using BdHost.Kernel;

namespace BdHost.Hosting;

internal enum PluginStatus
{
    /// <summary>Not tried yet.</summary>
    Found,
    Loading,
    Loaded,
    Disabled,

    /// <summary>Another copy comes earlier on the block path.</summary>
    Shadowed,
    Failed,
}

/// <summary>Something on the block path that is, or was meant to be, a plugin; and what became of it.</summary>
internal sealed class FoundPlugin(string path, SearchFolder folder, AssemblyFile? file)
{
    public string Path { get; } = path;

    public SearchFolder Folder { get; } = folder;

    /// <summary>Null if it is no assembly.</summary>
    public AssemblyFile? File { get; } = file;

    public PluginStatus Status { get; set; }

    /// <summary>Why it is not loaded.</summary>
    public string? Reason { get; private set; }

    public PluginContext? Context { get; set; }

    public PluginContents? Contents { get; set; }

    /// <summary>The best name that is known for it.</summary>
    public string Name => Contents?.Name ?? File?.PluginName ?? File?.Name ?? System.IO.Path.GetFileName(Path);

    /// <summary>Whether it is one of BdHost's own, and not just put in their folder.</summary>
    public bool IsBundled => Folder.IsBundled && File?.Name.StartsWith("BdHost.", StringComparison.Ordinal) == true;

    /// <summary>Whether no other plugin may take its name. One of BdHost's own keeps it while it waits to be loaded.</summary>
    public bool HoldsItsName => Status == PluginStatus.Loaded || (IsBundled && Status == PluginStatus.Found);

    public string FailureMessage => $"{Path} is not loaded: {Reason}";

    public FoundPlugin Reject(string reason, PluginStatus status = PluginStatus.Failed)
    {
        string text = Faults.ShowsStacks ? reason : reason.ReplaceLineEndings(" ");
        Status = status;
        Reason = text.TrimEnd(' ', '.');
        Contents = null;
        return this;
    }
}
