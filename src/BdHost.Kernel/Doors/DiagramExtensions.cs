namespace BdHost.Kernel;

/// <summary>Hands a program's own diagrams to plugins.</summary>
public static class DiagramExtensions
{
    /// <summary>
    /// Compiles a diagram into the form that plugins take, as for a fit. The diagram must stay as it is while that is in use.
    /// </summary>
    /// <exception cref="DiagnosticException">With every problem that the diagram has.</exception>
    public static CompiledModel CompileForPlugins(this Diagram diagram) => new HostedModel(diagram.Compile(), diagram);
}
