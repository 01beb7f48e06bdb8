using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BdHost.Cli;

/// <summary>
/// The host of one invocation of the program, and the services that commands take from it. The host is built on another thread,
/// while the command line is parsed and the block path searched.
/// </summary>
internal sealed class Application : IDisposable
{
    private readonly Lazy<IHost> _host;

    public Application(Terminal terminal, Installation installation)
    {
        Terminal = terminal;
        Installation = installation;
        _host = new Lazy<IHost>(BuildHost);
        WarmUp.InBackground(() => _ = _host.Value);
    }

    public Terminal Terminal { get; }

    public Installation Installation { get; }

    /// <summary>The folders that the command line adds to the block path. Set them before asking for plugins.</summary>
    public IReadOnlyList<string> BlockPath { get; set; } = [];

    /// <summary>Whether the user trusts models' native code. Set it before asking for plugins.</summary>
    public bool AllowsNativeCode { get; set; }

    /// <summary>The plugins, with nothing said yet of those that failed.</summary>
    public PluginSet Plugins => field ??= new PluginSet(FindPluginOptions());

    /// <summary>What the plugins offer. Its first use warns of plugins that failed, and of clashes.</summary>
    public Catalog Catalog
    {
        get
        {
            _ = Plugins;
            return _host.Value.Services.GetRequiredService<Catalog>();
        }
    }

    public void Dispose()
    {
        if (_host.IsValueCreated)
        {
            _host.Value.Dispose();
        }
    }

    /// <summary>Runs the shell, which is the host's one service.</summary>
    /// <returns>The exit status.</returns>
    public int RunShell() => ShellService.Run(_host.Value);

    /// <summary>The block path and its settings, as they now are.</summary>
    public PluginOptions FindPluginOptions()
    {
        var options = new PluginOptions
        {
            IsBuiltIn = name => Builtins.Find(name) is not null,
            IsBuiltInDoor = IsBuiltIn,
            AllowsNativeCode = AllowsNativeCode,
            Index = BundledPlugins.Index,
        };
        Installation.AddBlockPath(options, BlockPath);
        return options;
    }

    private static bool IsBuiltIn(DoorAttribute offer) => offer switch
    {
        CommandAttribute => CommandLine.HasOwnCommand(offer.Name),
        ModelFormatAttribute => Workspace.HasOwnFormat(offer.Name),
        ResultsFormatAttribute => offer.Name == ResultsFormats.Csv.Name,
        _ => false,
    };

    private IHost BuildHost()
    {
        // The empty builder reads no settings from the current folder, and starts several times sooner than the default one.
        HostApplicationBuilder builder =
            Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = Installation.ProgramFolder });
        builder.Logging.AddProvider(new TerminalLogger(Terminal));
        builder.Services.AddSingleton(_ => Plugins).AddCatalog();
        ShellService.Register(builder.Services, this);
        return builder.Build();
    }

    private sealed class TerminalLogger(Terminal terminal) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                terminal.Warn(formatter(state, exception));
            }
        }

        public void Dispose()
        {
        }
    }
}
