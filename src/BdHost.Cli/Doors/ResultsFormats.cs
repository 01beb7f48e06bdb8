using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>Finds the format for a file of results, and saves results that are in memory.</summary>
internal static class ResultsFormats
{
    private const string ReportExtension = "html";

    public static DoorEntry Csv { get; } = DoorEntry.BuiltIn<CsvFormat>();

    public static DoorEntry? Find(Catalog catalog, string name) => name == Csv.Name ? Csv : catalog.FindDoor<ResultsFormat>(name);

    public static IReadOnlyList<DoorEntry> All(Catalog catalog) =>
        [Csv, .. catalog.Doors<ResultsFormat>().Where(entry => entry.Name != Csv.Name)];

    /// <summary>The format that a path's extension names, or else CSV.</summary>
    /// <exception cref="ModelException">The format's plugin is missing, and CSV under its name would mislead.</exception>
    public static DoorEntry For(Catalog catalog, string path)
    {
        string extension = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        return Find(catalog, extension) ?? (catalog.Needs(ResultsFormatAttribute.DoorKind, extension) is { } plugin
            ? throw new ModelException($"writing {path} {plugin}")
            : Csv);
    }

    /// <exception cref="ModelException">No plugin writes reports.</exception>
    public static DoorEntry Report(Catalog catalog) => Find(catalog, ReportExtension)
        ?? throw new ModelException(
            $"a report {catalog.Needs(ResultsFormatAttribute.DoorKind, ReportExtension) ?? "needs a plugin"}");

    /// <exception cref="ModelException">The file cannot be written.</exception>
    public static void Save(Catalog catalog, Terminal terminal, string path, RunResults results) =>
        Write(For(catalog, path), terminal, path, results.WriteTo);

    /// <summary>Saves a bare table.</summary>
    /// <exception cref="ModelException">The file cannot be written, or its format shows only whole runs.</exception>
    public static void Save(
        Catalog catalog, Terminal terminal, string path, IReadOnlyList<string> columns, IEnumerable<double[]> rows) =>
        SaveTable(For(catalog, path), terminal, path, columns, format =>
        {
            foreach (double[] row in rows)
            {
                format.Write(row.Length == columns.Count
                    ? new ResultRow(row)
                    : throw new ArgumentException($"a row has {row.Length} numbers for {columns.Count} columns", nameof(rows)));
            }
        });

    public static void SaveTable(
        DoorEntry entry, Terminal terminal, string path, IReadOnlyList<string> columns, Action<ResultsFormat> writeRows) =>
        Write(entry, terminal, path, (format, output) =>
        {
            RequireTables(format, path);
            format.Begin(new ResultsLayout(columns), output);
            writeRows(format);
            format.Finish(null);
        });

    /// <exception cref="UsageException">The format shows only whole runs.</exception>
    public static void RequireTables(ResultsFormat format, string path)
    {
        if (format.RequiresRun)
        {
            throw new UsageException($"{path} would be the report of one run, but this is a table; name a .csv file");
        }
    }

    private static void Write(DoorEntry entry, Terminal terminal, string path, Action<ResultsFormat, Stream> write)
    {
        ResultsFormat format = entry.Create<ResultsFormat>();
        using (format as IDisposable)
        {
            terminal.Out.Flush();
            using var output = new LazyOutputStream(() => terminal.Create(path));
            entry.Guard(() => write(format, output));
            output.Open();
        }
    }
}
