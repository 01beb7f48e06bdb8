using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>
/// Copies numbers from one buffer to another by a table. So values that lie anywhere are gathered for a loop, and its results are
/// scattered.
/// </summary>
internal sealed class Moves(Store from, Store to)
{
    private readonly List<Copy> _copies = [];

    public Store From => from;

    public Store To => to;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Buffer(
        Store store, ref double time, ref double state, ref double held, ref double results, ref double scratch) =>
        ref store == Store.Scratch ? ref scratch
        : ref store == Store.State ? ref state
        : ref store == Store.Results ? ref results
        : ref store == Store.Held ? ref held
        : ref time;

    /// <summary>Adds a copy to whichever of some tables is for its buffers.</summary>
    public static void Add(List<Moves> tables, Access source, Access target)
    {
        Moves? table = tables.Find(moves => moves.From == source.Store && moves.To == target.Store);
        if (table is null)
        {
            tables.Add(table = new Moves(source.Store, target.Store));
        }

        table._copies.Add(new Copy((uint)source.Index, (uint)target.Index));
    }

    public Fragment ToFragment() => new([]) { Code = Run };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(double time, ref double state, ref double held, ref double results, ref double scratch, CallSite[] _)
    {
        ref double source = ref Buffer(from, ref time, ref state, ref held, ref results, ref scratch);
        ref double target = ref Buffer(to, ref time, ref state, ref held, ref results, ref scratch);
        foreach (Copy copy in CollectionsMarshal.AsSpan(_copies))
        {
            Unsafe.Add(ref target, copy.To) = Unsafe.Add(ref source, copy.From);
        }
    }

    private readonly record struct Copy(uint From, uint To);
}
