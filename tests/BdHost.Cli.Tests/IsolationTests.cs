using System.Text.Json.Nodes;
using static BdHost.Cli.Tests.Toolbox;

namespace BdHost.Cli.Tests;

public sealed class IsolationTests : Sandbox
{
    private const string SharedType = "public class Shared { public static double Count; }";

    private static string Library(double value) => $"public static class Library {{ public static double Value() => {value}; }}";

    [Fact]
    public void TwoToolboxesKeepTheirOwnVersionsOfOneLibrary()
    {
        foreach (int n in (int[])[1, 2])
        {
            string library = Compile(At($"user/blockpath/t{n}/Library.dll"), Library(10 * n), $"{n}.0.0");
            Compile(At($"user/blockpath/t{n}/T{n}.dll"), Source($"t{n}", $"B{n}", "Library.Value()"), references: library);
        }

        Outcome run = Run("watch(a=B1(), b=B2())");
        Assert.Equal([5, 10, 20], run.Rows[^1]);
        Assert.Equal("", run.Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("MZ and then nothing like a program")]
    public void AFileThatIsNoAssembly(string contents) =>
        AssertFails(Write("user/blockpath/Bad.dll", contents), "not a .NET assembly");

    [Fact]
    public void AnAssemblyThatIsCutShort()
    {
        string path = Compile(At("user/blockpath/Bad.dll"), Source("bad", "BAD", "1.0"));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..900]);
        AssertFails(path, "not a .NET assembly");
    }

    [Fact]
    public void AMissingLibraryThatOnlyAMethodUses() => AssertFails(
        Compile(At("user/blockpath/Bad.dll"), Source("bad", "BAD", "Library.Value()"),
            references: Compile(At("Library.dll"), Library(1))),
        "needs Library.dll, which is missing");

    [Theory]
    [InlineData("user/blockpath")]
    [InlineData("elsewhere")]
    public void NewerContracts(string folderOfContracts)
    {
        string contracts =
            Compile(At($"{folderOfContracts}/BdHost.Contracts.dll"), "namespace BdHost; public class Plugin { }", "99.1.0");
        const string source = "[System.Composition.Export(typeof(BdHost.Plugin))] public class P : BdHost.Plugin { }";
        AssertFails(Compile(At("user/blockpath/Bad.dll"), source, references: contracts), "built for BdHost 99.1.0");
    }

    [Theory]
    [InlineData("public class Nothing { }", "exports no plugin")]
    [InlineData("public class P : BdHost.Plugin { public override string Name => \"p\"; }", "[Export(typeof(Plugin))]")]
    [InlineData("[System.Composition.Export] public class P : BdHost.Plugin { public override string Name => \"p\"; }",
        "exports no plugin")]
    public void NoExports(string source, string reason) => AssertFails(Compile(At("user/blockpath/Bad.dll"), source), reason);

    [Theory]
    [InlineData(
        "bad", "public ThePlugin() => throw new System.Exception(\"no\\nlicence\");", "constructor threw Exception: no licence")]
    [InlineData("bad", "static ThePlugin() => throw new System.Exception(\"no device\");", "no device")]
    [InlineData("bad", "public override string Description => throw new System.Exception(\"no words\");", "no words")]
    [InlineData("two words", "", "letters, digits and underscores")]
    [InlineData("core", "", "already has the name 'core'")]
    public void AFaultyPluginClass(string name, string members, string reason) =>
        AssertFails(Compile(At("user/blockpath/Bad.dll"), Source(name, "BAD", "1.0", members)), reason);

    [Fact]
    public void ABrokenManifest()
    {
        Write("user/blockpath/bad/Bad.deps.json", "{ broken");
        AssertFails(Compile(At("user/blockpath/bad/Bad.dll"), Source("bad", "BAD", "1.0")), "deps.json");
    }

    [Fact]
    public void ARequiredPluginThatIsAbsent() => AssertFails(
        Compile(At("user/blockpath/Bad.dll"), "[assembly: BdHost.RequiresPlugin(\"Absent\")]" + Source("bad", "BAD", "1.0")),
        "needs the plugin Absent");

    [Fact]
    public void PluginsThatRequireEachOtherBothFail()
    {
        Compile(At("user/blockpath/A.dll"), "[assembly: BdHost.RequiresPlugin(\"B\")]" + Source("a", "A", "1.0"));
        Compile(At("user/blockpath/B.dll"), "[assembly: BdHost.RequiresPlugin(\"A\")]" + Source("b", "B", "1.0"));
        string listing = Bdhost("plugins").Out;
        Assert.Contains("B.dll: failed: it needs the plugin A, which needs it in turn", listing);
        Assert.Contains("A.dll: failed: it needs the plugin B, which failed to load", listing);
    }

    [Fact]
    public void APluginSharesTheTypesOfAllThatItRequiresDespiteAStrayCopy()
    {
        string first = Compile(At("user/blockpath/y/First.dll"), SharedType
            + Source("first", "FIRST", "1.0", "public ThePlugin() => Shared.Count = 7;"));
        string second = Compile(At("user/blockpath/z/Second.dll"), Library(30) + Source("second", "SECOND", "1.0"));
        const string requires = "[assembly: BdHost.RequiresPlugin(\"First\"), BdHost.RequiresPlugin(\"Second\")]";
        Compile(At("user/blockpath/zz/User.dll"), requires + Source("user", "USER", "Shared.Count + Library.Value()"),
            references: [first, second]);
        File.Copy(first, At("user/blockpath/zz/First.dll"));

        Outcome run = Run("watch(y=USER())");
        Assert.Equal(37, run.Rows[^1][1]);
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void ABlockThatThrowsInMidRunIsReportedWithItsNamePluginAndTime()
    {
        const string device = """
            public class Device : BdHost.OpaqueFunction
            {
                public override void Evaluate(BdHost.OpaqueCall call) =>
                    call.Outputs[0] = call.Inputs[0] < 2 ? 1 : throw new System.InvalidOperationException("unplugged");
            }
            """;
        Compile(At("user/blockpath/Lab.dll"), device + Source("lab", "SENSOR", "new Device().Apply([block.Time], 1)[0]"));

        Outcome run = Run("probe = SENSOR()\nwatch(y=probe)", "--dt", "1");
        Assert.Equal(1, run.Status);
        Assert.Matches(@"model.bds:1: error: block 'probe' \(SENSOR\): at t = [12]", run.Error);
        Assert.Contains("plugin 'lab' threw InvalidOperationException: unplugged", run.Error);
        Assert.Equal("t,y\n0,1\n1,1\n", run.Out);
    }

    /// <summary>The failure takes one line, and a good toolbox beside it works.</summary>
    private void AssertFails(string path, string reason)
    {
        Compile(At("user/blockpath/Good.dll"), Source("good", "GOOD", "4.0"));
        Outcome listing = Bdhost("plugins");
        Assert.Equal(0, listing.Status);
        Assert.Contains(reason, Assert.Single(listing.Out.Split('\n'), line => line.Contains("failed")));
        JsonNode failed = Assert.Single(JsonNode.Parse(Bdhost("plugins", "--json").Out)!.AsArray(), plugin =>
            (string?)plugin!["status"] != "loaded")!;
        Assert.Equal(path, (string?)failed["path"]);

        Outcome run = Run("watch(y=2 * GOOD())");
        Assert.Equal(8, run.Rows[^1][1]);
        Assert.Contains(path, run.Error);
    }
}
