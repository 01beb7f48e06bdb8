using System.Globalization;
using System.Text;

namespace BdHost.Sweeps;

/// <summary>Writes CSV with numbers that round-trip, in whole rows, allocating nothing for a row of numbers.</summary>
internal sealed class CsvWriter(Stream output)
{
    private const int BatchBytes = 1 << 16;

    private byte[] _buffer = new byte[2 * BatchBytes];
    private int _length;

    /// <summary>
    /// Text as a cell. A spreadsheet takes one that begins with a sign for a formula, unless an apostrophe comes first.
    /// </summary>
    public static string Escape(string text)
    {
        // Where the list separator is a semicolon or a tab, a spreadsheet splits there whatever the quotes say.
        static string Defuse(string cell) =>
            cell.TrimStart().TrimStart('"') is ['=' or '+' or '-' or '@', ..] ? $"'{cell}" : cell;
        string inert = string.Join(';', text.Split(';').Select(part => string.Join('\t', part.Split('\t').Select(Defuse))));
        inert = text is ['\t' or '\r', ..] && inert[0] != '\'' ? $"'{inert}" : inert;
        return inert.Any(letter => letter is ',' or ';' or '"' or < ' ') || text != text.Trim()
            ? $"\"{inert.Replace("\"", "\"\"")}\""
            : inert;
    }

    public void Add(string text)
    {
        string cell = Escape(text);
        Reserve(Encoding.UTF8.GetMaxByteCount(cell.Length) + 1);
        _length += Encoding.UTF8.GetBytes(cell, _buffer.AsSpan(_length));
        _buffer[_length++] = (byte)',';
    }

    public void Add(double number)
    {
        Reserve(NumberText.Room);
        _length += NumberText.Write(number, _buffer.AsSpan(_length));
        _buffer[_length++] = (byte)',';
    }

    /// <summary>Adds a whole row of at least one number.</summary>
    public void AddRow(ReadOnlySpan<double> numbers)
    {
        Reserve(numbers.Length * NumberText.Room);
        Span<byte> text = _buffer;
        int length = _length;
        foreach (double number in numbers)
        {
            length += NumberText.Write(number, text[length..]);
            text[length++] = (byte)',';
        }

        _length = length;
        EndRow();
    }

    public void AddWhole(long number)
    {
        Reserve(NumberText.Room);
        number.TryFormat(_buffer.AsSpan(_length), out int written, default, CultureInfo.InvariantCulture);
        _length += written;
        _buffer[_length++] = (byte)',';
    }

    /// <summary>Adds a cell that needs no escaping.</summary>
    public void AddPlain(ReadOnlySpan<byte> cell)
    {
        Reserve(cell.Length + 1);
        cell.CopyTo(_buffer.AsSpan(_length));
        _length += cell.Length;
        _buffer[_length++] = (byte)',';
    }

    /// <summary>Ends a row of at least one cell.</summary>
    public void EndRow()
    {
        _buffer[_length - 1] = (byte)'\n';
        if (_length >= BatchBytes)
        {
            Flush();
        }
    }

    /// <summary>Writes the rows that have been ended.</summary>
    public void Flush()
    {
        if (_length > 0)
        {
            int length = _length;
            _length = 0;
            output.Write(_buffer, 0, length);
        }
    }

    private void Reserve(int bytes)
    {
        if (_buffer.Length - _length < bytes)
        {
            Array.Resize(ref _buffer, 2 * (_length + bytes));
        }
    }
}
