using System.Composition;

namespace BdHost.Blocks.Linalg;

/// <summary>Blocks that work on matrices.</summary>
[Export(typeof(Plugin))]
public sealed class LinalgPlugin : Plugin
{
    internal const string Category = "Linear algebra";

    public override string Name => "linalg";

    public override string Description => "Inverses, determinants, norms and slices of matrices.";
}
