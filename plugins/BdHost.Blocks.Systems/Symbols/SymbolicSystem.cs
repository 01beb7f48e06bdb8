namespace BdHost.Blocks.Systems;

/// <summary>The equations x' = f and y = h as formulas, which can be studied and reworked before they become a block.</summary>
[Script("SymbolicSystem", "The equations x' = f and y = h as formulas in the symbols x, u and t. Its block() is a SYSTEM.")]
public sealed class SymbolicSystem
{
    private readonly SymbolPattern? _state;
    private readonly Signal? _output;
    private readonly Signal? _time;
    private readonly IReadOnlyDictionary<string, object?> _constants;

    /// <param name="f">The derivative of the state, or its next value if the block gets a clock.</param>
    /// <param name="x">The state: a symbol, or a vector or matrix of them, which may be symmetric or diagonal.</param>
    /// <param name="u">The input, likewise.</param>
    /// <param name="h">The output; by default the state.</param>
    /// <param name="t">The symbol that stands for time.</param>
    /// <param name="constants">Values for other symbols, by name. They are put in when a function or a block is made.</param>
    [Script]
    public SymbolicSystem(
        Signal? f = null, Signal? x = null, Signal? u = null, Signal? h = null, Signal? t = null,
        IReadOnlyDictionary<string, object?>? constants = null)
    {
        if (f is null != x is null || (x ?? h) is null)
        {
            throw new ModelException("give f with its state x, or h alone for a system with no state");
        }

        if (f is not null && f.Count != x!.Count)
        {
            throw new ModelException($"f is {f.Describe()}, but x is {x.Describe()}");
        }

        State = x;
        Input = u;
        _output = h;
        _time = t;
        _constants = constants ?? new Dictionary<string, object?>();
        _state = x is null ? null : new SymbolPattern(x);
        StateEquation = _state?.Fill(_state.Pick(f!));
        SymbolPattern.RequireDistinct(
            Arguments.Concat(_constants.Keys.Select(Formulas.Symbols)).Select(part => new SymbolPattern(part)));
    }

    [Script("x", "The symbols of the state, or None.")]
    public Signal? State { get; }

    [Script("u", "The symbols of the input, or None.")]
    public Signal? Input { get; }

    [Script("f", "The formula of the state's derivative, or None.")]
    public Signal? StateEquation { get; }

    [Script("h", "The formula of the output.")]
    public Signal OutputEquation => _output ?? State!;

    private IEnumerable<Signal> Arguments => new[] { _time, State, Input }.OfType<Signal>();

    [Script("function", "Any formula in this system's symbols as a function of (t, x, u), with the constants put in.")]
    public ModelFunction Function(Signal formula)
    {
        Signal bound = Formulas.Substitute(formula, _constants);
        Expr[] known = [.. Signal.Concatenate(Arguments).Elements];
        return Symbolic.FreeSymbols(bound).Except(known, SymbolPattern.Sameness).ToArray() is [_, ..] unknown
            ? throw new ModelException($"nothing gives a value to {string.Join(", ", unknown)}; "
                + "each symbol must be in x, u, t or constants")
            : new FormulaFunction([_time, State, Input], bound);
    }

    [Script("block", "A SYSTEM with these equations. x0 is zero by default, and event and update are formulas too.")]
    public DynamicalSystem ToBlock(
        Signal? x0 = null, Clock? clock = null, Signal? @event = null, Signal? update = null, string? direction = null) => new()
        {
            F = StateEquation is null ? null : Function(StateEquation),
            H = _output is null ? null : Function(_output),
            X0 = _state is null ? x0 : Initial(_state, x0 ?? Signal.Zeros(State!.Shape)),
            InputCount = Input is null ? 0 : 1,
            Event = @event is null ? null : Function(@event),
            Update = update is null ? null : Function(update),
            Direction = direction,
            Clock = clock,
        };

    /// <param name="inputs">The inputs to move. The rate of an input u is the symbol u_dot.</param>
    /// <param name="extend">Whether an output that is the whole state grows with it.</param>
    [Script("augment_input", "The system with inputs (by default all) moved to its state, and their rates as inputs.")]
    public SymbolicSystem AugmentInput(Signal? inputs = null, bool extend = true)
    {
        Signal all = Input ?? throw new ModelException("the system has no input to augment");
        Signal moved = new SymbolPattern(inputs ?? all).Symbols;
        if (moved.Elements.ToArray().Except(all.Elements.ToArray(), SymbolPattern.Sameness).ToArray() is [var stranger, ..])
        {
            throw new ModelException($"{stranger} is not an input of the system");
        }

        Signal rates = moved.Map(symbol => Expr.Symbol($"{symbol}_dot"));
        return new SymbolicSystem(
            f: _state is null ? rates : Signal.Concatenate(_state.Pick(StateEquation!), rates),
            x: _state is null ? moved : Signal.Concatenate(_state.Symbols, moved),
            u: Symbolic.Substitute(all, moved, rates),
            h: extend ? _output : OutputEquation,
            _time,
            _constants);
    }

    public override string ToString() =>
        State is null ? $"y = {OutputEquation}" : $"{State}' = {StateEquation}\ny = {OutputEquation}";

    private static Signal Initial(SymbolPattern state, Signal x0)
    {
        Signal initial = state.Fill(state.Pick(x0));
        const double RoundingShare = 1e-12;
        for (int i = 0; i < x0.Count; i++)
        {
            if (!initial[i].IsSameAs(x0[i])
                && Math.Abs(initial[i].ToDouble() - x0[i].ToDouble()) > RoundingShare * Math.Abs(x0[i].ToDouble()))
            {
                throw new ModelException("x0 must be symmetric or diagonal, as the state is");
            }
        }

        return initial;
    }
}
