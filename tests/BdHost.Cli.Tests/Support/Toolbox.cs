using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace BdHost.Cli.Tests;

/// <summary>Compiles real assemblies, so that each test can show the plugin that it is about.</summary>
internal static class Toolbox
{
    private static readonly Dictionary<string, MetadataReference> s_references = new[]
    {
        typeof(object).Assembly.Location,
        Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.Runtime.dll"),
        typeof(System.Composition.ExportAttribute).Assembly.Location,
        typeof(Plugin).Assembly.Location,
    }.ToDictionary(path => Path.GetFileName(path), path => (MetadataReference)MetadataReference.CreateFromFile(path));

    /// <summary>The source of a plugin with one block, whose output is a C# expression.</summary>
    public static string Source(string plugin, string block, string output, string members = "") => $$"""
        [System.Composition.Export(typeof(BdHost.Plugin))]
        public class ThePlugin : BdHost.Plugin
        {
            public override string Name => "{{plugin}}";
            {{members}}
        }

        [BdHost.Block("{{block}}", "A block.")]
        public class TheBlock : BdHost.Block
        {
            protected override void Define(BdHost.BlockBuilder block) => block.Output(() => {{output}});
        }
        """;

    /// <summary>
    /// Writes an assembly that is named after its file. A reference takes the place of a standard one of its name.
    /// </summary>
    public static string Compile(string path, string source, string version = "1.0.0", params string[] references)
    {
        Dictionary<string, MetadataReference> all = new(s_references);
        foreach (string reference in references)
        {
            all[Path.GetFileName(reference)] = MetadataReference.CreateFromImage(File.ReadAllBytes(reference));
        }

        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            [CSharpSyntaxTree.ParseText(source),
                CSharpSyntaxTree.ParseText($"[assembly: System.Reflection.AssemblyVersion(\"{version}\")]")],
            all.Values,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, deterministic: true));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using FileStream file = File.Create(path);
        var result = compilation.Emit(file);
        return result.Success ? path : throw new InvalidOperationException(string.Join('\n', result.Diagnostics));
    }
}
