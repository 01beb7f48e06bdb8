using BdHost.Exporting;

namespace BdHost;

/// <summary>
/// Writes a model's compiled equations in another tool's form, for <c>bdhost export MODEL --to NAME</c>. Mark it with an
/// <see cref="ExporterAttribute"/>.
/// </summary>
public abstract class Exporter
{
    /// <summary>The flags that it takes, each without its dashes and with a line of help.</summary>
    public virtual IReadOnlyDictionary<string, string> Flags => new Dictionary<string, string>();

    /// <summary>Writes the export.</summary>
    /// <exception cref="ModelException">From <see cref="ModelEquations.CannotExport"/>, for what it cannot express.</exception>
    public abstract void Export(ModelEquations model, ExportOptions options);
}

/// <summary>Where and how to export.</summary>
public sealed class ExportOptions
{
    /// <summary>The file or the folder to write.</summary>
    public required string Path { get; init; }

    /// <summary>Those of <see cref="Exporter.Flags"/> that were given.</summary>
    public IReadOnlySet<string> Flags { get; init; } = new HashSet<string>();

    /// <summary>Takes notes for the user, a line each.</summary>
    public TextWriter Log { get; init; } = TextWriter.Null;
}

/// <summary>Offers an <see cref="Exporter"/>.</summary>
/// <param name="name">What follows <c>--to</c>.</param>
/// <param name="help">What it writes, in a sentence.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ExporterAttribute(string name, string help) : DoorAttribute(typeof(Exporter), "exporter", name, help);
