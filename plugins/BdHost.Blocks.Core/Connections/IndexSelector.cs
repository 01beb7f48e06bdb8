using System.Globalization;

namespace BdHost.Blocks.Core;

[Block("INDEX", "Picks elements of a vector, or rows of a matrix.", Category = Categories.Connections, Example = "INDEX([0, 2])",
    Details = "A whole number, or a list of one, picks a single element or row. A negative index counts from the end.")]
public sealed class IndexSelector : Block
{
    private const int MaxIndicesShown = 4;

    [Parameter("index", "A whole number, a list of them, a slice, or a slice as text such as \"::-1\". None picks everything.",
        TakesText = true)]
    public object? Index { get; init; }

    protected override BlockLook? DiagramLook => Index switch
    {
        null or Slice => null,
        string text => new() { Text = $"u[{text}]" },
        _ when Signal.From(Index) is { Count: <= MaxIndicesShown } listed =>
            new() { Text = $"u[{string.Join(", ", listed.Elements.ToArray().Select(one => BlockLook.Abbreviate(one)))}]" },
        _ => null,
    };

    protected override void Define(BlockBuilder block)
    {
        Slice? slice = Index switch
        {
            null => new Slice(),
            string text when text.Contains(':') => ParseSlice(text),
            _ => Index as Slice,
        };
        int[] listed = slice is not null ? []
            : Index is string digits && int.TryParse(digits, CultureInfo.InvariantCulture, out int only) ? [only]
            : Arguments.WholeNumbers(Arguments.Numbers(Index!, "index"), "index");
        Input input = block.Input();
        block.Output(() =>
        {
            Signal u = input.Value.RequireArray();
            int length = u.Shape.Rank > 0
                ? u.Shape.Rows
                : throw new ModelException("expected a vector or a matrix, but got a scalar");
            int[] picked = slice?.Indices(length) ?? Array.ConvertAll(listed, index => Shapes.Position(index, length));
            return listed.Length == 1 ? u.Row(picked[0])
                : u.Shape.Rank == 1 ? Signal.Vector(picked.Length, i => u[picked[i]])
                : Signal.Matrix(picked.Length, u.Shape.Columns, (i, j) => u[picked[i], j]);
        });
    }

    private static Slice ParseSlice(string text)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        int? Part(int i) => parts.Length <= 3 && (i >= parts.Length || parts[i].Length == 0) ? null
            : parts.Length <= 3 && int.TryParse(parts[i], CultureInfo.InvariantCulture, out int value) ? value
            : throw new ModelException($"index \"{text}\" is not a slice, such as \"1:4\" or \"::-1\"");
        return new Slice(Part(0), Part(1), Part(2));
    }
}
