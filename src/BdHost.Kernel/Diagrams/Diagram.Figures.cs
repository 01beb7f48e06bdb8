namespace BdHost.Kernel;

public sealed partial class Diagram
{
    /// <summary>
    /// Figures that its script drew, such as Bode plots, while nothing was there to show them. They join the figures of each run.
    /// </summary>
    internal List<(string Name, Figure Figure)> ScriptFigures { get; } = [];
}
