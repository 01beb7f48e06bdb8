namespace BdHost.Kernel;

public sealed partial class Diagram
{
    /// <summary>Checks the diagram and compiles it. Later changes to the diagram do not reach the model.</summary>
    /// <exception cref="DiagnosticException">With every problem that the diagram has.</exception>
    public Model Compile() => new(new Compilation(this), Experiment, Catalog);
}
