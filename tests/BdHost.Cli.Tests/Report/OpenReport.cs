using System.Collections.Concurrent;
using System.Globalization;
using PuppeteerSharp;

namespace BdHost.Cli.Tests;

/// <summary>A report in the browser. Closing it fails the test if the page has logged, thrown or requested anything.</summary>
public sealed class OpenReport(IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _complaints = [];

    public IPage Page => page;

    public static async Task<OpenReport> Load(IPage page, Uri address)
    {
        var report = new OpenReport(page);
        page.DefaultTimeout = page.DefaultNavigationTimeout = Chromium.Patience;
        page.Console += (_, said) => report._complaints.Enqueue(said.Message.Text);
        page.PageError += (_, thrown) => report._complaints.Enqueue(thrown.Message);
        page.Request += (_, sent) =>
        {
            bool isToOwnServer = !address.IsFile && sent.Request.Url.StartsWith(address.AbsoluteUri, StringComparison.Ordinal);
            if (!sent.Request.IsNavigationRequest && sent.Request.Url != "data:," && !isToOwnServer)
            {
                report._complaints.Enqueue($"requested {sent.Request.Url}");
            }
        };
        await page.GoToAsync(address.AbsoluteUri);
        return report;
    }

    public Task<string[]> Texts(string selector) =>
        Ask<string[]>("selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    /// <summary>The cells of the tables within an element, as "name=value".</summary>
    public Task<string[]> Rows(string selector) => Ask<string[]>(
        "within => [...document.querySelectorAll(`${within} tr`)].map(row => [...row.cells].map(c => c.textContent).join('='))",
        selector);

    /// <summary>The first plot's left, right, bottom and top.</summary>
    public async Task<double[]> View() => Array.ConvertAll(
        (await Ask<string>("() => document.querySelector('#figures .stage').dataset.view")).Split(' '),
        end => double.Parse(end, CultureInfo.InvariantCulture));

    /// <summary>The least and greatest x, then y, at which a canvas has a colour, as shares of the first plot's axes.</summary>
    public Task<double[]> Painted(string selector, int red, int green, int blue) => Ask<double[]>(
        """
        (selector, ...rgb) => {
          const canvas = document.querySelector(selector), own = canvas.getBoundingClientRect();
          const axes = document.querySelector(".u-over").getBoundingClientRect();
          const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
          copy.drawImage(canvas, 0, 0);
          const { data } = copy.getImageData(0, 0, canvas.width, canvas.height), xs = [], ys = [];
          for (let i = 0; i < data.length / 4; i++) {
            if (data[4 * i + 3] < 128 || rgb.some((part, j) => Math.abs(data[4 * i + j] - part) > 8)) continue;
            xs.push((i % canvas.width + own.left - axes.left) / axes.width);
            ys.push((Math.floor(i / canvas.width) + own.top - axes.top) / axes.height);
          }
          return xs.length ? [xs, ys].flatMap(all => [all.sort((a, b) => a - b)[0], all.at(-1)]) : [];
        }
        """,
        selector, red, green, blue);

    /// <summary>Moves the mouse to a point of an element, given as shares of its size.</summary>
    public async Task PointAt(string selector, double across, double down)
    {
        BoundingBox box = await (await page.QuerySelectorAsync(selector)).BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + (decimal)across * box.Width, box.Y + (decimal)down * box.Height, new() { Steps = 3 });
    }

    public async Task Drag(string selector, (double Across, double Down) from, (double Across, double Down) to)
    {
        await PointAt(selector, from.Across, from.Down);
        await page.Mouse.DownAsync();
        await PointAt(selector, to.Across, to.Down);
        await page.Mouse.UpAsync();
    }

    public async Task Press(string selector, params string[] keys)
    {
        await page.FocusAsync(selector);
        foreach (string key in keys)
        {
            await page.Keyboard.PressAsync(key);
        }
    }

    public Task<T> Ask<T>(string function, params object[] arguments) => page.EvaluateFunctionAsync<T>(function, arguments);

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        Assert.Empty(_complaints);
    }
}
