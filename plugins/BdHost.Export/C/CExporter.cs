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
        bool isSingle = options.Flags.Contains("float"), hasMain = options.Flags.Contains("main");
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
        if (options.Flags.Contains("verify"))
        {
            options.Log.WriteLine(Verifier.Verify(model, program, isSingle, options.Log));
        }
    }

    private static void Write(Dictionary<string, string> files, string folder)
    {
        if (File.Exists(folder))
        {
            throw new ModelException($"{folder} is a file, and C is exported to a folder");
        }

        foreach (string path in files.Keys.Select(name => Path.Combine(folder, name)).Where(File.Exists))
        {
            if (File.ReadLines(path).FirstOrDefault()?.StartsWith(CProgram.Mark, StringComparison.Ordinal) == false)
            {
                throw new ModelException($"{path} was not written by an export, so it is kept; move it, or choose another folder");
            }
        }

        Directory.CreateDirectory(folder);
        foreach ((string name, string text) in files)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }
    }
}
