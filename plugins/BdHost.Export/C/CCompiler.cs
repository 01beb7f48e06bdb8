using System.Diagnostics;

namespace BdHost.Export;

/// <summary>The machine's C compiler, at work in a folder of its own that goes when it is disposed.</summary>
internal sealed class CCompiler : IDisposable
{
    public const string Missing = "no C compiler was found: install gcc or clang, or name one in the environment variable CC";

    private const int MaxLinesOfErrors = 10;

    private readonly string[] _command;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("bdhost-export-");

    private CCompiler(string[] command) => _command = command;

    /// <summary>The one that <c>CC</c> names, with any options after it; else cc, gcc or clang; else null.</summary>
    public static CCompiler? Find()
    {
        string[][] candidates = Environment.GetEnvironmentVariable("CC")?.Trim() is { Length: > 0 } chosen
            ? [[chosen], chosen.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
            : [["cc"], ["gcc"], ["clang"]];
        foreach (string[] words in candidates)
        {
            if (Locate(words[0]) is { } program)
            {
                return new CCompiler([program, .. words[1..]]);
            }
        }

        return null;
    }

    /// <summary>Writes some files, and compiles those that are named among the arguments. Gives the path of the result.</summary>
    /// <exception cref="ModelException">The compiler fails.</exception>
    public string Build(IReadOnlyDictionary<string, string> files, string output, params string[] arguments)
    {
        foreach ((string name, string text) in files)
        {
            File.WriteAllText(Path.Combine(_folder.FullName, name), text);
        }

        (int status, _, string errors) =
            Run(_command[0], [.. _command[1..], "-std=c99", "-O1", "-ffp-contract=off", .. arguments, "-o", output, "-lm"]);
        string first = string.Join('\n', errors.Split('\n').Take(MaxLinesOfErrors)).Trim();
        return status == 0
            ? Path.Combine(_folder.FullName, output)
            : throw new ModelException($"{_command[0]} could not compile the export:\n{first}");
    }

    /// <exception cref="ModelException">The program cannot be started.</exception>
    public (int Status, string Output, string Errors) Run(string program, string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            Feed(process, input);
            process.WaitForExit();
            return (process.ExitCode, output.Result, errors.Result);
        }
        catch (System.ComponentModel.Win32Exception fault)
        {
            throw new ModelException($"cannot run {program}: {fault.Message}", fault);
        }
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static void Feed(Process process, string input)
    {
        try
        {
            using StreamWriter writer = process.StandardInput;
            writer.Write(input);
        }
        catch (IOException)
        {
            // It has ended without reading all, and its status says why.
        }
    }

    private static string? Locate(string program)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        IEnumerable<string> places = Path.GetFileName(program) != program
            ? [Path.GetFullPath(program)]
            : folders.Where(Path.IsPathFullyQualified).Select(folder => Path.Combine(folder, program));
        return places.SelectMany(path => new[] { path, $"{path}.exe" }).FirstOrDefault(File.Exists);
    }
}
