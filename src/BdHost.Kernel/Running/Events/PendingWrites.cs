namespace BdHost.Kernel;

/// <summary>
/// What the handlers of one round of events want to change. All of them read before any writes, and two must not disagree, since
/// which won would depend on the order of the blocks.
/// </summary>
internal sealed class PendingWrites(RunState run)
{
    private readonly Write[] _writes = new Write[run.Programs.Events.Sum(e => e.Update.Addresses.Length)];

    /// <summary>For each state and then each held value, one more than its place among the writes; or zero.</summary>
    private readonly int[] _places = new int[run.State.Length + run.Held.Length];
    private int _count;

    /// <summary>Whether the last <see cref="Commit"/> changed anything.</summary>
    public bool HasChangedAny { get; private set; }

    /// <summary>Takes the values that a handler has computed.</summary>
    public void Add(FlatBlock block, BoundUpdate handler)
    {
        Address[] addresses = handler.Update.Addresses;
        for (int i = 0; i < addresses.Length; i++)
        {
            double value = handler.Values[i];
            if (value == run[addresses[i]])
            {
                continue;
            }

            ref int place = ref _places[IndexOf(addresses[i])];
            if (place == 0)
            {
                ref Write write = ref _writes[_count];
                write.Address = addresses[i];
                write.Value = value;
                write.Block = block;
                place = ++_count;
            }
            else if (_writes[place - 1].Value != value)
            {
                throw Disagreement(block, _writes[place - 1].Block, handler.Update.Targets[i]);
            }
        }
    }

    /// <summary>Makes the changes, and says whether any was to a continuous state.</summary>
    public bool Commit()
    {
        bool resetsState = false;
        foreach (ref Write write in _writes.AsSpan(0, _count))
        {
            run[write.Address] = write.Value;
            resetsState |= write.Address.Store == Store.State;
            _places[IndexOf(write.Address)] = 0;
        }

        HasChangedAny = _count > 0;
        _count = 0;
        return resetsState;
    }

    /// <summary>Drops what a failed round has left.</summary>
    public void Clear()
    {
        Array.Clear(_places);
        _count = 0;
    }

    private int IndexOf(Address address) => address.Index + (address.Store == Store.State ? 0 : run.State.Length);

    private DiagnosticException Disagreement(FlatBlock block, FlatBlock other, StateElement state) =>
        RunState.Failure(block, run.Time,
            $"it and '{other.Name}' give the state '{state.Name}' different values at the same instant; let one handler do both");

    private struct Write
    {
        public Address Address;
        public double Value;
        public FlatBlock Block;
    }
}
