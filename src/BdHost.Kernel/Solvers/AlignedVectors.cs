namespace BdHost.Kernel;

/// <summary>
/// Work vectors that never move, each starting on a cache line and padded with zeros to whole SIMD registers, so that passes
/// over them need no remainder loop. The pointers are good for as long as this object is held.
/// </summary>
internal sealed unsafe class AlignedVectors
{
    /// <summary>The doubles in a cache line, and in the widest register.</summary>
    public const int Lanes = 8;

    private readonly double[] _memory;
    private readonly int _first;
    private readonly int _stride;

    public AlignedVectors(int count, int size)
    {
        Size = size;
        PaddedSize = (size + Lanes - 1) / Lanes * Lanes;

        // An odd number of lines apart, the vectors fall in different cache sets.
        _stride = PaddedSize | Lanes;
        _memory = GC.AllocateArray<double>(checked(count * _stride + Lanes), pinned: true);
        fixed (double* start = _memory)
        {
            _first = (int)(-(nint)start / sizeof(double) & (Lanes - 1));
        }
    }

    public int Size { get; }

    public int PaddedSize { get; }

    public double* this[int index]
    {
        get
        {
            fixed (double* start = &_memory[_first + index * _stride])
            {
                return start;
            }
        }
    }

    public Span<double> AsSpan(double* vector) => new(vector, Size);

    public int FirstNotFinite(double* vector) => MaxNorm.FirstNotFinite(AsSpan(vector));
}
