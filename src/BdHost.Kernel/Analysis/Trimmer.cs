namespace BdHost.Kernel;

/// <summary>Finds a steady state from the initial one: a point at which no state changes, and no event is due.</summary>
internal static class Trimmer
{
    private const int MaxSearches = 20;

    public static SteadyState Trim(
        Diagram diagram, IReadOnlyList<object> free, IReadOnlyList<(object Output, Signal Value)> targets, double? time)
    {
        using var frozen = new FrozenDiagram(diagram, free, [.. targets.Select(target => target.Output)], time);
        Variable[] inputs = FrozenDiagram.VariablesOf(frozen.Inputs);
        if (inputs.Distinct().Count() < inputs.Length)
        {
            throw new ModelException("an input is named twice");
        }

        double[] wanted = [.. frozen.Outputs.Zip(targets.Select(target => target.Value), Target).SelectMany(values => values)];
        Settle(frozen, new TrimEquations(frozen, wanted));
        double[] values = frozen.Get(frozen.Memory);
        int named = frozen.States.Length - frozen.Latched.Targets.Length;
        string[] names = [.. frozen.States.Take(named).Select(state => state.Name)];
        return new SteadyState(frozen.Run.Time, names, values, named, frozen.Get(inputs))
        {
            FreeSignals = free,
            InputNames = FrozenDiagram.NamesOf(frozen.Inputs),
        };
    }

    /// <summary>A value for each element of an output; one number serves for all.</summary>
    private static IEnumerable<double> Target(Probe output, Signal value)
    {
        if (!Array.TrueForAll(value.ToArray(), double.IsFinite))
        {
            throw new ModelException($"the target of '{output.Name}' is not finite");
        }

        if (value.Shape.Rank == 0)
        {
            return Enumerable.Repeat(value.Scalar.ToDouble(), output.Values.Length);
        }

        return value.Count == output.Values.Length
            ? value.ToArray()
            : throw new ModelException($"'{output.Name}' is {output.Template.Describe()}, but its target is {value.Describe()}");
    }

    /// <summary>Leaves the diagram at a steady state. An event there, such as a relay's, starts another search.</summary>
    private static void Settle(FrozenDiagram frozen, TrimEquations equations)
    {
        var events = new DueEvents(frozen);
        double[] start = frozen.Get(equations.Unknowns);
        equations.RequireFinite(start);
        for (int searches = 1; ; searches++)
        {
            TrimPoint point = new TrimSearch(equations).From(start);
            frozen.Set(equations.Unknowns, point.Values);
            FlatBlock? acted = events.Apply();
            if (acted is null && point.IsSteady)
            {
                start = point.Values;
                break;
            }

            if (acted is null)
            {
                throw equations.Failure(point);
            }

            if (searches == MaxSearches)
            {
                throw new DiagnosticException(
                    [acted.Problem("no steady state was found: wherever the diagram would come to rest, this block switches")]);
            }

            start = frozen.Get(equations.Unknowns);
        }

        // A block notices a limit only once its state has passed it. So states that press on a limit are put just beyond it while
        // the blocks find their modes, and then put back. Adding zero turns -0 into 0.
        double[] residuals = equations.Residuals(start);
        double Beyond(double value, int j) => j < residuals.Length && equations.PressesOnLimit(j, value, residuals[j])
            ? (residuals[j] > 0 ? Math.BitIncrement(value) : Math.BitDecrement(value))
            : value;
        frozen.Set(equations.Unknowns, start.Select(Beyond));
        events.RestartBlocksWithTrimCondition();
        frozen.Set(equations.Unknowns, start.Select(value => value + 0.0));
    }
}
