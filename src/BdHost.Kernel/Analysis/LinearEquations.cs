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
    public List<LinearRow> Flows { get; } = [];

    public List<LinearClock> Clocks { get; } = [];

    /// <summary>What each element of a delay gives, with the form of what it takes in; and how long that is delayed.</summary>
    public List<(LinearRow Row, double Time)> Delays { get; } = [];

    /// <summary>Each element of u, with the form of the signal at which it enters.</summary>
    public List<LinearRow> Inputs { get; } = [];

    public List<LinearRow> Outputs { get; } = [];

    public IEnumerable<LinearRow> SampledRows => Clocks.SelectMany(clock => clock.Rows);

    /// <summary>The equations of all that keeps something from one time to another.</summary>
    public IEnumerable<LinearRow> Memory => Flows.Concat(SampledRows).Concat(Delays.Select(delay => delay.Row));

    private IEnumerable<LinearRow> All => Memory.Concat(Inputs).Concat(Outputs);

    /// <summary>
    /// Where a state's equation reads the rate or the next value of an input, x' = f + E u', takes x - E u for the state instead.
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
    public void AbsorbRates(Dictionary<Variable, Variable> inputOf) => Absorb(Flows, All, inputOf);

    /// <summary>
    /// Puts Pade's approximant for each delay. With the denominator as a sum of terms c[k] (s T)^k, state k is that term's share
    /// of the input. The shares add up to the input, and with alternating signs to the output.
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
            shares = [.. shares, shares.Aggregate(new LinearForm().Plus(delay.Form, 1), (last, share) => last.Plus(share, -1))];
            for (int k = 0; k < order; k++)
            {
                states[k].Form.Plus(shares[k + 1], (2 * order - k) * (k + 1.0) / ((order - k) * time));
            }

            Flows.AddRange(states);
            outputs[delay.Variable] =
                shares.Index().Aggregate(new LinearForm(), (sum, share) => sum.Plus(share.Item, share.Index % 2 == 0 ? 1 : -1));
        }

        if (!LinearForm.Solve(outputs))
        {
            throw new ModelException(
                $"with Pade terms of order {order}, a loop through delays has no solution; take one order more");
        }

        Delays.Clear();
        Replace(All, outputs);
    }

    /// <summary>
    /// The memory that lies on a path from the inputs to the outputs. Where there are none, all states stand in.
    /// </summary>
    public HashSet<Variable> Involved()
    {
        LinearRow[] rows = [.. Memory];
        Variable[] states = [.. (Flows.Count > 0 ? Flows : Memory).Select(row => row.Variable)];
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
            next[variable].Where(reached.Add).ToList().ForEach(waiting.Push);
        }

        return reached;
    }
}
