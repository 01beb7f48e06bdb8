using System.Composition;

namespace BdHost.ResultFormats;

/// <summary>The results formats <c>mat</c> and <c>xlsx</c>.</summary>
[Export(typeof(Plugin))]
public sealed class ResultFormatsPlugin : Plugin
{
    public override string Name => "resultformats";

    public override string Description => "Writes results as MAT-files and as workbooks.";
}
