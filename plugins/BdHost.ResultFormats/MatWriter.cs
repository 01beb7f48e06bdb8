using System.Runtime.InteropServices;
using System.Text;

namespace BdHost.ResultFormats;

/// <summary>
/// Writes a level 5 MAT-file in this machine's byte order (MathWorks, MAT-File Format). It leaves the stream open.
/// </summary>
internal sealed class MatWriter : IDisposable
{
    private const int DescriptionBytes = 116;
    private const int TagBytes = 8;
    private const int BufferBytes = 1 << 16;
    private const short Version = 0x0100;

    /// <summary>The order in which these two letters reach the file tells a reader the byte order.</summary>
    private const short OrderMark = 'M' << 8 | 'I';

    private readonly Stream _output;
    private readonly MemoryStream _waiting = new();

    public MatWriter(Stream output)
    {
        _output = output;
        _waiting.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by BdHost".PadRight(DescriptionBytes)));
        Write<long>([0]);
        Write([Version, OrderMark]);
    }

    private enum DataType
    {
        Int8 = 1,
        Int32 = 5,
        UInt32 = 6,
        Double = 9,
        Matrix = 14,
        Utf8 = 16,
    }

    private enum ArrayClass
    {
        Cell = 1,
        Char = 4,
        Double = 6,
    }

    /// <param name="name">The variable's name.</param>
    /// <param name="sizes">Its dimensions.</param>
    /// <param name="columns">Its elements, with the first index changing fastest.</param>
    public void WriteNumbers(string name, int[] sizes, List<double>[] columns)
    {
        int bytes = sizeof(double) * columns.Sum(column => column.Count);
        StartArray(name, ArrayClass.Double, sizes, TagBytes + bytes);
        Write([(int)DataType.Double, bytes]);
        Flush();
        foreach (List<double> column in columns)
        {
            _output.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(column)));
        }
    }

    /// <summary>Writes a cell array, each of whose cells is a string or a double.</summary>
    public void WriteCells(string name, int rows, int columns, Func<int, object> cell)
    {
        static int Content(object value) =>
            ElementBytes(value is string text ? Encoding.UTF8.GetByteCount(text) : sizeof(double));
        int bytes = Enumerable.Range(0, rows * columns).Sum(i => TagBytes + HeadBytes("", 2) + Content(cell(i)));
        StartArray(name, ArrayClass.Cell, [rows, columns], bytes);
        foreach (object value in Enumerable.Range(0, rows * columns).Select(cell))
        {
            if (value is string text)
            {
                StartArray("", ArrayClass.Char, [1, text.EnumerateRunes().Count()], Content(value));
                WriteElement(DataType.Utf8, Encoding.UTF8.GetBytes(text));
            }
            else
            {
                StartArray("", ArrayClass.Double, [1, 1], Content(value));
                WriteElement(DataType.Double, [(double)value]);
            }

            if (_waiting.Length > BufferBytes)
            {
                Flush();
            }
        }
    }

    public void Dispose()
    {
        Flush();
        _waiting.Dispose();
    }

    /// <summary>The length of a data element, with its tag and the padding that ends it on a multiple of eight.</summary>
    private static int ElementBytes(int content) => TagBytes + (content + TagBytes - 1) / TagBytes * TagBytes;

    /// <summary>The length of an array's flags, dimensions and name.</summary>
    private static int HeadBytes(string name, int rank) =>
        ElementBytes(2 * sizeof(int)) + ElementBytes(rank * sizeof(int)) + ElementBytes(name.Length);

    private void StartArray(string name, ArrayClass kind, int[] sizes, int contentBytes)
    {
        Write([(int)DataType.Matrix, HeadBytes(name, sizes.Length) + contentBytes]);
        WriteElement(DataType.UInt32, [(int)kind, 0]);
        WriteElement(DataType.Int32, sizes);
        WriteElement(DataType.Int8, Encoding.ASCII.GetBytes(name));
    }

    private void WriteElement<T>(DataType type, ReadOnlySpan<T> items) where T : unmanaged
    {
        int bytes = MemoryMarshal.AsBytes(items).Length;
        Write([(int)type, bytes]);
        Write(items);
        _waiting.Write(new byte[ElementBytes(bytes) - TagBytes - bytes]);
    }

    private void Write<T>(ReadOnlySpan<T> items) where T : unmanaged => _waiting.Write(MemoryMarshal.AsBytes(items));

    private void Flush()
    {
        _waiting.WriteTo(_output);
        _waiting.SetLength(0);
    }
}
