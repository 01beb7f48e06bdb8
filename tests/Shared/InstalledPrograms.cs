namespace BdHost.Tests;

/// <summary>Finds the programs that some tests need, so that those tests can be skipped on a machine without them.</summary>
internal static class InstalledPrograms
{
    /// <summary>The path of each program of this name on PATH, in order.</summary>
    public static IEnumerable<string> Named(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)).Where(File.Exists);
}
