using System.Buffers.Binary;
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

    /// <summary>The JSON's length in four bytes, the JSON, and then doubles, which start at a multiple of their size.</summary>
    public static Reply JsonAndNumbers(JsonObject data, NumberPool numbers)
    {
        byte[] json = Encoding.UTF8.GetBytes(data.ToJsonString());
        int numbersStart = (sizeof(int) + json.Length + sizeof(double) - 1) / sizeof(double) * sizeof(double);
        var body = new byte[numbersStart + numbers.ByteCount];
        BinaryPrimitives.WriteInt32LittleEndian(body, json.Length);
        json.CopyTo(body, sizeof(int));
        numbers.CopyTo(body.AsSpan(numbersStart));
        return File(body);
    }

    public static Reply File(byte[] contents) => new(HttpStatusCode.OK, "application/octet-stream", contents);

    public static Reply Refusal(HttpStatusCode status, string reason) =>
        new(status, "text/plain; charset=utf-8", Encoding.UTF8.GetBytes(reason + "\n"));
}
