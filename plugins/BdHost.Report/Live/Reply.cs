using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>The answer to a request.</summary>
internal sealed record Reply(HttpStatusCode Status, string ContentType, byte[] Body)
{
    public static Reply Page(string html) => new(HttpStatusCode.OK, "text/html; charset=utf-8", Encoding.UTF8.GetBytes(html));

    public static Reply Json(JsonObject data, HttpStatusCode status = HttpStatusCode.OK) =>
        new(status, "application/json", Encoding.UTF8.GetBytes(data.ToJsonString()));

    public static Reply File(byte[] contents) => new(HttpStatusCode.OK, "application/octet-stream", contents);

    public static Reply Refusal(HttpStatusCode status, string reason) =>
        new(status, "text/plain; charset=utf-8", Encoding.UTF8.GetBytes(reason + "\n"));
}
