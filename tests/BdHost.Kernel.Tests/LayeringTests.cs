using BdHost.Tests;

namespace BdHost.Kernel.Tests;

public class LayeringTests
{
    /// <summary>A diagram's public Compile, Linearize and Trim hand it to the layers above, and are all that may.</summary>
    private static readonly string[] s_entrances =
        ["Compilation", "AnalysisPoints", "Model", "Linearizer", "LinearModel", "LinearizeOptions", "Trimmer", "SteadyState"];

    [Fact]
    public void Folders_depend_one_way()
    {
        string[] upward = Layering.UpwardUses(typeof(Model).Assembly,
            "Diagnostics", "Numerics", "Delays", "CodeGen", "Solvers", "Catalog", "Diagrams", "Compiler", "Programs", "Running",
                "Analysis",
            "Sweeps", "Exporting", "Doors");

        static bool IsEntrance(string use) =>
            use.StartsWith("Diagrams/Diagram uses", StringComparison.Ordinal) && s_entrances.Contains(use.Split('/')[^1]);
        Assert.True(upward.All(IsEntrance), string.Join('\n', upward.Where(use => !IsEntrance(use))));
    }
}
