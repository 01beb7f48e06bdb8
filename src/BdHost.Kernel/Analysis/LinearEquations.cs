namespace BdHost.Kernel;

/// <summary>The ticks and latches of one clock, linearised.</summary>
internal sealed record LinearClock(double Period, double Offset, LinearRow[] Ticks, LinearRow[] Latches)
{
    public IEnumerable<LinearRow> Rows => Ticks.Concat(Latches);
}

/// <summary>A diagram's equations for small departures from a point, with its clocks and delays still in them.</summary>
internal sealed class LinearEquations
{
    /// <summary>The rate of each continuous state.</summary>
    public List<LinearRow> Derivatives { get; } = [];

    public List<LinearClock> Clocks { get; } = [];

    /// <summary>What each element of a delay gives, with the form of what it takes in; and how long that is delayed.</summary>
    public List<(LinearRow Row, double Time)> Delays { get; } = [];

    /// <summary>Each element of u, with the form of the signal at which it enters.</summary>
    public List<LinearRow> Inputs { get; } = [];

    public List<LinearRow> Outputs { get; } = [];

    public IEnumerable<LinearRow> SampledRows => Clocks.SelectMany(clock => clock.Rows);

    /// <summary>The equations of all that keeps something from one time to another.</summary>
    public IEnumerable<LinearRow> Memory => Derivatives.Concat(SampledRows).Concat(Delays.Select(delay => delay.Row));

    private IEnumerable<LinearRow> All => Memory.Concat(Inputs).Concat(Outputs);

    /// <summary>
    /// Removes the rates, or next values, of inputs from the states' equations, since state space has no place for them. Where
    /// x' = f + E u', the state becomes x - E u.
    /// </summary>
    /// <param name="states">The states' equations.</param>
    /// <param name="readers">All that reads the states.</param>
    /// <param name="inputOf">For each such rate or next value, the input.</param>
    public static void Absorb(
        IEnumerable<LinearRow> states, IEnumerable<LinearRow> readers, Dictionary<Variable, Variable> inputOf)
    {
        Dictionary<Variable, LinearForm> shifted = [];
        foreach (LinearRow state in states)
        {
            foreach (Variable ahead in state.Form.Keys.Where(inputOf.ContainsKey).ToArray())
            {
                state.Form.Remove(ahead, out double weight);
                shifted.TryAdd(state.Variable, LinearForm.Of(state.Variable));
                shifted[state.Variable][inputOf[ahead]] = weight;
            }
        }

        Replace(readers, shifted);
    }

    /// <summary>Does so for blocks that differentiate an input or a delayed signal.</summary>
    public void AbsorbRates(Dictionary<Variable, Variable> inputOf) => Absorb(Derivatives, All, inputOf);

    /// <summary>
    /// Replaces each delay by its Pade approximant D(-s) / D(s), where D(s) is a sum of terms c[k] (s T)^k. State k is the input
    /// filtered by term k over D(s). These shares add up to the input, and with alternating signs to the output.
    /// </summary>
    public void ApproximateDelays(int order)
    {
        Dictionary<Variable, LinearForm> outputs = [];
        foreach ((LinearRow delay, double time) in Delays)
        {
            if (time == 0)
            {
                outputs[delay.Variable] = delay.Form;
                continue;
            }

            LinearRow[] states = [.. Enumerable.Range(0, order)
                .Select(k => new LinearRow(new Variable("pade", Dependence.Flow), $"{delay.Name}.pade[{k}]", delay.Block))];
            LinearForm[] shares = [.. states.Select(state => LinearForm.Of(state.Variable))];

            // The share of the highest term needs no state: it is what the others leave of the input.
            LinearForm highest = new LinearForm().AddScaled(delay.Form, 1);
            foreach (LinearForm share in shares)
            {
                highest.AddScaled(share, -1);
            }

            shares = [.. shares, highest];
            for (int k = 0; k < order; k++)
            {
                // The factor is c[k] / (c[k + 1] T).
                states[k].Form.AddScaled(shares[k + 1], (2 * order - k) * (k + 1.0) / ((order - k) * time));
            }

            Derivatives.AddRange(states);
            var output = new LinearForm();
            for (int k = 0; k <= order; k++)
            {
                output.AddScaled(shares[k], k % 2 == 0 ? 1 : -1);
            }

            outputs[delay.Variable] = output;
        }

        if (!LinearForm.Solve(outputs))
        {
            throw new ModelException(
                $"with Pade terms of order {order}, a loop through delays has no solution; try the next higher order");
        }

        Delays.Clear();
        Replace(All, outputs);
    }

    /// <summary>
    /// The memory that lies on a path from the inputs to the outputs. With no inputs or no outputs, the states serve as those.
    /// </summary>
    public HashSet<Variable> Involved()
    {
        LinearRow[] rows = [.. Memory];
        Variable[] states = [.. (Derivatives.Count > 0 ? Derivatives : Memory).Select(row => row.Variable)];
        (Variable From, Variable To)[] links = [.. rows.SelectMany(row => row.Form.Keys.Select(read => (read, row.Variable)))];
        HashSet<Variable> involved = Reached(
            Inputs.Count > 0 ? Inputs.Select(input => input.Variable) : states,
            links.ToLookup(link => link.From, link => link.To));
        involved.IntersectWith(Reached(
            Outputs.Count > 0 ? Outputs.SelectMany(output => output.Form.Keys) : states,
            links.ToLookup(link => link.To, link => link.From)));
        return involved;
    }

    private static void Replace(IEnumerable<LinearRow> rows, Dictionary<Variable, LinearForm> replacements)
    {
        foreach (LinearRow row in rows.Where(row => row.Form.Keys.Any(replacements.ContainsKey)))
        {
            row.Form = row.Form.With(replacements);
        }
    }

    private static HashSet<Variable> Reached(IEnumerable<Variable> sources, ILookup<Variable, Variable> next)
    {
        HashSet<Variable> reached = [.. sources];
        var waiting = new Stack<Variable>(reached);
        while (waiting.TryPop(out Variable? variable))
        {
            foreach (Variable found in next[variable].Where(reached.Add))
            {
                waiting.Push(found);
            }
        }

        return reached;
    }
}
