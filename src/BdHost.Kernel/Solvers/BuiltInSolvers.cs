namespace BdHost.Kernel;

/// <summary>The methods that need no plugin.</summary>
internal static class BuiltInSolvers
{
    public static IReadOnlyList<SolverType> All { get; } = [];
}
