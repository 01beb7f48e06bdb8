namespace BdHost.Kernel;

/// <summary>
/// Follows linear equations through one period of their clocks, which gives the exact sampled model. Its samples are taken just
/// after a tick, and its inputs are held from then until the next.
/// </summary>
internal sealed class PeriodMap
{
    // As a fraction of the period: periods and offsets that were worked out in different ways are still the same.
    private const double SameTime = 1e-9;

    private readonly LinearEquations _equations;
    private readonly HashSet<Variable> _sampled;

    // The clocks that tick together, by how long after the samples they do. The first tick with the samples.
    private readonly List<(double Time, List<LinearClock> Clocks)> _phases = [];

    // Each variable as it is so far into the period, in terms of the states and inputs at its start.
    private readonly Dictionary<Variable, LinearForm> _now = [];

    public PeriodMap(LinearEquations equations, LinearClock[] clocks)
    {
        _equations = equations;
        _sampled = [.. clocks.SelectMany(clock => clock.Rows).Select(row => row.Variable)];

        // Samples are taken by the clock that feeds the inputs; failing that, by one that reads them.
        LinearClock first =
            Array.Find(clocks, clock => clock.Rows.Any(row => equations.Inputs.Exists(input => Reads(input, row))))
            ?? Array.Find(clocks, clock => clock.Rows.Any(row => equations.Inputs.Exists(input => Reads(row, input))))
            ?? clocks[0];
        Period = first.Period;
        double Phase(LinearClock clock)
        {
            double periods = (clock.Offset - first.Offset) / Period;
            return Math.Max(periods - Math.Floor(periods + SameTime), 0);
        }

        foreach (LinearClock clock in clocks.OrderBy(Phase))
        {
            if (_phases.Count == 0 || Phase(clock) - _phases[^1].Time / Period > SameTime)
            {
                _phases.Add((_phases.Count == 0 ? 0 : Phase(clock) * Period, []));
            }

            _phases[^1].Clocks.Add(clock);
        }
    }

    public double Period { get; }

    public static bool ShareAPeriod(LinearClock a, LinearClock b) => Math.Abs(a.Period - b.Period) <= SameTime * a.Period;

    /// <summary>
    /// Whether holding an input in place of its signal changes nothing: the signal is itself held from each sample to the next,
    /// or is only ever read at the samples.
    /// </summary>
    public bool IsExactlyHeld(LinearRow input)
    {
        HashSet<LinearRow> together = new(_phases[0].Clocks.SelectMany(clock => clock.Rows), ReferenceEqualityComparer.Instance);
        return IsHeld(input)
            ? !_equations.Memory.Any(row => Reads(input, row) && !together.Contains(row))
            : _equations.Memory.All(row => !Reads(row, input) || together.Contains(row));
    }

    /// <summary>The next value of each state, and the outputs.</summary>
    public (LinearRow[] States, LinearRow[] Outputs) Follow()
    {
        Latch(_phases[0].Clocks);
        LinearRow[] outputs = [.. _equations.Outputs.Select(output => output with { Form = output.Form.With(_now) })];
        for (int i = 1; i < _phases.Count; i++)
        {
            AdvanceContinuous(_phases[i].Time - _phases[i - 1].Time);
            Tick(_phases[i].Clocks);
            Latch(_phases[i].Clocks);
        }

        AdvanceContinuous(Period - _phases[^1].Time);

        // A tick reads a held signal as it was before, and any other as it is at that instant, which is the next sample.
        Dictionary<Variable, Variable> inputOf = [];
        foreach (LinearRow input in _equations.Inputs.Where(input => !IsHeld(input)).DistinctBy(input => input.Variable))
        {
            var next = new Variable("next", Dependence.Flow);
            inputOf[next] = input.Variable;
            _now[input.Variable] = LinearForm.Of(next);
        }

        Tick(_phases[0].Clocks);
        IEnumerable<LinearRow> kept = _phases[0].Clocks.SelectMany(clock => clock.Ticks)
            .Concat(_phases.Skip(1).SelectMany(phase => phase.Clocks).SelectMany(clock => clock.Rows));
        LinearRow[] states = [.. _equations.Derivatives.Concat(kept).Select(row => row with { Form = _now[row.Variable] })];
        LinearEquations.Absorb(states, [.. states, .. outputs], inputOf);
        return (states, outputs);
    }

    private static bool Reads(LinearRow reader, LinearRow read) => reader.Form.ContainsKey(read.Variable);

    private bool IsHeld(LinearRow input) => input.Form.Keys.Any(_sampled.Contains);

    private void Tick(List<LinearClock> clocks) =>
        Assign(clocks.SelectMany(clock => clock.Ticks).Select(row => KeyValuePair.Create(row.Variable, row.Form)));

    private void Latch(List<LinearClock> clocks)
    {
        Dictionary<Variable, LinearForm> latches =
            clocks.SelectMany(clock => clock.Latches).ToDictionary(row => row.Variable, row => row.Form);
        Assign(LinearForm.Solve(latches)
            ? latches
            : throw new ModelException(
                "a loop through sampled blocks and Pade terms has no solution; try the next higher order"));
    }

    /// <summary>
    /// Advances the continuous states exactly, by one matrix exponential (Van Loan, 1978). Whatever else they read is held
    /// meanwhile, and enters the matrix as states with a rate of zero.
    /// </summary>
    private void AdvanceContinuous(double time)
    {
        List<LinearRow> flows = _equations.Derivatives;
        Variable[] read = [.. flows.Select(row => row.Variable).Union(flows.SelectMany(row => row.Form.Keys))];
        double[,] rates = new double[read.Length, read.Length];
        for (int row = 0; row < flows.Count; row++)
        {
            for (int column = 0; column < read.Length; column++)
            {
                rates[row, column] = flows[row].Form.GetValueOrDefault(read[column]) * time;
            }
        }

        double[,] advance = MatrixExponential.Of(rates);
        LinearForm Advanced(int row)
        {
            var form = new LinearForm();
            for (int column = 0; column < read.Length; column++)
            {
                form.AddScaled(LinearForm.Of(read[column]), advance[row, column]);
            }

            return form;
        }

        Assign(flows.Select((flow, row) => KeyValuePair.Create(flow.Variable, Advanced(row))));
    }

    /// <summary>Changes some variables together: every form reads the values from before.</summary>
    private void Assign(IEnumerable<KeyValuePair<Variable, LinearForm>> changes)
    {
        List<(Variable, LinearForm)> updated = [.. changes.Select(change => (change.Key, change.Value.With(_now)))];
        foreach ((Variable variable, LinearForm form) in updated)
        {
            _now[variable] = form;
        }
    }
}
