using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BdHost.Cli;

/// <summary>JSON as every command writes it: indented, and with no more escapes than it needs.</summary>
internal static class Json
{
    public static JsonArray List(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];

    public static void Write(JsonNode node, TextWriter output)
    {
        var bytes = new MemoryStream();
        using (var writer =
            new Utf8JsonWriter(bytes, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            node.WriteTo(writer);
        }

        output.WriteLine(System.Text.Encoding.UTF8.GetString(bytes.ToArray()));
    }
}
