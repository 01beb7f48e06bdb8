namespace BdHost.Blocks.Systems;

/// <summary>The input and the state of a block whose equations are a user's functions of (t, x, u).</summary>
internal sealed class SystemFrame
{
    private readonly BlockBuilder _block;
    private readonly Input? _input;
    private State? _state;

    public SystemFrame(BlockBuilder block, int inputCount)
    {
        _block = block;
        _input = inputCount switch
        {
            0 => null,
            1 => block.Input(),
            _ => throw new ModelException($"nin must be 0 or 1, not {inputCount}; join several signals with a MUX"),
        };
    }

    public Signal X => _state!.Value;

    public Signal? ReadInput() => _input?.Value;

    /// <summary>Checks that the parts of a system make a whole, and declares its state if it has one.</summary>
    /// <param name="initial">The parameter x0.</param>
    /// <param name="dynamics">The derivative or the next state.</param>
    /// <param name="hasOutput">Whether h is given.</param>
    /// <param name="hasUpdate">Whether update is given.</param>
    /// <param name="clock">The clock of a sampled system.</param>
    public void DeclareState(Signal? initial, Func<Signal>? dynamics, bool hasOutput, bool hasUpdate, Clock? clock = null)
    {
        string? fault = (initial, dynamics) switch
        {
            (null, not null) => "f needs a state: give its initial value as x0, or give the function as h",
            (null, _) when hasUpdate => "update needs a state: give its initial value as x0",
            (null, _) when !hasOutput => "there are no equations: give h, or f and x0",
            (not null, null) when !hasUpdate => "x0 is given, but no f says how the state changes",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ModelException(fault);
        }

        _state = initial is null ? null
            : dynamics is null ? _block.HeldState("x", initial)
            : Dynamics.Declare(_block, initial, clock, dynamics);
    }

    /// <summary>Calls a function. The input is read only if the function uses it, which is how feedthrough is found.</summary>
    public Signal Call(ModelFunction function, Func<Signal>? time = null, Func<Signal>? input = null) => function.Evaluate(
        time is null ? (Signal)_block.Time : Signal.Deferred(time),
        _state?.Value,
        _input is null ? null : Signal.Deferred(input ?? (() => _input.Value)));

    /// <summary>A function's result in the state's shape. A row, a column and a vector of one length are all alike.</summary>
    public Signal LikeState(Signal value, string function) =>
        !value.IsArray || !X.IsArray || value.Shape == X.Shape ? value
        : value.Count == X.Count && Matrices.IsLine(value) && Matrices.IsLine(X) ? value.Reshape(X.Shape)
        : throw new ModelException($"{function} gives {value.Describe()}, but x0 is {X.Describe()}");

    /// <summary>Makes the solver stop where a function crosses zero, and then replaces the state if there is an update.</summary>
    public void OnCrossing(Func<Signal> function, Crossing direction, ModelFunction? update) =>
        _block.OnCrossing(function, direction, after =>
        {
            if (update is not null)
            {
                after[_state!] = LikeState(Call(update), "update");
            }
        });
}
