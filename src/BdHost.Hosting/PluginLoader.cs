using BdHost.Kernel;
using Microsoft.Extensions.Logging;

namespace BdHost.Hosting;

/// <summary>Makes a <see cref="Catalog"/> of plugins that are found at run time.</summary>
public static partial class PluginLoader
{
    /// <summary>Loads the plugins in some folders, all of which must load.</summary>
    /// <exception cref="ModelException">One cannot be loaded, or two offer the same name.</exception>
    public static Catalog Load(params IEnumerable<string> folders)
    {
        var plugins = new PluginSet(folders.Aggregate(new PluginOptions(), (options, folder) => options.AddFolder(folder)));
        string[] problems = [.. plugins.Failures(), .. plugins.Conflicts()];
        return problems.Length == 0 ? plugins.Catalog : throw new ModelException(string.Join('\n', problems));
    }

    /// <summary>
    /// Loads the plugins that can be loaded, and logs a warning for each that cannot and for each clash of names.
    /// </summary>
    public static Catalog Load(PluginOptions options, ILogger logger) => Report(new PluginSet(options), logger);

    internal static Catalog Report(PluginSet plugins, ILogger logger)
    {
        foreach (FoundPlugin plugin in plugins.Found)
        {
            if (plugin.Status == PluginStatus.Loaded)
            {
                LogLoaded(logger, plugin.Name, plugin.Path);
            }
        }

        plugins.Failed += plugin => LogProblem(logger, plugin.FailureMessage);
        foreach (string problem in plugins.Failures().ToList().Concat(plugins.Conflicts()))
        {
            LogProblem(logger, problem);
        }

        return plugins.Catalog;
    }

    [LoggerMessage(EventId = 1, Level = LogLevel.Debug, Message = "Loaded the plugin {Plugin} from {Path}")]
    private static partial void LogLoaded(ILogger logger, string plugin, string path);

    [LoggerMessage(EventId = 2, Level = LogLevel.Warning, Message = "{Problem}")]
    private static partial void LogProblem(ILogger logger, string problem);
}
