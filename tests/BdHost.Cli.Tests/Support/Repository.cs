using System.Reflection;

namespace BdHost.Cli.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string At(string path) => Path.Combine(Setting("RepositoryRoot"), path);

    /// <summary>A property that the test project passes on from its build.</summary>
    public static string Setting(string name) =>
        typeof(Repository).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(one => one.Key == name).Value!;
}
