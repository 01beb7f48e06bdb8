using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace BdHost.Kernel;

/// <summary>
/// Some numbers of several runs. Each slot is a SIMD register's worth, with a lane for each run. It is only a view, which lasts
/// as long as the <see cref="LaneAllocator"/> that made it.
/// </summary>
internal readonly unsafe struct LaneSlots(double* first)
{
    public const int Width = MachineCode.Lanes;

    public double* First => first;

    /// <summary>All the lanes of a slot.</summary>
    public ref Lanes this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref ((Lanes*)first)[slot];
    }

    public ref double this[int slot, int lane] => ref first[slot * Width + lane];

    /// <summary>The slots from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneSlots From(int slot) => new(first + slot * Width);

    /// <summary>Writes one run's numbers into its lane of the first slots.</summary>
    public void Scatter(int lane, ReadOnlySpan<double> values)
    {
        for (int slot = 0; slot < values.Length; slot++)
        {
            this[slot, lane] = values[slot];
        }
    }

    /// <summary>Reads them back, and gives the array.</summary>
    public double[] Gather(int lane, double[] values)
    {
        for (int slot = 0; slot < values.Length; slot++)
        {
            values[slot] = this[slot, lane];
        }

        return values;
    }

    /// <summary>Copies some slots from elsewhere, in the chosen lanes only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(LaneSlots source, int count, Lanes isChosen)
    {
        for (int slot = 0; slot < count; slot++)
        {
            this[slot] = Vector512.ConditionalSelect(isChosen, source[slot], this[slot]);
        }
    }
}

/// <summary>Makes <see cref="LaneSlots"/>, and keeps them alive.</summary>
internal sealed unsafe class LaneAllocator
{
    private readonly List<AlignedVectors> _blocks = [];

    public LaneSlots Allocate(int slots)
    {
        _blocks.Add(new AlignedVectors(1, slots * LaneSlots.Width));
        return new LaneSlots(_blocks[^1][0]);
    }
}

/// <summary>Code in lanes, bound to a frame, to held values and to the place for its results.</summary>
internal sealed unsafe class LaneRoutine
{
    private readonly Method[] _methods;
    private readonly LaneSlots _frame, _held, _scratch;

    public LaneRoutine(MachineCode code, LaneSlots frame, LaneSlots held, LaneSlots results, LaneAllocator memory)
    {
        _methods = code.Methods;
        _frame = frame;
        _held = held;
        Results = results;
        _scratch = memory.Allocate(code.Scratch.Length / LaneSlots.Width);
        code.Scratch.CopyTo(new Span<double>(_scratch.First, code.Scratch.Length));
    }

    public LaneSlots Results { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run()
    {
        foreach (Method method in _methods)
        {
            method(0, ref *_frame.First, ref *_held.First, ref *Results.First, ref *_scratch.First, null!);
        }
    }
}
