namespace BdHost.Blocks.Core;

/// <summary>The headings under which this plugin's blocks are listed.</summary>
internal static class Categories
{
    public const string Sources = "Sources";
    public const string Sinks = "Sinks";
    public const string Displays = "Displays";
    public const string Functions = "Functions";
    public const string Nonlinear = "Discontinuities";
    public const string Connections = "Connections";
    public const string Continuous = "Continuous";
    public const string Sampled = "Sampled";
}
