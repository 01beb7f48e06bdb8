using System.Runtime.CompilerServices;
using System.Text;
using BdHost.Hosting;

namespace BdHost.Cli.Tests;

[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Its streams hold only memory.")]
public sealed class LivePluginTests : Sandbox
{
    private readonly MemoryStream _output = new();
    private readonly StringWriter _error = new();
    private readonly LivePlugins _plugins;
    private readonly Shell _shell;
    private int _builds;

    public LivePluginTests()
    {
        var installation = new Installation(ProgramFolder, At("user"), null);
        var terminal = new Terminal(() => _output, () => _error);
        _plugins = new LivePlugins(() =>
        {
            var options = new PluginOptions();
            installation.AddBlockPath(options, []);
            return options;
        }, terminal.Say);
        _shell = new Shell(_plugins, new ShellOutput(terminal, isInteractive: false));
    }

    [Fact]
    public void ADroppedPluginIsUsableAtOnceAndTheRunGoesOn()
    {
        Say("watch(y=TIME()); run(T=1)");
        Build("Drop", Toolbox.Source("drop", "DROPPED", "7.0"));
        Assert.Equal(["DROPPED"], _shell.Complete("DROPP"));
        Assert.Equal("2.0", Say("resume(T=2).t[-1]"));
        Assert.Equal("7.0", Say("watch(z=DROPPED()); run()['z'][0]"));
    }

    [Fact]
    public void ARebuiltPluginTakesOverAndTheOldOneIsUnloaded()
    {
        Build("Drop", Toolbox.Source("drop", "X", "1.0"));
        Assert.Equal("1.0", Say("x = X(); watch(y=x); out = run(); out['y'][0]"));
        WeakReference old = AssemblyOf("drop");

        Build("Drop", Toolbox.Source("drop", "X", "2.0"));
        Assert.Equal("(1.0, 2.0)", Say("out['y'][0], run()['y'][0]"));
        Assert.Contains("reloaded the plugin drop", _error.ToString());
        for (int i = 0; i < 50 && old.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(old.IsAlive);
    }

    [Theory]
    [InlineData("is cut short", "cannot be loaded")]
    [InlineData("throws", "its constructor threw")]
    [InlineData("lacks the block", "`watch(y=X())` would fail")]
    [InlineData("is deleted", "has gone")]
    public void TheOldBuildStaysIfTheNewOne(string fault, string message)
    {
        string path = Build("Drop", Toolbox.Source("drop", "X", "1.0"));
        Say("watch(y=X())");
        Build("Drop", Toolbox.Source(
            "drop", fault == "lacks the block" ? "Y" : "X", "2.0",
            fault == "throws" ? "public ThePlugin() => throw new System.Exception();" : ""));
        if (fault == "is cut short")
        {
            File.WriteAllBytes(path, File.ReadAllBytes(path)[..500]);
        }
        else if (fault == "is deleted")
        {
            File.Delete(path);
        }

        Build("Other", Toolbox.Source("other", "OTHER", "5.0"));
        Assert.Equal("(1.0, 5.0)", Say("watch(z=OTHER()); out = run(); out['y'][0], out['z'][0]"));
        Assert.Contains("the old build of drop stays", _error.ToString());
        Assert.Contains(message, _error.ToString());

        Build("Drop", Toolbox.Source("drop", "X", "3.0"));
        Assert.Equal("3.0", Say("run()['y'][0]"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APluginIsReloadedWithWhatItUses(bool usesPlugin)
    {
        string Base(int value) => Build("Base",
            $"public class Base {{ public static double Value() => {value}; }}"
            + (usesPlugin ? Toolbox.Source("b", "B", "0.0") : ""));
        Build("User", Toolbox.Source("user", "X", "Base.Value()"), Base(1));
        Assert.Equal("1.0", Say("watch(y=X()); run()['y'][0]"));
        Base(2);
        Assert.Equal("2.0", Say("run()['y'][0]"));
    }

    private string Build(string name, string source, params string[] references)
    {
        // Two builds may fall within one tick of the file system's clock.
        string path = Toolbox.Compile(At($"user/blockpath/{name}.dll"), source, references: references);
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch.AddYears(50).AddMinutes(++_builds));
        return path;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference AssemblyOf(string plugin) =>
        new(_plugins.Current.Catalog.FindPlugin(plugin)!.Plugin.GetType().Assembly);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private string Say(string statement)
    {
        _output.SetLength(0);
        Assert.True(_shell.Execute(statement, 1), _error.ToString());
        return Encoding.UTF8.GetString(_output.ToArray()).Trim();
    }
}
