using System.Globalization;

namespace BdHost.Export;

[Exporter("c", "A folder of C99 that needs no heap and no library but libm.")]
internal sealed class CExporter : Exporter
{
    public override IReadOnlyDictionary<string, string> Flags => new Dictionary<string, string>
    {
        ["main"] = "Adds a main.c that runs the model's experiment and prints CSV.",
        ["float"] = "Uses single precision.",
        ["verify"] = "Compiles the C, and compares it with the simulator.",
    };

    public override void Export(ModelEquations model, ExportOptions options)
    {
        bool isSingle = options.Flags.Contains("float");
        bool hasMain = options.Flags.Contains("main");
        var program = new CProgram(model, isSingle, options.Log);
        Dictionary<string, string> files = hasMain ? program.Files("api", "experiment") : program.Files("api");
        if (hasMain)
        {
            files["main.c"] = program.Template.Expand("main.c");
        }

        Write(files, options.Path);
        options.Log.WriteLine(string.Create(CultureInfo.InvariantCulture,
            $"wrote {string.Join(", ", files.Keys)} in {options.Path}; each step covers {program.Step} s")
            + (model.MaxStep is null ? ", which --max-step changes" : ""));
        if (!hasMain && WasExported(Path.Combine(options.Path, "main.c")))
        {
            options.Log.WriteLine("warning: main.c there is from an earlier export, and does not link without --main");
        }

        if (options.Flags.Contains("verify"))
        {
            options.Log.WriteLine(Verifier.Verify(model, program, isSingle, options.Log));
        }
    }

    private static bool WasExported(string path) =>
        File.Exists(path) && File.ReadLines(path).FirstOrDefault()?.StartsWith(CProgram.Mark, StringComparison.Ordinal) == true;

    private static void Write(Dictionary<string, string> files, string folder)
    {
        if (File.Exists(folder))
        {
            throw new ModelException($"{folder} is a file, and C is exported to a folder");
        }

        IEnumerable<string> paths = files.Keys.Select(name => Path.Combine(folder, name));
        if (paths.FirstOrDefault(path => File.Exists(path) && !WasExported(path)) is { } foreign)
        {
            throw new ModelException($"{foreign} was not written by an export, so it is kept; choose another folder");
        }

        Directory.CreateDirectory(folder);
        foreach ((string name, string text) in files)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }
    }
}
