using System.Diagnostics;
using System.Text.Json.Nodes;

namespace BdHost.Cli.Tests;

/// <summary>A process of <c>bdhost serve</c>.</summary>
internal sealed class ServedModel : IDisposable
{
    private readonly Process _program;

    private ServedModel(Process program, string address)
    {
        _program = program;
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(address),
            Timeout = TimeSpan.FromMilliseconds(Chromium.Patience),
        };
    }

    public HttpClient Client { get; }

    public Uri Address => Client.BaseAddress!;

    public static async Task<ServedModel> Start(string model)
    {
        string folder = Path.GetDirectoryName(model)!;
        Process program = Process.Start(new ProcessStartInfo(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "bdhost.dll"), "serve", model, "--no-browser"])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["BDHOST_CONFIG"] = Path.Combine(folder, "user") },
        })!;
        program.BeginErrorReadLine();
        return new ServedModel(program, await program.StandardOutput.ReadLineAsync() ?? "it printed no address");
    }

    public Task<HttpResponseMessage> Post(string resource, string values, int serial = 1, string probes = "[]") =>
        Client.PostAsync(
            resource, new StringContent($$"""{"page": 1, "serial": {{serial}}, "probes": {{probes}}, "values": {{values}}}"""));

    /// <summary>The JSON of the reply, without the plots' numbers.</summary>
    public async Task<JsonNode> Run(string values, int serial = 1, string probes = "[]")
    {
        HttpContent reply = (await Post("run", values, serial, probes)).Content;
        byte[] bytes = await reply.ReadAsByteArrayAsync();
        bool isOnlyJson = reply.Headers.ContentType!.MediaType == "application/json";
        return JsonNode.Parse(isOnlyJson ? bytes : bytes.AsSpan(sizeof(int), BitConverter.ToInt32(bytes)))!;
    }

    /// <summary>Asks it to stop, as Ctrl-C does, and gives its exit status.</summary>
    public async Task<int> Terminate()
    {
        using Process kill = Process.Start("sh", ["-c", $"kill -TERM {_program.Id}"]);
        await _program.WaitForExitAsync().WaitAsync(Client.Timeout);
        return _program.ExitCode;
    }

    public void Dispose()
    {
        Client.Dispose();
        _program.Kill();
        _program.WaitForExit();
        _program.Dispose();
    }
}
