using System.Globalization;
using System.Text;
using BdHost;

namespace Acme.Tanks;

[ResultsFormat("md", "A table in Markdown.")]
internal sealed class MarkdownFormat : ResultsFormat
{
    private Stream _output = Stream.Null;

    public override void Begin(ResultsLayout layout, Stream output)
    {
        _output = output;
        WriteLine(layout.Columns);
        WriteLine(layout.Columns.Select(_ => "---"));
    }

    public override void Write(ResultRow row)
    {
        var cells = new string[row.Numbers.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = row.TextAt(i) ?? row.Numbers[i].ToString("G4", CultureInfo.InvariantCulture);
        }

        WriteLine(cells);
    }

    public override void Finish(RunRecord? run)
    {
        if (run is { Errors: [ModelProblem first, ..] })
        {
            _output.Write(Encoding.UTF8.GetBytes($"\nThe run failed: {first.Message}\n"));
        }
    }

    private void WriteLine(IEnumerable<string> cells) =>
        _output.Write(Encoding.UTF8.GetBytes($"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |\n"));
}
