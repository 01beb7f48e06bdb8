namespace BdHost.Hosting;

/// <summary>The places from which the <c>bdhost</c> program takes its plugins and their settings.</summary>
/// <param name="ProgramFolder">Where the program is.</param>
/// <param name="UserFolder">The user's configuration folder, or null if there is none.</param>
/// <param name="PathVariable">The value of <c>BDHOST_PATH</c>.</param>
internal sealed record Installation(string ProgramFolder, string? UserFolder, string? PathVariable)
{
    public static Installation Current =>
        new(AppContext.BaseDirectory, FindUserFolder(), Environment.GetEnvironmentVariable("BDHOST_PATH"));

    /// <summary>
    /// Adds the block path and its settings. The bundled plugins come first, so that a toolbox cannot change what an existing
    /// model
    /// means; then the more specific a place, the earlier it is.
    /// </summary>
    /// <exception cref="ModelException">A <c>plugins.json</c> has a mistake.</exception>
    public void AddBlockPath(PluginOptions options, IEnumerable<string> commandLineFolders)
    {
        AddIfPresent(options, Path.Combine(ProgramFolder, "plugins"), SearchFolder.Bundled);
        foreach (string folder in commandLineFolders)
        {
            options.AddFolder(folder, "--block-path");
        }

        // To a shell an empty entry means the current folder, which must never be searched by accident.
        const StringSplitOptions withoutEmpty = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        foreach (string folder in (PathVariable ?? "").Split(Path.PathSeparator, withoutEmpty))
        {
            options.AddFolder(folder, "BDHOST_PATH");
        }

        foreach (string home in UserFolder is null ? new[] { ProgramFolder } : [UserFolder, ProgramFolder])
        {
            string settings = Path.Combine(home, "plugins.json");
            if (File.Exists(settings))
            {
                options.AddSettings(settings);
            }

            AddIfPresent(options, Path.Combine(home, "blockpath"), "blockpath");
        }
    }

    private static void AddIfPresent(PluginOptions options, string folder, string origin)
    {
        if (Directory.Exists(folder))
        {
            options.AddFolder(folder, origin);
        }
    }

    private static string? FindUserFolder()
    {
        if (Environment.GetEnvironmentVariable("BDHOST_CONFIG") is { Length: > 0 } chosen)
        {
            return Path.GetFullPath(chosen);
        }

        // Without a home folder the answer is empty or relative, and would stand for the current folder.
        string root =
            Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return Path.IsPathFullyQualified(root) ? Path.Combine(root, "bdhost") : null;
    }
}
