using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

public sealed partial class Diagram
{
    /// <summary>Checks the diagram and compiles it. Later changes to the diagram do not reach the model.</summary>
    /// <exception cref="DiagnosticException">With every problem that the diagram has.</exception>
    public Model Compile() => new(new Compilation(this), Experiment, Catalog);

    /// <summary>The linear model between some signals, from exact derivatives.</summary>
    /// <param name="inputs">Outputs of blocks; u is a perturbation added to each.</param>
    /// <param name="outputs">Outputs of blocks, which make up y.</param>
    /// <param name="at">A point from <see cref="Trim"/>; by default the initial state.</param>
    /// <param name="time">When to read the sources; by default when that point did, or at the start.</param>
    /// <exception cref="DiagnosticException">The diagram is at fault, or has no finite slope there.</exception>
    public LinearModel Linearize(
        IReadOnlyList<Plug> inputs, IReadOnlyList<Plug> outputs, SteadyState? at = null, double? time = null) =>
        Linearize(inputs, outputs, new LinearizeOptions { At = at, Time = time });

    /// <summary>The same, with wires cut or delays approximated.</summary>
    /// <exception cref="DiagnosticException">The diagram is at fault, or has no finite slope there.</exception>
    [OverloadResolutionPriority(-1)] // A literal null as the third argument means the overload above.
    public LinearModel Linearize(IReadOnlyList<Plug> inputs, IReadOnlyList<Plug> outputs, LinearizeOptions? options) =>
        Linearizer.Linearize(this, inputs, outputs, options ?? new());

    /// <summary>
    /// The open-loop transfer function L of the loop through an output, with the sign that makes the closed loop L / (1 + L).
    /// </summary>
    /// <exception cref="DiagnosticException">The loop passes through a delay or a clock that the model cannot hold.</exception>
    public LinearModel LoopGain(Plug signal, LinearizeOptions? options = null) =>
        Linearizer.LoopGain(this, [signal], options ?? new());

    /// <summary>Finds a steady state, searching from the initial state.</summary>
    /// <param name="free">Outputs of blocks to which it may add whatever it needs.</param>
    /// <param name="targets">Outputs of blocks, and the values that they are to have.</param>
    /// <param name="time">When to read the sources; by default at the start.</param>
    /// <exception cref="DiagnosticException">There is none near; it names the state that is furthest from rest.</exception>
    public SteadyState Trim(
        IReadOnlyList<Plug>? free = null, IReadOnlyList<(Plug Output, Signal Value)>? targets = null, double? time = null) =>
        Trimmer.Trim(this, free ?? [], [.. targets?.Select(target => ((object)target.Output, target.Value)) ?? []], time);
}
