using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>The variables that some code has read and written.</summary>
internal sealed class Usage
{
    /// <summary>The names that were looked for before the code set them, whether or not there was such a variable.</summary>
    public HashSet<string> Reads { get; } = [];

    /// <summary>The names that were set, and those through which a list, dict or array that was changed can be reached.</summary>
    public HashSet<string> Writes { get; } = [];
}

/// <summary>What one input to a <see cref="Session"/> did.</summary>
/// <param name="Echo">The value of its last statement, if that is an expression and worth showing.</param>
/// <param name="Usage">The variables that it used.</param>
/// <param name="Edited">Whether it changed the diagram, its params or its settings.</param>
/// <param name="Displaced">The wires that its own took the place of; null if it displaced neither a wire nor a watch.</param>
internal sealed record Effect(string? Echo, Usage Usage, bool Edited, IReadOnlyList<Wire>? Displaced);
