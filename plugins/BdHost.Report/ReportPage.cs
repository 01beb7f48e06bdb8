using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BdHost.Report;

/// <summary>Joins the page's sources and data into one file, whose policy lets only those sources run and nothing load.</summary>
internal static partial class ReportPage
{
    private static readonly string[] s_scripts =
    [
        "widgets.js", "curves.js", "figures.js", "ranges.js", "cursor.js", "player.js", "plot.js",
        "symbols.js", "shapes.js", "nets.js", "loops.js", "layers.js", "ordering.js", "junctions.js", "placement.js",
        "routing.js", "maze.js", "authored.js", "sheet.js", "diagram.js", "page.js",
    ];

    public static string Build(string title, JsonObject data) => Build(title, data, ["report.js"], "", "");

    /// <summary>The page of <c>bdhost serve</c>, which may talk to its own server.</summary>
    public static string BuildLive(string title, JsonObject data) =>
        Build(title, data, ["sliders.js", "gallery.js", "live.js"], Source("live.css"), "; connect-src 'self'");

    private static string Build(string title, JsonObject data, string[] ownScripts, string ownStyle, string ownPolicy)
    {
        string style = Source("uPlot.min.css") + Source("page.css") + Source("diagram.css") + ownStyle;
        string script = $"\n\"use strict\";\n/* uPlot\n{Source("uPlot-LICENSE.txt")}*/\n{Source("uPlot.iife.min.js")}\n"
            + string.Join('\n', s_scripts.Concat(ownScripts).Select(Source));
        Dictionary<string, string> parts = new()
        {
            ["policy"] = $"default-src 'none'; script-src {Hash(script)}; style-src {Hash(style)}; img-src data:; "
                + $"base-uri 'none'; form-action 'none'{ownPolicy}",
            ["title"] = WebUtility.HtmlEncode(title),
            ["style"] = style,
            ["script"] = script,

            // The default encoder escapes < and &, so no text can end the element that holds the data.
            ["data"] = data.ToJsonString(),
        };
        return Placeholder().Replace(Source("page.html"), match => parts[match.Groups[1].Value]);
    }

    /// <summary>With the line endings that a browser gives it before it checks the hash.</summary>
    private static string Source(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"Report/{name}")!);
        return reader.ReadToEnd().Replace("\r\n", "\n");
    }

    private static string Hash(string source) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(source)))}'";

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();
}
