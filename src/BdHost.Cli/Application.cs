using BdHost.Hosting;
using BdHost.Kernel;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BdHost.Cli;

/// <summary>The host of one invocation of the program, and the services that commands take from it.</summary>
internal sealed class Application : IDisposable
{
    private readonly IHost _host;

    public Application(Terminal terminal, Installation installation, IReadOnlyList<string> blockPath)
    {
        (Terminal, Installation) = (terminal, installation);

        // The empty builder reads no settings from the current folder, and starts several times sooner than the default one.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = installation.ProgramFolder });
        builder.Logging.AddProvider(new TerminalLogger(terminal));
        builder.Services.AddBdHost(options => installation.AddBlockPath(options, blockPath));
        _host = builder.Build();
    }

    public Terminal Terminal { get; }

    public Installation Installation { get; }

    /// <summary>What the plugins offer. Its first use warns of plugins that failed, and of clashes.</summary>
    public Catalog Catalog => _host.Services.GetRequiredService<Catalog>();

    /// <summary>The plugins, without those warnings.</summary>
    public PluginSet Plugins => _host.Services.GetRequiredService<PluginSet>();

    public void Dispose() => _host.Dispose();

    private sealed class TerminalLogger(Terminal terminal) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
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
