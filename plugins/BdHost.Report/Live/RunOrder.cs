using System.Text.Json;

namespace BdHost.Report;

/// <summary>What a page asks to have run. It holds only numbers, and names of signals: nothing in it is ever evaluated.</summary>
/// <param name="Page">A number by which the page tells itself from others.</param>
/// <param name="Serial">Grows with each of that page's orders.</param>
/// <param name="Values">The elements of each param that has been moved.</param>
/// <param name="Probes">Signals to plot, each as <c>BLOCK[PORT]</c>.</param>
internal sealed record RunOrder(long Page, long Serial, Dictionary<string, double[]> Values, string[] Probes)
{
    /// <summary>Null if the text is no such order.</summary>
    public static RunOrder? Parse(byte[] json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            JsonElement order = document.RootElement;
            Dictionary<string, double[]> values = order.GetProperty("values").EnumerateObject()
                .ToDictionary(one => one.Name, one => one.Value.EnumerateArray().Select(number => number.GetDouble()).ToArray());
            string[] probes = [.. order.GetProperty("probes").EnumerateArray().Select(probe => probe.GetString() ?? "")];
            return values.Values.All(numbers => numbers.All(double.IsFinite))
                ? new RunOrder(order.GetProperty("page").GetInt64(), order.GetProperty("serial").GetInt64(), values, probes)
                : null;
        }
        catch (Exception fault) when (
            fault is JsonException or InvalidOperationException or KeyNotFoundException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    /// <exception cref="ModelException">The model has no such params, as when it has been edited meanwhile.</exception>
    public Dictionary<string, Signal> ParametersFor(CompiledModel model) => Values.ToDictionary(
        given => given.Key,
        given => model.Parameters.FirstOrDefault(known => known.Name == given.Key)?.Value is { } usual
            && usual.Count == given.Value.Length
                ? usual.WithElements([.. given.Value.Select(number => (Expr)number)])
                : throw new ModelException($"the model has no param {given.Key} of that size"));
}
