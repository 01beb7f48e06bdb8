namespace BdHost;

/// <summary>
/// Reads a kind of model file. Such a file can then be run, swept, loaded by a script and used as a subsystem.
/// </summary>
public abstract class ModelFormat
{
    /// <summary>
    /// Adds what a file holds to a diagram. Read it with <see cref="InputFile.Read"/> or <see cref="TextFile.Read"/>, so that
    /// the host knows which files the model rests on.
    /// </summary>
    /// <exception cref="ModelException">The file cannot be read. Without a location, it gets the builder's line.</exception>
    public abstract void Read(string path, DiagramBuilder diagram);
}

/// <summary>Offers a <see cref="ModelFormat"/> for files with an extension.</summary>
/// <param name="extension">In lower case, without the dot.</param>
/// <param name="help">What it is, in a sentence.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ModelFormatAttribute(string extension, string help)
    : DoorAttribute(typeof(ModelFormat), DoorKind, extension, help)
{
    internal const string DoorKind = "model format";
}
