using System.Globalization;
using BdHost.Kernel;
using Microsoft.VisualBasic.FileIO;

namespace BdHost.Cli;

/// <summary>
/// Saves a sweep's table in a format other than CSV. Only CSV can be resumed and merged, so the rows go there first.
/// </summary>
internal sealed class TableConversion
{
    private readonly DoorEntry _format;
    private readonly string _path;

    private TableConversion(DoorEntry format, string path)
    {
        _format = format;
        _path = path;
    }

    /// <summary>Where the rows wait as CSV.</summary>
    public string RowsPath => _path + ".rows";

    /// <summary>The conversion that an output's name asks for; null if it is to be CSV.</summary>
    /// <exception cref="ModelException">Its format is missing, or holds no tables.</exception>
    public static TableConversion? For(Catalog catalog, string path)
    {
        DoorEntry entry = ResultsFormats.For(catalog, path);
        if (entry == ResultsFormats.Csv)
        {
            return null;
        }

        ResultsFormat format = entry.Create<ResultsFormat>();
        using (format as IDisposable)
        {
            ResultsFormats.RequireTables(format, path);
        }

        return new TableConversion(entry, path);
    }

    /// <summary>Writes the output from <see cref="RowsPath"/>, and deletes that.</summary>
    /// <exception cref="ModelException">It cannot be written. The rows are then kept.</exception>
    public void Finish(Terminal terminal)
    {
        try
        {
            using var csv = new TextFieldParser(RowsPath) { Delimiters = [","], TrimWhiteSpace = false };
            string[] columns = Array.ConvertAll(csv.ReadFields()!, Unescape);
            ResultsFormats.SaveTable(_format, terminal, _path, columns, format => CopyRows(csv, columns.Length, format));
        }
        catch (ModelException fault)
        {
            throw new ModelException($"{fault.Message}; the rows are kept as CSV in {RowsPath}", fault);
        }

        File.Delete(RowsPath);
    }

    private static void CopyRows(TextFieldParser csv, int width, ResultsFormat format)
    {
        var numbers = new double[width];
        var texts = new string?[width];
        while (csv.ReadFields() is { } cells)
        {
            for (int i = 0; i < width; i++)
            {
                bool isNumber = double.TryParse(cells[i], NumberStyles.Float, CultureInfo.InvariantCulture, out numbers[i]);
                (numbers[i], texts[i]) = isNumber ? (numbers[i], null) : (double.NaN, Unescape(cells[i]));
            }

            format.Write(new ResultRow(numbers, texts));
        }
    }

    /// <summary>Drops the apostrophe that keeps a spreadsheet from taking a cell of CSV for a formula.</summary>
    private static string Unescape(string cell) => cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
}
