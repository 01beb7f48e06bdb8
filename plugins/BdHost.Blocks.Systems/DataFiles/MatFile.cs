using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace BdHost.Blocks.Systems;

/// <summary>A real array from a MAT-file. A struct's field is named <c>struct.field</c>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Sizes">Its two or more dimensions.</param>
/// <param name="Values">Its elements, with the first index changing fastest.</param>
internal sealed record MatArray(string Name, int[] Sizes, double[] Values)
{
    public bool IsVector => Values.Length == Sizes.Max();
}

/// <summary>Reads a level 5 MAT-file, which MATLAB's -v6 and -v7 and SciPy write (MathWorks, MAT-File Format).</summary>
internal sealed class MatFile
{
    private const int HeaderBytes = 128;
    private const int TagBytes = 8;
    private const int Level5 = 0x0100;
    private const int MaxStructDepth = 8;
    private const int MaxVariables = 100_000;
    private const int LongestName = 256;
    private const int LongestNote = 200;
    private const uint ComplexFlag = 0x0800;

    private readonly string _path;
    private readonly bool _isBigEndian;
    private long _unpacked;
    private long _numbers;
    private int _variables;

    public MatFile(InputFile file)
    {
        _path = file.Path;
        ReadOnlySpan<byte> bytes = file.Bytes.Span;
        _isBigEndian = bytes[HeaderBytes - 2] == 'M';
        ReadOnlySpan<byte> version = bytes[(HeaderBytes - 4)..];
        if ((_isBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(version) : BinaryPrimitives.ReadUInt16LittleEndian(version))
            != Level5)
        {
            throw new ModelException($"{_path} is a version 7.3 MAT-file, which is HDF5; save it with the option -v7");
        }

        for (ReadOnlySpan<byte> rest = bytes[HeaderBytes..]; !rest.IsEmpty;)
        {
            Element element = Next(ref rest);
            ReadVariable(element.Type == DataType.Compressed ? Unpack(element.Bytes) : element, field: null, depth: 0);
        }
    }

    private enum DataType
    {
        Int8 = 1,
        UInt8,
        Int16,
        UInt16,
        Int32,
        UInt32,
        Single,
        Double = 9,
        Int64 = 12,
        UInt64,
        Matrix,
        Compressed,
        Utf8,
        Utf16,
        Utf32,
    }

    private enum ArrayClass
    {
        Cell = 1,
        Struct,
        Char = 4,
        Double = 6,
        UInt64 = 15,
    }

    public List<MatArray> Arrays { get; } = [];

    /// <summary>The variables that hold a short text, each as its name and its text.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The names of the variables that are of no use as samples, such as cells, tables and complex arrays.</summary>
    public List<string> Others { get; } = [];

    public static bool IsMatFile(InputFile file) => file.Bytes.Length >= HeaderBytes
        && file.Bytes.Span[(HeaderBytes - 4)..HeaderBytes]
            is [0, 1 or 2, (byte)'I', (byte)'M'] or [1 or 2, 0, (byte)'M', (byte)'I'];

    private static double[] Widen<T>(ReadOnlySpan<byte> bytes) where T : unmanaged, System.Numerics.INumber<T>
    {
        ReadOnlySpan<T> items = MemoryMarshal.Cast<byte, T>(bytes);
        var numbers = new double[items.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = double.CreateTruncating(items[i]);
        }

        return numbers;
    }

    private ModelException Damaged(Exception? cause = null) => new($"{_path} is a damaged MAT-file, or is cut off", cause);

    private uint Word(ReadOnlySpan<byte> bytes) => bytes.Length < sizeof(uint) ? throw Damaged()
        : _isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes)
        : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>Takes one data element off the front. One of up to four bytes shares its tag's eight.</summary>
    private Element Next(ref ReadOnlySpan<byte> rest)
    {
        uint first = Word(rest);
        bool isSmall = first > ushort.MaxValue;
        var type = (DataType)(first & ushort.MaxValue);
        long length = isSmall ? first >> 16 : Word(rest[sizeof(uint)..]);
        int start = isSmall ? sizeof(uint) : TagBytes;
        if (start + length > (isSmall ? Math.Min(TagBytes, rest.Length) : rest.Length))
        {
            throw Damaged();
        }

        var element = new Element(type, rest.Slice(start, (int)length));
        long end = type == DataType.Compressed ? start + length : (start + length + TagBytes - 1) / TagBytes * TagBytes;
        rest = rest[(int)Math.Min(end, rest.Length)..];
        return element;
    }

    /// <summary>The tag comes first and declares the length, so that too much is refused before it is unpacked.</summary>
    private Element Unpack(ReadOnlySpan<byte> packed)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            var tag = new byte[TagBytes];
            stream.ReadExactly(tag);
            uint length = Word(tag.AsSpan(sizeof(uint)));
            UnpackedSize.Check(_path, _unpacked += length);
            var bytes = new byte[length];
            stream.ReadExactly(bytes);

            // Reading on to the end verifies the checksum.
            return stream.ReadByte() < 0 ? new Element((DataType)Word(tag), bytes) : throw Damaged();
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw Damaged(fault);
        }
    }

    private void ReadVariable(Element variable, string? field, int depth)
    {
        if (variable.Type != DataType.Matrix)
        {
            throw Damaged();
        }

        if (++_variables > MaxVariables)
        {
            throw new ModelException($"{_path} has more variables than the limit of {MaxVariables}");
        }

        ReadOnlySpan<byte> rest = variable.Bytes;
        if (rest.IsEmpty)
        {
            return;
        }

        uint flags = Word(Next(ref rest).Bytes);
        var kind = (ArrayClass)(flags & byte.MaxValue);

        // MATLAB's own objects, such as tables, have no dimensions before their name.
        int[] sizes = kind > ArrayClass.UInt64 ? [] : Array.ConvertAll(Numbers(Next(ref rest)), size => (int)size);
        string ownName = Name(Next(ref rest).Bytes);
        string name = field ?? ownName;
        double count = sizes.Aggregate(1.0, (product, size) => size < 0 ? throw Damaged() : product * size);
        if (name.Length == 0 || count == 0)
        {
            return;
        }

        if (kind is >= ArrayClass.Double and <= ArrayClass.UInt64 && (flags & ComplexFlag) == 0)
        {
            double[] values = Numbers(Next(ref rest));
            Arrays.Add(values.Length == count && sizes.Length > 1 ? new MatArray(name, sizes, values) : throw Damaged());
        }
        else if (kind == ArrayClass.Char && sizes is [1, <= LongestNote])
        {
            Element text = Next(ref rest);
            string note = text.Type == DataType.Utf8 ? Name(text.Bytes) : new([.. Numbers(text).Select(code => (char)code)]);
            Notes.Add($"{name}: {note}");
        }
        else if (kind == ArrayClass.Struct && count == 1 && depth < MaxStructDepth)
        {
            ReadFields(rest, name, depth);
        }
        else
        {
            Others.Add(name);
        }
    }

    private void ReadFields(ReadOnlySpan<byte> rest, string owner, int depth)
    {
        uint width = Word(Next(ref rest).Bytes);
        for (ReadOnlySpan<byte> names = Next(ref rest).Bytes; !names.IsEmpty; names = names[(int)width..])
        {
            string name = width > 0 && width <= names.Length ? Name(names[..(int)width]) : throw Damaged();
            ReadVariable(Next(ref rest), $"{owner}.{name}", depth + 1);
        }
    }

    private static string Name(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, LongestName)]).Split('\0')[0];

    /// <summary>MATLAB stores an array in the smallest type that holds its values, whatever its class.</summary>
    private double[] Numbers(Element element)
    {
        int width = element.Type switch
        {
            DataType.Int8 or DataType.UInt8 => 1,
            DataType.Int16 or DataType.UInt16 or DataType.Utf16 => 2,
            DataType.Int32 or DataType.UInt32 or DataType.Single or DataType.Utf32 => 4,
            DataType.Int64 or DataType.UInt64 or DataType.Double => 8,
            _ => throw Damaged(),
        };
        UnpackedSize.Check(_path, (_numbers += element.Bytes.Length / width) * sizeof(double));
        ReadOnlySpan<byte> bytes = element.Bytes;
        if (_isBigEndian == BitConverter.IsLittleEndian)
        {
            byte[] swapped = bytes.ToArray();
            for (int start = 0; start + width <= swapped.Length; start += width)
            {
                Array.Reverse(swapped, start, width);
            }

            bytes = swapped;
        }

        return element.Type switch
        {
            DataType.Int8 => Widen<sbyte>(bytes),
            DataType.UInt8 => Widen<byte>(bytes),
            DataType.Int16 => Widen<short>(bytes),
            DataType.UInt16 or DataType.Utf16 => Widen<ushort>(bytes),
            DataType.Int32 => Widen<int>(bytes),
            DataType.UInt32 or DataType.Utf32 => Widen<uint>(bytes),
            DataType.Int64 => Widen<long>(bytes),
            DataType.UInt64 => Widen<ulong>(bytes),
            DataType.Single => Widen<float>(bytes),
            _ => MemoryMarshal.Cast<byte, double>(bytes).ToArray(),
        };
    }

    private readonly ref struct Element(DataType type, ReadOnlySpan<byte> bytes)
    {
        public DataType Type { get; } = type;

        public ReadOnlySpan<byte> Bytes { get; } = bytes;
    }
}
