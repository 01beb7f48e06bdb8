using System.ComponentModel;
using System.Diagnostics;

namespace BdHost.Report;

[Command("serve", "Open a model as a live page, with a slider for each param.", TakesModel = true)]
internal sealed class ServeCommand : PluginCommand
{
    private static readonly TimeSpan s_timeToStop = TimeSpan.FromSeconds(1);

    [Option("--port", "The port on 127.0.0.1; by default any that is free.", ValueName = "N")]
    public int Port { get; init; }

    [Option("--no-browser", "Only print the address.")]
    public bool NoBrowser { get; init; }

    public override int Run(CommandContext context)
    {
        if (Port is < 0 or > ushort.MaxValue)
        {
            throw new UsageException($"--port is from 0 to {ushort.MaxValue}, not {Port}");
        }

        // A model with mistakes is served, so that they can be mended. One that is not there is more likely a slip.
        _ = InputFile.Read(context.ModelPath);
        var model = new LiveModel(context);
        using var server = new LiveServer(Port, new LiveSite(context, model));
        CancellationToken stop = context.Cancellation;
        context.Output.WriteLine(server.Address);
        context.Output.Flush();
        if (!NoBrowser)
        {
            OpenBrowser(server.Address, context);
        }

        Task serving = Task.WhenAll(server.Serve(stop), model.FollowFiles(stop));
        Task.WhenAny(serving, GiveUpAfter(stop)).Unwrap().GetAwaiter().GetResult();
        return 0;
    }

    /// <summary>A run stops when it is asked to. A large compile does not, so it is not waited for long.</summary>
    private static async Task GiveUpAfter(CancellationToken stop)
    {
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(s_timeToStop, CancellationToken.None);
    }

    private static void OpenBrowser(string address, CommandContext context)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            context.Warn("no browser could be started; open the address yourself");
        }
    }
}
