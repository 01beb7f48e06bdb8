using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>Puts a run's results or its report in a file, and takes care not to destroy another.</summary>
internal sealed class ResultsSaver(Workbench bench, Runner runner, ShellOutput output)
{
    /// <summary>When this shell last wrote each file. While nothing else has, writing it again is what the user means.</summary>
    private readonly Dictionary<string, DateTime> _written = [];

    /// <param name="path">The file, whose extension names the format.</param>
    /// <param name="mayOverwrite">Whether a file that something else wrote may be replaced.</param>
    /// <param name="results">What a run returned, or null for the last run.</param>
    public void Save(string path, bool mayOverwrite, object? results)
    {
        Catalog catalog = bench.Session.Diagram.Catalog;
        if (ResultsFormats.Find(catalog, Path.GetExtension(path).TrimStart('.').ToLowerInvariant()) is null)
        {
            string endings = string.Join(", ", ResultsFormats.All(catalog).Select(format => "." + format.Name));
            throw new ModelException($"save() writes a script, whose name must end in .bds, or results as {endings}");
        }

        ResultTable table = results switch
        {
            null => runner.Last ?? throw new ModelException("there are no results to save; start with run()"),
            ScriptResults given => given.Table,
            _ => throw Value.Mismatch("what run() gave for 'results'", results),
        };
        CheckOverwrite(path, mayOverwrite);
        if (results is null && runner.LastRun() is { } run)
        {
            ResultsFormats.Save(catalog, output.Terminal, path, run);
        }
        else
        {
            IEnumerable<double[]> rows = Enumerable.Range(0, table.Rows)
                .Select(row => (double[])[table.Times[row], .. table.Columns.Select(column => column.Values[row])]);
            ResultsFormats.Save(catalog, output.Terminal, path, ["t", .. table.Columns.Select(column => column.Name)], rows);
        }

        _written[Path.GetFullPath(path)] = File.GetLastWriteTimeUtc(path);
        output.Note($"saved {path}");
    }

    public void Forget() => _written.Clear();

    private void CheckOverwrite(string path, bool mayOverwrite)
    {
        if (!File.Exists(path))
        {
            return;
        }

        if (bench.Session.Files.Concat(OutputGuard.DataFiles(bench.Session.Diagram))
            .Any(input => OutputGuard.AreSame(input, path)))
        {
            throw new ModelException($"this session reads {path}; save the results under another name");
        }

        if (!mayOverwrite && _written.GetValueOrDefault(Path.GetFullPath(path)) != File.GetLastWriteTimeUtc(path))
        {
            throw new ModelException($"{path} is there already; save under another name, or add overwrite=True");
        }
    }
}
