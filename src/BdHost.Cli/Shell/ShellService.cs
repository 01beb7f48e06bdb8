using System.Runtime.InteropServices;
using System.Text;
using BdHost.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BdHost.Cli;

/// <summary>
/// The shell as a service of the program's host: reads statements until there are no more, and then stops the host.
/// </summary>
internal sealed class ShellService(Application application, IHostApplicationLifetime lifetime) : BackgroundService
{
    /// <summary>As much as a main thread has, so that a script may nest as deeply here as in <c>bdhost run</c>.</summary>
    private const int StackBytes = 8 << 20;

    private readonly TaskCompletionSource<int> _status = new();
    private volatile CancellationTokenSource? _statement;

    /// <summary>
    /// Adds the shell to a host. It costs nothing until the host is started, which only <see cref="Run"/> does.
    /// </summary>
    public static void Register(IServiceCollection services, Application application)
    {
        services.AddSingleton<IHostLifetime, QuietLifetime>();
        services.AddSingleton<IHostedService>(
            provider => new ShellService(application, provider.GetRequiredService<IHostApplicationLifetime>()));
    }

    /// <returns>The exit status.</returns>
    public static int Run(IHost host)
    {
        host.Start();
        host.WaitForShutdown();
        return host.Services.GetServices<IHostedService>().OfType<ShellService>().Single()._status.Task.GetAwaiter().GetResult();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        new Thread(Serve, StackBytes) { Name = "shell", IsBackground = true }.Start();
        return Task.WhenAny(_status.Task);
    }

    private void Serve()
    {
        try
        {
            _status.SetResult(ReadAndExecute());
        }
        catch (Exception fault)
        {
            _status.SetException(fault);
        }

        lifetime.StopApplication();
    }

    private int ReadAndExecute()
    {
        Terminal terminal = application.Terminal;
        bool isInteractive = terminal.Input is null && !Console.IsInputRedirected;
        bool isScreen = terminal.Input is null && !Console.IsOutputRedirected;
        if (isScreen && OperatingSystem.IsWindows())
        {
            // No other code page has the dots of a plot.
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        using var output = new ShellOutput(terminal, isInteractive) { IsScreen = isScreen };
        var plugins = new LivePlugins(application.FindPluginOptions, terminal.Say);
        using var shell = new Shell(plugins, output);
        using var interrupts = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            CancellationTokenSource? statement = _statement;
            signal.Cancel = isInteractive || statement is not null;
            statement?.Cancel();
        });
        if (!isInteractive)
        {
            using TextReader input = terminal.Input ?? new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
            Execute(shell, new StatementReader(input), stopsAtError: false);
            return shell.HasFailed ? CommandLine.Failed : CommandLine.Done;
        }

        terminal.Say($"BdHost {PluginContext.Contracts.Version!.ToString(3)}. Type help() for the commands, or Ctrl-D to leave.");
        using ILineEditor editor = output.IsScreen && !Screen.IsDumb && Screen.HasSize
            ? new LineEditor(shell, application.Installation.UserFolder, output)
            : new PlainEditor(terminal);
        for (int line = 1; !shell.HasEnded && editor.Read() is { } text;)
        {
            var statements = new StatementReader(new StringReader(Dedent(text)), line);
            Execute(shell, statements, stopsAtError: true);
            line = statements.Line;
        }

        return CommandLine.Done;
    }

    /// <summary>Takes away the indentation that all lines share, as text pasted from a page may have.</summary>
    private static string Dedent(string text)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        int shared = lines.Where(line => line.Trim().Length > 0)
            .Select(line => line.Length - line.TrimStart().Length).DefaultIfEmpty().Min();
        return string.Join('\n', lines.Select(line => line[Math.Min(shared, line.Length)..]));
    }

    private void Execute(Shell shell, StatementReader statements, bool stopsAtError)
    {
        while (!shell.HasEnded && statements.Read() is var (text, line))
        {
            // Never disposed of: a signal may be in flight when the statement ends.
            _statement = new CancellationTokenSource();
            bool isDone = shell.Execute(text, line, _statement.Token);
            _statement = null;
            if (!isDone && stopsAtError)
            {
                if (statements.Read() is not null)
                {
                    application.Terminal.Say("note: the lines after that one were not run");
                }

                return;
            }
        }
    }

    /// <summary>The host's usual lifetime would end the program at Ctrl-C, which here stops only a statement.</summary>
    private sealed class QuietLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
