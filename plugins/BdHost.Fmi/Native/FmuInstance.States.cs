namespace BdHost.Fmi;

// Saving and restoring.
internal abstract unsafe partial class FmuInstance
{
    private readonly List<nint> _savedStates = [];

    /// <summary>How the version spells the word in its functions' names.</summary>
    protected abstract string StateWord { get; }

    protected abstract string DeserializeFunction { get; }

    /// <summary>The whole state: as bytes if the FMU can give them, and else as a handle that only this instance knows.</summary>
    public object Save()
    {
        if (!Kind.CanSaveState)
        {
            throw new ModelException("the FMU cannot save its state, as it lacks canGetAndSetFMUState");
        }

        nint state = 0;
        Check(((delegate* unmanaged<nint, nint*, FmiStatus>)Find($"Get{StateWord}"))(Handle, &state));
        if (!Kind.CanSerializeState)
        {
            _savedStates.Add(state);
            return new StateHandle(this, state);
        }

        try
        {
            return Serialize(state);
        }
        finally
        {
            Free(state);
        }
    }

    public void Restore(object saved)
    {
        if (saved is StateHandle own)
        {
            SetState(own.Owner == this
                ? own.State
                : throw new ModelException("the FMU lacks canSerializeFMUState, so only the run that was saved can be restored"));
            return;
        }

        var bytes = (byte[])saved;
        nint state = 0;
        fixed (byte* first = bytes)
        {
            Check(((delegate* unmanaged<nint, byte*, nuint, nint*, FmiStatus>)Find(DeserializeFunction))(
                Handle, first, (nuint)bytes.Length, &state));
        }

        try
        {
            SetState(state);
        }
        finally
        {
            Free(state);
        }
    }

    private byte[] Serialize(nint state)
    {
        nuint size = 0;
        Check(((delegate* unmanaged<nint, nint, nuint*, FmiStatus>)Find($"Serialized{StateWord}Size"))(Handle, state, &size));
        var bytes = new byte[size];
        fixed (byte* first = bytes)
        {
            Check(((delegate* unmanaged<nint, nint, byte*, nuint, FmiStatus>)Find($"Serialize{StateWord}"))(
                Handle, state, first, size));
        }

        return bytes;
    }

    private void SetState(nint state)
    {
        Check(((delegate* unmanaged<nint, nint, FmiStatus>)Find($"Set{StateWord}"))(Handle, state));
        _hasFailed = false;
    }

    private void Free(nint state) =>
        Check(((delegate* unmanaged<nint, nint*, FmiStatus>)Find($"Free{StateWord}"))(Handle, &state));

    private void FreeSavedStates() => _savedStates.ForEach(Free);

    private sealed record StateHandle(FmuInstance Owner, nint State);
}
