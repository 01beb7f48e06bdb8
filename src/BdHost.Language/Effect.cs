using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>What one input to a <see cref="Session"/> did.</summary>
/// <param name="Echo">The value of its last statement, if that is an expression and worth showing.</param>
/// <param name="Usage">The variables that it used.</param>
/// <param name="Edited">Whether it changed the diagram, its params or its settings.</param>
/// <param name="Displaced">The wires that its own took the place of; null if it displaced neither a wire nor a watch.</param>
internal sealed record Effect(string? Echo, Usage Usage, bool Edited, IReadOnlyList<Wire>? Displaced);
