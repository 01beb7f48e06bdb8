using System.Globalization;
using System.Text;
using BdHost.Hosting;

namespace BdHost.Cli.Tests;

/// <summary>What one invocation of the program gave.</summary>
public sealed record Outcome(int Status, string Out, string Error)
{
    /// <summary>The rows of the CSV on standard output, of a run that must have succeeded.</summary>
    public double[][] Rows => Status == 0 ? Parse(Out) : throw new InvalidOperationException(Error);

    public static double[][] Parse(string csv) => [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
        .Select(row => Array.ConvertAll(row.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
}

/// <summary>A scratch folder for each test, and the program run in this process with its configuration there.</summary>
public abstract class Sandbox : IDisposable
{
    protected string Root { get; } = Directory.CreateTempSubdirectory("bdhost ü ").FullName;

    protected string ProgramFolder { get; set; } = AppContext.BaseDirectory;

    protected string? PathVariable { get; set; }

    public void Dispose()
    {
        try
        {
            Directory.Delete(Root, recursive: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a loaded assembly's file locked.
        }

        GC.SuppressFinalize(this);
    }

    protected string At(string path) => Path.GetFullPath(Path.Combine(Root, path));

    protected string Write(string path, string text, Encoding? encoding = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(path))!);
        File.WriteAllText(At(path), text, encoding ?? new UTF8Encoding(false));
        return At(path);
    }

    protected Outcome Bdhost(params string[] arguments) => Bdhost(new MemoryStream(), arguments);

    protected Outcome Bdhost(MemoryStream output, params string[] arguments)
    {
        var error = new StringWriter();
        int status = CommandLine.Run(
            arguments, new Terminal(() => output, () => error), new Installation(ProgramFolder, At("user"), PathVariable));
        return new Outcome(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Runs a script, with its results on standard output.</summary>
    protected Outcome Run(string script, params string[] options) =>
        Bdhost(["run", Write("model.bds", script), "--out", "-", "--no-plots", .. options]);
}
