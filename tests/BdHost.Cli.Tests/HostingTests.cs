using System.Runtime.CompilerServices;
using Acme.Tanks;
using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using static BdHost.Cli.Tests.Toolbox;

namespace BdHost.Cli.Tests;

public sealed class HostingTests : Sandbox
{
    [Fact]
    public void LoadingFoldersRefusesAPluginThatFails()
    {
        Compile(At("a/A.dll"), Source("a", "X", "3.0"));
        Assert.Equal(3, ValueOfX(PluginLoader.Load(At("a"))));

        Write("a/Junk.dll", "junk");
        Assert.Contains("Junk.dll", Assert.Throws<ModelException>(() => PluginLoader.Load(At("a"))).Message);
    }

    [Fact]
    public void ServicesGiveOneCatalogAndLogWhatFails()
    {
        Compile(At("a/A.dll"), Source("a", "X", "3.0"));
        Write("a/Junk.dll", "junk");
        var log = new WarningLog();
        using ServiceProvider services = new ServiceCollection()
            .AddLogging(logging => logging.AddProvider(log))
            .AddBdHost(plugins => plugins.AddFolder(At("a")))
            .AddBdHost(plugins => plugins.AddPlugin(new TanksPlugin()))
            .BuildServiceProvider();

        Catalog catalog = services.GetRequiredService<Catalog>();
        Assert.Same(catalog, services.GetRequiredService<Catalog>());
        Assert.Equal(3, ValueOfX(catalog));
        Assert.Equal(typeof(Tank), catalog.RequireBlock("TANK").Type);
        Assert.Contains("Junk.dll", Assert.Single(log.Warnings));
    }

    [Fact]
    public void BundledPluginsWaitUntilTheyAreNeededAndShareNoName()
    {
        var options = new PluginOptions();
        new Installation(ProgramFolder, null, null).AddBlockPath(options, []);
        var plugins = new PluginSet(options);
        new ModelLoader(plugins.Catalog).LoadScript("STEP() >> INTEGRATOR() >> SCOPE()").Compile().Run();
        Assert.Equal("core", Assert.Single(plugins.Found, plugin => plugin.Status != PluginStatus.Found).Name);

        plugins.LoadAll();
        Assert.All(plugins.Found, plugin => Assert.Equal(PluginStatus.Loaded, plugin.Status));
        Assert.Empty(plugins.Catalog.Clashes);
        Assert.DoesNotContain(plugins.Catalog.Names.Keys, name => Builtins.Find(name) is not null);
    }

    [Fact]
    public void ABundledPluginThatFailsLateIsStillTold()
    {
        ProgramFolder = At("program");
        Compile(At("program/plugins/BdHost.Late/BdHost.Late.dll"),
            Source("late", "X", "1.0", "public ThePlugin() => throw new System.Exception();"));
        Assert.Contains("BdHost.Late.dll is not loaded: its constructor threw", Run("watch(y=X())").Error);
    }

    [Fact]
    public void AReloadRenewsAChangedPluginWithItsDependantsOnly()
    {
        string Base(int value) => Compile(
            At("a/Base.dll"), $"public class Base {{ public static double Value() => {value}; }}" + Source("b", "B", "0.0"));
        Compile(At("a/User.dll"), "[assembly: BdHost.RequiresPlugin(\"Base\")]"
            + Source("user", "X", "Base.Value()"), references: Base(1));
        Compile(At("a/Other.dll"), Source("other", "OTHER", "0.0"));
        PluginOptions options = new PluginOptions { IsReloadable = true }.AddFolder(At("a"));
        var before = new PluginSet(options);
        Assert.Equal(1, ValueOfX(before.Catalog));

        Base(2);
        PluginSet after = before.Reload(options, pinned: [], reused: _ => true);
        Assert.Equal((1, 2), (ValueOfX(before.Catalog), ValueOfX(after.Catalog)));
        before.UnloadExcept(after);
        Assert.Same(before.Catalog.FindPlugin("other"), after.Catalog.FindPlugin("other"));
        Assert.Equal(2, ValueOfX(after.Catalog));
    }

    [Fact]
    public void AReloadablePluginIsCollectedOnceUnloaded()
    {
        Compile(At("a/A.dll"), Source("a", "X", "3.0"));
        WeakReference assembly = UseAndUnload(At("a"));
        for (int i = 0; i < 20 && assembly.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(assembly.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseAndUnload(string folder)
    {
        var plugins = new PluginSet(new PluginOptions { IsReloadable = true }.AddFolder(folder));
        Assert.Equal(3, ValueOfX(plugins.Catalog));
        plugins.UnloadExcept(null);
        return new WeakReference(plugins.Found[0].Context!.Assembly);
    }

    private static double ValueOfX(Catalog catalog) =>
        new ModelLoader(catalog).LoadScript("watch(y=X())").Compile().Run()["y"][^1];

    private sealed class WarningLog : ILoggerProvider, ILogger
    {
        public List<string> Warnings { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Warnings.Add(formatter(state, exception));

        public void Dispose()
        {
        }
    }
}
