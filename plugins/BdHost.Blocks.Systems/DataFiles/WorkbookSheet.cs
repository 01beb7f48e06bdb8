using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace BdHost.Blocks.Systems;

/// <summary>One sheet of an <c>.xlsx</c> workbook. A formula counts as the value that was saved with it.</summary>
internal sealed class WorkbookSheet(string path, IExcelDataReader reader) : Sheet
{
    private const int RowLimit = 1 << 20;
    private const int ColumnLimit = 1 << 14;

    /// <summary>The library hands over every cell of a sheet's rectangle, however few of them the file holds.</summary>
    private const long LargestRectangle = 200_000_000;

    /// <summary>A cell that has a time of day alone is given a date before this year.</summary>
    private const int FirstYear = 1900;

    private readonly string _name = reader.Name;

    public static bool IsWorkbook(InputFile file) => file.Bytes.Span switch
    {
        [0x50, 0x4B, 3, 4, ..] => true,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new ModelException(
            $"{file.Path} is an .xls workbook, or has a password; save it as a plain .xlsx or CSV file"),
        _ => false,
    };

    public static SampleTable Read(
        InputFile file, DataOptions options, Func<IReadOnlyList<string>, IReadOnlyList<string>>? choose)
    {
        using IExcelDataReader workbook = Guard(file.Path, () => Open(file));
        List<string> names = [];
        (SampleTable Table, string Name)? found = null;
        HeaderSearch? nearest = null;
        for (bool hasSheet = workbook.ResultsCount > 0; hasSheet; hasSheet = Guard(file.Path, workbook.NextResult))
        {
            names.Add(workbook.Name);
            if (options.Sheet is not null && !options.Sheet.Equals(workbook.Name, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var search = new HeaderSearch(new WorkbookSheet(file.Path, workbook), options);
            if (search.Find() is { } header)
            {
                found = found is var (_, other)
                    ? throw new ModelException($"{file.Path}: the sheets {Quote(other)} and {Quote(workbook.Name)} both hold "
                        + $"samples; choose one, as in sheet={Quote(other)}")
                    : (RowReader.Read(header, options, choose), workbook.Name);
            }

            nearest = nearest is null || search.CameNearerThan(nearest) ? search : nearest;
        }

        return found?.Table ?? throw nearest?.Failure()
            ?? new ModelException($"{file.Path}: there is no sheet {Quote(options.Sheet)}; it has {Quote(names)}");
    }

    public override bool MoveNext()
    {
        if (reader.RowCount > RowLimit || reader.FieldCount > ColumnLimit
            || (long)reader.RowCount * reader.FieldCount > LargestRectangle)
        {
            throw Fault(0, $"{reader.RowCount} rows of {reader.FieldCount} cells are past the limit of a sheet's size");
        }

        if (!Guard(path, reader.Read))
        {
            return false;
        }

        Line++;
        Count = reader.FieldCount;
        while (Count > 0 && Cell(Count - 1) is var last && (last is null || (last is string text && text.IsWhiteSpace())))
        {
            Count--;
        }

        IsComment = Cell(0) is string first && first.StartsWith("# ", StringComparison.Ordinal);
        return true;
    }

    public override ReadOnlySpan<char> Text(int column) => Cell(column) switch
    {
        DateTime { Year: < FirstYear } time => time.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime date => date.ToString("O", CultureInfo.InvariantCulture),
        TimeSpan span => string.Create(CultureInfo.InvariantCulture, $@"{(long)span.TotalHours}:{span:mm\:ss\.fff}"),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture).AsSpan().Trim(),
    };

    public override double? Number(int column) => Cell(column) switch
    {
        double number => number,
        bool truth => truth ? 1 : 0,
        _ => null,
    };

    protected override string Place(int line) => $"{path}, sheet {Quote(_name)}{(line > 0 ? $", row {line}" : "")}";

    private static IExcelDataReader Open(InputFile file)
    {
        // An entry is never unpacked past the length that it declares, so the lengths can be trusted.
        var stream = new MemoryStream(file.Bytes.ToArray(), writable: false);
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            UnpackedSize.Check(file.Path, archive.Entries.Sum(entry => (double)entry.Length));
        }

        // The library asks for Windows-1252 even where it will not need it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        stream.Position = 0;
        return ExcelReaderFactory.CreateOpenXmlReader(stream);
    }

    /// <summary>A damaged workbook makes the library throw exceptions of many kinds, none of them documented.</summary>
    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not ModelException)
        {
            throw new ModelException($"{path} is damaged, or is not an .xlsx workbook: {fault.Message}", fault);
        }
    }

    private object? Cell(int column) => column < Count ? reader.GetValue(column) : null;
}
