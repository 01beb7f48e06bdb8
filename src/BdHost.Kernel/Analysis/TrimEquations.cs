namespace BdHost.Kernel;

/// <summary>
/// What must hold when a diagram is at rest. There is an equation for each state, each element of a delay and each element of a
/// target, in that order. The unknowns are the same states and delays, and then the free inputs.
/// </summary>
internal sealed class TrimEquations
{
    private readonly FrozenDiagram _frozen;
    private readonly StateElement[] _states;
    private readonly GraphProgram _program;
    private readonly Func<double[]> _residuals;
    private readonly Func<double[]> _sizes;
    private readonly Func<double[]> _slopes;

    public TrimEquations(FrozenDiagram frozen, double[] targets)
    {
        _frozen = frozen;
        Equations equations = frozen.Equations;
        List<Probe> taps = frozen.Compilation.Taps!.Delays;
        _states = [.. frozen.States, .. taps.SelectMany(ElementsOf)];
        Unknowns = [.. _states.Select(state => state.Variable), .. FrozenDiagram.VariablesOf(frozen.Inputs)];
        Assignment sampled = Assignment.Join([frozen.Sampled, frozen.Latched]);
        Expr[] residuals =
        [
            .. equations.Derivatives,
            .. sampled.Values.Zip(sampled.Targets, (next, state) => next - Expr.Of(state.Variable)),
            .. equations.Delays.Zip(taps).SelectMany(pair => DelayResiduals(pair.First, pair.Second)),
            .. frozen.Outputs.SelectMany(output => output.Values).Zip(targets, (output, target) => output - target),
        ];
        Lower = Array.ConvertAll(Unknowns, _ => double.NegativeInfinity);
        Upper = Array.ConvertAll(Unknowns, _ => double.PositiveInfinity);
        foreach (RestCondition rest in equations.Rests)
        {
            int first = Array.IndexOf(_states, rest.States[0]);
            rest.Imbalance.CopyTo(residuals, first);
            frozen.Values(rest.Min)().CopyTo(Lower, first);
            frozen.Values(rest.Max)().CopyTo(Upper, first);
        }

        _program = new GraphProgram(residuals, frozen.Run.Programs.Layout);
        _residuals = frozen.Values(_program);
        _sizes = frozen.Values(TermSizes.Of(residuals));
        (Pattern, GraphProgram slopes) = frozen.Run.Programs.Differentiate(residuals, Unknowns);
        _slopes = frozen.Values(slopes);
    }

    public Variable[] Unknowns { get; }

    public int Count => _program.Count;

    public double[] Lower { get; }

    public double[] Upper { get; }

    public SparsePattern Pattern { get; }

    /// <summary>Whether an equation is that of a state with limits, which is then the unknown of the same number.</summary>
    public bool IsLimited(int row) => row < _states.Length && (double.IsFinite(Lower[row]) || double.IsFinite(Upper[row]));

    /// <summary>
    /// Whether a state is on a limit and pushes against it, so that it rests although its residual is not zero.
    /// </summary>
    public bool PressesOnLimit(int row, double value, double residual) =>
        IsLimited(row) && (residual > 0 ? value >= Upper[row] : residual < 0 && value <= Lower[row]);

    public double[] Residuals(ReadOnlySpan<double> point)
    {
        _frozen.Set(Unknowns, point.ToArray());
        return _residuals();
    }

    public TrimPoint At(ReadOnlySpan<double> point) => new(this, point.ToArray(), Residuals(point), _sizes(), _slopes());

    public void RequireFinite(double[] point)
    {
        if (MaxNorm.FirstNotFinite(Residuals(point)) is var bad and >= 0)
        {
            throw Blame.NotFinite(_frozen.Run, _program, bad, _frozen.Run.Time, _frozen.Run.State, BlockOf(bad),
                "the equations of the steady state");
        }
    }

    public DiagnosticException Failure(TrimPoint nearest)
    {
        int row = nearest.Unmet[0];
        string amount = Faults.Show(nearest.Residuals[row]);
        string what = row switch
        {
            _ when row < _frozen.Run.State.Length => $"the state '{_states[row].Name}' still changes by {amount} a second",
            _ when row < _frozen.States.Length => $"the state '{_states[row].Name}' still changes by {amount} a tick",
            _ when row < _states.Length => $"the input of '{_states[row].Name}' is still {amount} from its output",
            _ => $"'{FrozenDiagram.NamesOf(_frozen.Outputs)[row - _states.Length]}' is still {amount} from its target",
        };
        int limited = Enumerable.Range(0, _states.Length)
            .FirstOrDefault(j => nearest.Values[j] <= Lower[j] || nearest.Values[j] >= Upper[j], -1);
        string why = !nearest.Slopes(row).Any()
            ? ", and no state or free input acts on that there (a saturation, or a constant drive?)"
            : limited >= 0 ? $", and '{_states[limited].Name}' is at its limit" : "";
        return new DiagnosticException([BlockOf(row).Problem(
            $"no steady state was found: at the nearest point {what}{why}; try other initial values, or leave an input free")]);
    }

    private static IEnumerable<StateElement> ElementsOf(Probe tap) => FrozenDiagram.VariablesOf([tap]).Select((variable, i) =>
        new StateElement(variable, tap.Block, tap.Values.Length == 1 ? Shape.Scalar : tap.Template.Shape, i, IsOnly: true));

    /// <summary>A delay's input minus its output. With no history yet, the output is the initial value plus the tap.</summary>
    private static IEnumerable<Expr> DelayResiduals(DelayEquations delay, Probe tap) =>
        tap.Values.Select((added, i) => delay.Source[i] - (delay.Initial[i] + added));

    private FlatBlock BlockOf(int row) =>
        row < _states.Length ? _states[row].Block : Probe.BlocksOf(_frozen.Outputs)[row - _states.Length];
}
