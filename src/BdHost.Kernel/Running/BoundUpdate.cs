namespace BdHost.Kernel;

/// <summary>An <see cref="Update"/> in one run. It reads and writes in two moves, so that several can act together.</summary>
internal sealed class BoundUpdate(Update update, RunState run, Routine routine)
{
    private readonly Address[] _addresses = update.Addresses;
    private readonly double[] _values = routine.Values;

    public BoundUpdate(Update update, RunState run) : this(update, run, run.Bind(update.Program))
    {
    }

    public Update Update { get; } = update;

    public double[] Values => _values;

    /// <summary>Computes the new values.</summary>
    /// <param name="mustBeFinite">Whether they are states, which a NaN or an infinity must not reach.</param>
    public void Read(bool mustBeFinite = true)
    {
        routine.Run(run.Time, run.State, _values);
        if (mustBeFinite && MaxNorm.FirstNotFinite(_values) is >= 0 and int bad)
        {
            throw Blame.NotFinite(run, Update.Program, bad, run.Time, run.State, Update.Targets[bad].Block,
                $"the state '{Update.Targets[bad].Name}'");
        }
    }

    /// <summary>Stores them, and says whether that changed anything.</summary>
    public bool Write()
    {
        bool changed = false;
        for (int i = 0; i < _addresses.Length; i++)
        {
            ref double target = ref run[_addresses[i]];
            changed |= !target.Equals(_values[i]);
            target = _values[i];
        }

        return changed;
    }
}
