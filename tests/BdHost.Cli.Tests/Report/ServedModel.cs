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

    public Task<HttpResponseMessage> Post(string resource, string values, int serial = 1) => Client.PostAsync(
        resource, new StringContent($$"""{"page": 1, "serial": {{serial}}, "probes": [], "values": {{values}}}"""));

    public async Task<JsonNode> Run(string values, int serial = 1) =>
        JsonNode.Parse(await (await Post("run", values, serial)).Content.ReadAsStringAsync())!;

    public void Dispose()
    {
        Client.Dispose();
        _program.Kill();
        _program.WaitForExit();
        _program.Dispose();
    }
}
