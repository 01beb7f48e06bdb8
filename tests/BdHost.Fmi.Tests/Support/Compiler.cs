using System.Diagnostics;

namespace BdHost.Fmi.Tests;

/// <summary>Builds the libraries of the test FMUs, once for each version.</summary>
internal static class Compiler
{
    private static readonly string? s_program = InstalledPrograms.Named("cc").FirstOrDefault();

    private static readonly Lazy<byte[]> s_version2 = new(() => Build("fmi2.c"));
    private static readonly Lazy<byte[]> s_version3 = new(() => Build("fmi3.c"));

    public static string? WhyNot => s_program is null ? "There is no C compiler (cc) on PATH to build the FMUs with." : null;

    public static byte[] Library(int version) => (version == 2 ? s_version2 : s_version3).Value;

    private static byte[] Build(string source)
    {
        string library = Path.GetTempFileName();
        try
        {
            string path = Path.Combine(AppContext.BaseDirectory, "Fmus", source);
            string[] arguments = ["-shared", "-fPIC", "-fvisibility=hidden", path, "-lm", "-o", library];
            using Process compiler = Process.Start(new ProcessStartInfo(s_program!, arguments) { RedirectStandardError = true })!;
            string complaints = compiler.StandardError.ReadToEnd();
            compiler.WaitForExit();
            Assert.True(compiler.ExitCode == 0, complaints);
            return File.ReadAllBytes(library);
        }
        finally
        {
            File.Delete(library);
        }
    }
}

internal sealed class NativeFactAttribute : FactAttribute
{
    public NativeFactAttribute() => Skip = Compiler.WhyNot;
}

internal sealed class NativeTheoryAttribute : TheoryAttribute
{
    public NativeTheoryAttribute() => Skip = Compiler.WhyNot;
}
