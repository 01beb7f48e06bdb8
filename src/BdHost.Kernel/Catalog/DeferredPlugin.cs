namespace BdHost.Kernel;

/// <summary>A plugin that waits until something of its is needed, with what is known of it from its file.</summary>
/// <param name="Assembly">The name of its assembly.</param>
/// <param name="Name">Its name, or null if only loading it would tell.</param>
/// <param name="OffersNames">Whether it has blocks, solvers or names for scripts.</param>
/// <param name="Draws">Whether it has a renderer.</param>
/// <param name="DoorNames">The names of what it offers through doors.</param>
/// <param name="Load">Loads it; gives null if that fails.</param>
internal sealed record DeferredPlugin(
    string Assembly, string? Name, bool OffersNames, bool Draws, IReadOnlyList<string> DoorNames, Func<PluginContents?> Load);
