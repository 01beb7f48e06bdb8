using System.Diagnostics;
using static BdHost.Cli.Tests.Toolbox;

namespace BdHost.Cli.Tests;

/// <summary>What a toolbox's author is told when it fails, and what the shell does when it is rebuilt.</summary>
public sealed class AuthorTests : ShellSandbox
{
    private const string Bad = "user/blockpath/bad/Bad.dll";

    [Theory]
    [InlineData("", false)]
    [InlineData("1", true)]
    public async Task TheStackOfAnEquationIsShownOnRequest(string debug, bool isShown)
    {
        const string helper = "static class Maths { public static double Divide(int by) => 1 / by; }";
        Compile(At(Bad), helper + Source("bad", "BAD", "Maths.Divide(0)"));
        using Process program = Start(debug, "run", Write("m.bds", "watch(y=BAD())"));
        string error = await program.StandardError.ReadToEndAsync();
        Assert.Contains("plugin 'bad' threw DivideByZeroException", error);
        Assert.Equal(isShown, error.Contains("at TheBlock.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("watch(y=BAD())")]
    [InlineData("print(gain())")]
    public void AStaticInitialiserGivesItsCause(string script)
    {
        const string table = """
            [BdHost.ScriptGlobals]
            public static class Table
            {
                static Table() => throw new System.Exception("no calibration");
                [BdHost.Script("gain")] public static double Gain() => 2;
            }
            """;
        Compile(At(Bad), table + Source("bad", "BAD", "Table.Gain()"));
        Assert.Contains("threw Exception in the static initialiser of Table: no calibration", Run(script).Error);
    }

    [Theory]
    [InlineData(true, "Bad.dll is not loaded: it needs Far.dll, which is missing; copy the whole published folder")]
    [InlineData(false, "plugin 'bad' cannot go on: it needs Far.dll, which is missing; copy the whole published folder")]
    public void AMissingIndirectLibraryGetsTheUsualAdvice(bool hasManifest, string message)
    {
        string far = Compile(At("Far.dll"), "public static class Far { public static double Value() => 1; }");
        string near = Compile(At("user/blockpath/bad/Near.dll"),
            "public static class Near { public static double Value() => Far.Value(); }", references: far);
        Compile(At(Bad), Source("bad", "BAD", "Near.Value()"), references: near);
        if (hasManifest)
        {
            Write("user/blockpath/bad/Bad.deps.json", """
                { "runtimeTarget": { "name": "t" }, "libraries": { "Bad/1": { "type": "project", "sha512": "" } },
                  "targets": { "t": { "Bad/1": { "runtime": { "Bad.dll": {}, "Near.dll": {}, "lib/Far.dll": {} } } } } }
                """);
        }

        Assert.Contains(message, Run("watch(y=BAD())").Error);
    }

    [Theory]
    [InlineData("[BdHost.Command(\"go\", \"\")] public class Go { }", "its command 'go' must be a class that derives from")]
    [InlineData("[BdHost.Command(\"run\", \"\")] public class Go : Quiet { }", "bdhost has its own command 'run'")]
    [InlineData("[BdHost.Command(\"go\", \"\")] public class Go : Quiet { public Go() => throw new System.Exception(\"no\"); }",
        "the command 'go' failed: plugin 'bad' threw Exception: no")]
    [InlineData("[BdHost.Command(\"go\", \"\")] public class Go : Quiet "
        + "{ [BdHost.Option(\"--x\", \"\")] public byte X { get; set; } }",
        "its option --x is of the type Byte")]
    [InlineData("[BdHost.Command(\"two words\", \"\")] public class Go : Quiet { }", "its command 'two words' must be named")]
    public void AFaultyCommandIsToldAndSpoilsNothingElse(string command, string message)
    {
        const string quiet =
            "public class Quiet : BdHost.PluginCommand { public override int Run(BdHost.CommandContext c) => 0; }";
        Compile(At(Bad), quiet + command + Source("bad", "BAD", "1.0"));
        Assert.Contains(message, Bdhost("go").Error);
        Assert.Equal(0, Bdhost("--help").Status);
        Assert.Equal(5, Run("watch(y=TIME())").Rows[^1][1]);
    }

    [Fact]
    public void ACommandImportsThePartsOfItsAssembly()
    {
        const string parts = """
            [System.Composition.Export] public class Greeting { public string Text = "hello"; }

            [BdHost.Command("greet", "")]
            public class Greet : BdHost.PluginCommand
            {
                [System.Composition.Import] public Greeting Greeting { get; set; }
                [BdHost.Option("NAME", "")] public string Name { get; set; }
                public override int Run(BdHost.CommandContext c) { c.Output.Write(Greeting.Text + " " + Name); return 3; }
            }
            """;
        Compile(At("Kind.dll"), parts + Source("kind", "KIND", "1.0"));
        Outcome greet = Bdhost("--block-path", At("Kind.dll"), "greet", "you");
        Assert.Equal((3, "hello you", ""), (greet.Status, greet.Out, greet.Error));
    }

    [Theory]
    [InlineData("")]
    [InlineData("\"prefer\": { \"html\": \"bad\" }")]
    public void ABundledFormatIsTakenOverOnlyByPreference(string settings)
    {
        const string format = """
            [BdHost.ResultsFormat("html", "")]
            public class Empty : BdHost.ResultsFormat
            {
                public override void Begin(BdHost.ResultsLayout layout, System.IO.Stream output) { }
                public override void Write(BdHost.ResultRow row) { }
                public override void Finish(BdHost.RunRecord run) { }
            }
            """;
        Compile(At(Bad), format + Source("bad", "BAD", "1.0"));
        Write("user/plugins.json", $"{{ {settings} }}");
        Outcome run = Run("watch(y=TIME())", "--report", At("r.html"));
        Assert.Equal(
            settings == "", run.Error.Contains("html means report.html, but there is also bad.html", StringComparison.Ordinal));
        Assert.Equal(settings == "", new FileInfo(At("r.html")).Length > 0);
    }

    [Fact]
    public void InTheShellAPluginFindsItsDataBesideItsAssembly()
    {
        const string read = "double.Parse(System.IO.File.ReadAllText("
            + "System.IO.Path.GetDirectoryName(typeof(TheBlock).Assembly.Location) + \"/data/gain.txt\"))";
        Compile(At(Bad), Source("bad", "BAD", read));
        string data = Write("user/blockpath/bad/data/gain.txt", "7");
        AssertNear([7], Numbers(Pipe("watch(y=BAD())\nrun()['y'][0]")));
        Assert.True(File.Exists(data));
    }

    [CompilerFact]
    public async Task TheShellRunsARebuiltNativeLibrary()
    {
        const string import = """
            static class Native { [System.Runtime.InteropServices.DllImport("gain")] public static extern double Gain(); }
            """;
        Compile(At(Bad), import + Source("bad", "BAD", "Native.Gain()"));
        await BuildNative(1);
        using Process shell = Start("");
        Assert.Equal("1.0", await Ask("watch(y=BAD())\nrun()['y'][0]"));
        await BuildNative(2);
        Assert.Equal("2.0", await Ask("run()['y'][0]"));
        shell.StandardInput.Close();
        Assert.Contains("reloaded the plugin bad", await shell.StandardError.ReadToEndAsync());
        await shell.WaitForExitAsync();
        Assert.Empty(Directory.GetDirectories(At("temp")));

        // Piped input runs a statement when the next begins.
        async Task<string?> Ask(string lines)
        {
            await shell.StandardInput.WriteLineAsync(lines + "\npass");
            return await shell.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1));
        }
    }

    private async Task BuildNative(int gain)
    {
        string source = Write("gain.c", $"double Gain(void) {{ return {gain}; }}");
        using Process compiler = Process.Start("cc", ["-shared", "-fPIC", source, "-o", At("user/blockpath/bad/libgain.so")]);
        await compiler.WaitForExitAsync();
    }

    private Process Start(string debug, params string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(ProgramFolder, "bdhost.dll"), .. arguments])
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["BDHOST_CONFIG"] = At("user"),
                ["BDHOST_DEBUG"] = debug,
                ["TMPDIR"] = Directory.CreateDirectory(At("temp")).FullName,
            },
        })!;

    private sealed class CompilerFactAttribute : FactAttribute
    {
        public CompilerFactAttribute() =>
            Skip = OperatingSystem.IsLinux() && InstalledPrograms.Named("cc").Any() ? null : "This needs Linux and a C compiler";
    }
}
