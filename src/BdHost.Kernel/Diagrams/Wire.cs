namespace BdHost.Kernel;

/// <summary>One conductor, from an output to an input.</summary>
internal readonly record struct Wire(PlacedBlock Source, int Output, PlacedBlock Target, int Input, SourceLocation? Location);

/// <summary>A signal that the model asks to have in its results.</summary>
/// <param name="Name">Its name there.</param>
/// <param name="Source">The output, or null if it is to be found by <paramref name="Path"/> when the diagram is flat.</param>
/// <param name="Path">The signal as <c>BLOCK</c> or <c>BLOCK[PORT]</c>, with a dotted name inside a subsystem.</param>
/// <param name="Location">Where it was asked for.</param>
internal sealed record WatchRequest(string Name, Plug? Source, string? Path, SourceLocation? Location);

/// <summary>A fault in the wiring, kept until the block has its final name.</summary>
internal sealed record WiringFault(PlacedBlock Block, Func<string> Message, SourceLocation? Location, Plug? Target);
