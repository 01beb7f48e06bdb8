using System.Globalization;

namespace BdHost.Blocks.Core;

[Block("PRINT", "Prints its input at each row of the results.", Category = Categories.Sinks, Example = "PRINT(fmt=\"{:.2f}\")",
    Details = "Each line has the block's name, the time and the value. When the results go to standard output, the lines go "
        + "to standard error.")]
public sealed class Printer : Block
{
    [Parameter("fmt", "A format for each number, spelled as in Python, such as \"{:.2f}\".")]
    public string? Format { get; init; }

    [Parameter("file", "Must be None: a model cannot write files.")]
    internal object? File { get; init; }

    protected override void Define(BlockBuilder block)
    {
        if (File is not null)
        {
            throw new ModelException("file must be None, since a model cannot write files; watch the signal and use --out");
        }

        Func<double, string>? format = Format is null ? null : new NumberTemplate(Format).Fill;
        Input u = block.Input();
        string name = "";
        block.Print(
            () =>
            {
                name = block.Name;
                return u.Value;
            },
            (time, value) => string.Create(CultureInfo.InvariantCulture, $"PRINT({name} @ t={time:F3}) {Show(value, format)}"));
    }

    private static string Show(Signal value, Func<double, string>? format) => value.Resolved switch
    {
        _ when format is null || value.Resolved is ObjectSignal => value.ToString(),
        DictionarySignal items => $"{{{string.Join(", ", items.Keys.Select(key => $"'{key}': {Show(items[key], format)}"))}}}",
        { Shape.Rank: 0 } => format(value[0].ToDouble()),
        _ => $"[{string.Join(' ', Enumerable.Range(0, value.Shape.Rows).Select(i => Show(value.Row(i), format)))}]",
    };
}
