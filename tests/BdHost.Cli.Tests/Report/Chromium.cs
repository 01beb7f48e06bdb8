using PuppeteerSharp;

namespace BdHost.Cli.Tests;

/// <summary>A test that needs Chromium, and is skipped without it.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Chromium.Executable is null ? "Chromium is not on PATH, and BDHOST_CHROMIUM does not name it" : null;
}

/// <summary>One headless browser for the tests of a class, started when the first needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>In milliseconds. No test depends on speed, so this only ends one that hangs.</summary>
    public const int Patience = 180_000;

    private static readonly string[] s_names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private readonly Lazy<Task<IBrowser>> _browser = new(() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Executable,
        Timeout = Patience,
        ProtocolTimeout = Patience,
        DefaultViewport = new ViewPortOptions { Width = 1200, Height = 1400 },
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync",

            // Chromium will not start as root with its sandbox.
            .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    }));

    public static string? Executable { get; } = Environment.GetEnvironmentVariable("BDHOST_CHROMIUM") is { Length: > 0 } named
        ? named
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => s_names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    public Task<OpenReport> Open(string path) => Open(new Uri(path));

    public async Task<OpenReport> Open(Uri address) =>
        await OpenReport.Load(await (await _browser.Value).NewPageAsync(), address);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser.IsValueCreated)
        {
            await (await _browser.Value).DisposeAsync();
        }
    }
}
