using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;

namespace BdHost.Export;

[Exporter("fmu", "An FMU of FMI 3, for Model Exchange and Co-Simulation.")]
internal sealed class Fmu3Exporter() : FmuExporter(version: 3);

[Exporter("fmu2", "An FMU of FMI 2, for Model Exchange and Co-Simulation.")]
internal sealed class Fmu2Exporter() : FmuExporter(version: 2);

/// <summary>Wraps a model's C as an FMU, with its sources and, where there is a compiler, a binary.</summary>
internal abstract class FmuExporter(int version) : Exporter
{
    // One date for every entry, so that the same model gives the same file.
    private static readonly DateTimeOffset s_entryDate = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public override void Export(ModelEquations model, ExportOptions options)
    {
        CheckTarget(options.Path);
        var program = new CProgram(model, isSingle: false, options.Log);
        var jumps = new Jumps(model);
        var description = new ModelDescription(
            model, program, new FmuVariables(model, model.Guards().Count() + jumps.Count), version);
        Template template = program.Template;
        template.Enable($"fmi{version}");
        template.Enable("jumps", jumps.Count > 0);
        template.Enable("after_step_disturbs", AfterStepDisturbs(model));
        template.Values["version"] = $"{version}";
        template.Values["delay_pieces"] = $"{DelayRoom.ForFmu(model, program.Step)}";
        template.Values["jump_count"] = $"{jumps.Count}";
        template.Values["jumps"] = jumps.Write(program);
        template.Values["token"] = "";
        string token = template.Values["token"] = TokenOf(string.Concat(program.Files("fmu").Values));
        Dictionary<string, string> sources = program.Files("fmu");

        Dictionary<string, byte[]> entries = new() { ["modelDescription.xml"] = Bytes(description.Describe(token)) };
        foreach ((string name, string text) in sources)
        {
            entries[$"sources/{name}"] = Encoding.UTF8.GetBytes(text);
        }

        if (version == 3)
        {
            entries["sources/buildDescription.xml"] = Bytes(description.DescribeBuild());
        }

        using CCompiler? compiler = CCompiler.Find();
        (string platform, string extension) = Platform();
        if (compiler is not null)
        {
            string header = $"fmi{version}Functions.h";
            sources[header] = Template.Read(header);
            entries[$"binaries/{platform}/{program.Name}{extension}"] =
                File.ReadAllBytes(compiler.Build(sources, program.Name + extension, "-shared", "-fPIC", $"{program.Name}.c"));
        }

        Write(entries, options.Path);
        options.Log.WriteLine(compiler is null
            ? $"warning: {options.Path} has sources but no binary, which most importers need, as {CCompiler.Missing}"
            : $"wrote {options.Path}, with sources and a binary for {platform}");
    }

    /// <summary>Whether the importer's solver can see what blocks remember from step to step, and so must start afresh.</summary>
    private static bool AfterStepDisturbs(ModelEquations model) =>
        Term.InOrder([.. model.Derivatives.Values(), .. model.Handlers.SelectMany(handler => handler.Triggers),
                .. model.Switches.Select(one => one.Value)])
            .Intersect(model.AfterStep.Select(equation => equation.Variable)).Any();

    private static string TokenOf(string sources) =>
        new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(sources)).AsSpan(0, Marshal.SizeOf<Guid>())).ToString("B");

    private static byte[] Bytes(XElement root) =>
        Encoding.UTF8.GetBytes($"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root.ToString().ReplaceLineEndings("\n")}\n");

    private static void CheckTarget(string path)
    {
        if (Directory.Exists(path))
        {
            throw new ModelException($"{path} is a folder, and an FMU is a file");
        }

        if (File.Exists(path) && !path.EndsWith(".fmu", StringComparison.OrdinalIgnoreCase) && new FileInfo(path).Length > 0)
        {
            throw new ModelException($"{path} is not named as an FMU, so it is kept; move it, or choose another name");
        }
    }

    /// <summary>The archive is whole before the file is touched.</summary>
    private static void Write(Dictionary<string, byte[]> entries, string path)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, byte[] content) in entries)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = s_entryDate;
                using Stream stream = entry.Open();
                stream.Write(content);
            }
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllBytes(path, bytes.ToArray());
    }

    /// <summary>The standard's name for this machine, and the extension of its libraries.</summary>
    private (string Folder, string Extension) Platform()
    {
        (string system, string oldName, string extension) = OperatingSystem.IsWindows() ? ("windows", "win", ".dll")
            : OperatingSystem.IsMacOS() ? ("darwin", "darwin", ".dylib")
            : ("linux", "linux", ".so");
        return (RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => version == 2 ? $"{oldName}64" : $"x86_64-{system}",
            Architecture.X86 => version == 2 ? $"{oldName}32" : $"x86-{system}",
            Architecture.Arm64 => $"aarch64-{system}",
            Architecture.Arm => $"aarch32-{system}",
            var other => $"{other.ToString().ToLowerInvariant()}-{system}",
        }, extension);
    }
}
