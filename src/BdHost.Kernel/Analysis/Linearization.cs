namespace BdHost.Kernel;

/// <summary>Reads a diagram's linear equations off the exact derivatives of its graph.</summary>
internal sealed class Linearization
{
    private readonly FrozenDiagram _frozen;
    private readonly Compilation _compilation;
    private readonly List<(LinearRow Row, Expr Value)> _rows = [];

    /// <param name="frozen">
    /// The diagram at its point. Its results are the outputs, the inputs' signals and the opened ones.
    /// </param>
    /// <param name="inputs">How many of its disturbances are inputs.</param>
    /// <param name="outputs">How many of its results are outputs.</param>
    private Linearization(FrozenDiagram frozen, int inputs, int outputs)
    {
        _frozen = frozen;
        _compilation = frozen.Compilation;
        Equations source = _compilation.Equations;
        List<Probe> results = frozen.Outputs.Count > 0 ? source.Results : [];
        Open(results[(outputs + inputs)..]);
        Equations.Derivatives.AddRange(Rows(new Assignment([.. source.ContinuousStates], source.Derivatives)));
        foreach (ClockEquations clock in source.Clocks)
        {
            double[] timing = Values(clock.Timing);
            Equations.Clocks.Add(
                new(timing[0], timing[1], Rows(Assignment.Join(clock.Ticks)), Rows(Assignment.Join(clock.Latches))));
        }

        foreach ((DelayEquations delay, Probe given) in source.Delays.Zip(_compilation.Taps!.Delays))
        {
            string Name(int i) => given.Values.Length == 1 ? given.Name : $"{given.Name}[{i}]";
            double time = Values([.. delay.Varying, .. delay.Time])[0];
            Equations.Delays.AddRange(given.Values.Select((variable, i) =>
                (Row((Variable)variable.Node!, Name(i), delay.Block, delay.Source[i]), time)));
        }

        Equations.Outputs.AddRange(results[..outputs].SelectMany(output => Rows(output, added: null)));
        Equations.Inputs.AddRange(results.Skip(outputs).Zip(frozen.Inputs.Take(inputs), Rows).SelectMany(rows => rows));
        Differentiate();
    }

    public LinearEquations Equations { get; } = new();

    public List<Diagnostic> Warnings { get; } = [];

    public static Linearization Of(
        Diagram diagram, IReadOnlyList<object> inputs, IReadOnlyList<object> outputs, LinearizeOptions options)
    {
        object[] openings = [.. options.Openings, .. options.OpenSignals];
        var points = new AnalysisPoints([.. inputs, .. options.At?.FreeSignals ?? []], [.. outputs, .. inputs, .. openings])
        {
            Openings = openings,
            DisturbsDelays = true,
        };
        using var frozen = new FrozenDiagram(diagram, points, options.Time ?? options.At?.Time);
        if (options.At is { } at)
        {
            at.MoveTo(frozen, FrozenDiagram.VariablesOf(frozen.Inputs.Skip(inputs.Count)));
        }

        return new Linearization(frozen, inputs.Count, outputs.Count);
    }

    /// <summary>Cuts the wires, and leaves beyond each cut the value that the wire had.</summary>
    private void Open(List<Probe> opened) => _frozen.Set(
        [.. FrozenDiagram.VariablesOf(_compilation.StandIns), _compilation.Taps!.IsOpen],
        [.. Values([.. opened.SelectMany(signal => signal.Values)]), 1]);

    private double[] Values(Expr[] values) => _frozen.Values(values)();

    private LinearRow Row(Variable variable, string name, FlatBlock block, Expr value)
    {
        _rows.Add((new LinearRow(variable, name, block), value));
        return _rows[^1].Row;
    }

    private LinearRow[] Rows(Assignment states) =>
        [.. states.Targets.Zip(states.Values, (state, value) => Row(state.Variable, state.Name, state.Block, value))];

    /// <summary>An output, or the signal at which an input is added. At a cut, the input is what stands in beyond it.</summary>
    private LinearRow[] Rows(Probe signal, Probe? added)
    {
        bool IsStandIn(Expr value) =>
            _compilation.StandIns.Any(cut => cut.Block == signal.Block && Array.Exists(cut.Values, value.IsSameAs));
        LinearRow ElementRow(string name, int i)
        {
            if (signal.Values[i].Node is { Op: Op.Select, Operands: [_, var standIn, var arriving] } && IsStandIn(standIn))
            {
                return Row((Variable)standIn.Node!, name, signal.Block, arriving);
            }

            Variable variable = added?.Values[i].Node as Variable ?? new Variable(name, Dependence.Flow);
            return Row(variable, name, signal.Block, signal.Values[i]);
        }

        return [.. signal.Template.ColumnNames(added?.Name ?? signal.Name).Select(ElementRow)];
    }

    private void Differentiate()
    {
        Dictionary<Variable, string> names = Equations.Memory.Concat(Equations.Inputs).DistinctBy(row => row.Variable)
            .ToDictionary(row => row.Variable, row => row.Name);
        Dictionary<Variable, Variable> inputOf = _compilation.Taps!.Rates.Where(rate => names.ContainsKey(rate.Key))
            .ToDictionary(rate => (Variable)rate.Value.Node!, rate => rate.Key);
        string NameOf(Variable variable) => names[inputOf.GetValueOrDefault(variable, variable)];
        var slopes = new OneSidedSlopes(_frozen, [.. _rows.Select(row => row.Value)], [.. names.Keys, .. inputOf.Keys]);
        foreach (((LinearRow row, _), LinearForm form) in _rows.Zip(slopes.Forms))
        {
            row.Form = form;
        }

        Warnings.AddRange(slopes.Corners.Select(corner => Describe(corner, NameOf(corner.Variable))));
        Equations.AbsorbRates(inputOf);
        foreach (LinearRow row in Equations.Memory.Concat(Equations.Outputs))
        {
            Warnings.AddRange(
                row.Form.Where(term => term.Value != 0 && inputOf.ContainsKey(term.Key)).Select(term => row.Block.Problem(
                    $"it takes the derivative of '{NameOf(term.Key)}', which state space cannot hold, so that part is left out",
                    severity: Severity.Warning)));
        }
    }

    private Diagnostic Describe(Corner corner, string variable)
    {
        LinearRow row = _rows[corner.Row].Row;
        string value = Equations.Derivatives.Contains(row) ? $"the rate of '{row.Name}'"
            : Equations.Outputs.Contains(row) || Equations.Inputs.Contains(row) ? $"'{row.Name}'"
            : $"what '{row.Name}' takes in";

        // Adding zero turns -0 into 0.
        string below = Faults.Show(corner.Below + 0.0);
        string above = Faults.Show(corner.Above + 0.0);
        return (corner.Block ?? row.Block).Problem(
            corner.IsJump
                ? $"the point is on a jump: {value} goes from {below} to {above} as '{variable}' rises; "
                    + "the linear model has no jump"
                : $"the point is on a corner: {value} has a slope of {above} as '{variable}' rises, and of {below} as it falls; "
                    + "the linear model has the first",
            severity: Severity.Warning);
    }
}
