namespace BdHost.Kernel;

/// <summary>Reads the matrices of a linear model off the graph's exact derivatives.</summary>
internal static class Linearizer
{
    public static LinearModel Linearize(
        Diagram diagram, IReadOnlyList<object> inputs, IReadOnlyList<object> outputs, SteadyState? at, double? time)
    {
        using var frozen = new FrozenDiagram(diagram, [.. inputs, .. at?.FreeSignals ?? []], outputs, time ?? at?.Time);
        if (at is not null)
        {
            MoveTo(frozen, at, FrozenDiagram.VariablesOf(frozen.Inputs.Skip(inputs.Count)));
        }

        List<StateElement> states = frozen.Equations.ContinuousStates;
        Variable[] x = [.. states.Select(state => state.Variable)];
        Variable[] u = FrozenDiagram.VariablesOf(frozen.Inputs.Take(inputs.Count));
        string[] stateNames = [.. states.Select(state => state.Name)],
        inputNames = FrozenDiagram.NamesOf(frozen.Inputs.Take(inputs.Count));
        Expr[] y = [.. frozen.Outputs.SelectMany(output => output.Values)];
        FlatBlock[] stateBlocks = [.. states.Select(state => state.Block)];
        FlatBlock[] outputBlocks = Probe.BlocksOf(frozen.Outputs);
        return new LinearModel
        {
            A = Finite(frozen.Jacobian(frozen.Equations.Derivatives, x)(), stateBlocks, stateNames),
            B = Finite(Slopes(frozen, frozen.Equations.Derivatives, u), stateBlocks, inputNames),
            C = Finite(frozen.Jacobian(y, x)(), outputBlocks, stateNames),
            D = Finite(Slopes(frozen, y, u), outputBlocks, inputNames),
            States = stateNames,
            Inputs = inputNames,
            Outputs = FrozenDiagram.NamesOf(frozen.Outputs),
            Warnings = [.. LeftOut(frozen)],
        };
    }

    /// <summary>A signal may be named twice among the inputs, and then has two equal columns.</summary>
    private static double[,] Slopes(FrozenDiagram frozen, Expr[] values, Variable[] inputs)
    {
        Variable[] distinct = [.. inputs.Distinct()];
        double[,] slopes = frozen.Jacobian(values, distinct)(), matrix = new double[values.Length, inputs.Length];
        for (int column = 0; column < inputs.Length; column++)
        {
            for (int row = 0, source = Array.IndexOf(distinct, inputs[column]); row < values.Length; row++)
            {
                matrix[row, column] = slopes[row, source];
            }
        }

        return matrix;
    }

    private static void MoveTo(FrozenDiagram frozen, SteadyState at, Variable[] free)
    {
        if (!frozen.States.Take(at.Names.Count).Select(state => state.Name).SequenceEqual(at.Names)
            || frozen.States.Length != at.AllValues.Length || free.Length != at.Inputs.Count)
        {
            throw new ModelException("the steady state was found for a diagram with other states; trim again");
        }

        frozen.Set([.. frozen.States.Select(state => state.Variable), .. free], [.. at.AllValues, .. at.Inputs]);
    }

    private static IEnumerable<Diagnostic> LeftOut(FrozenDiagram frozen) =>
        frozen.Sampled.Targets.Concat(frozen.Latched.Targets).Select(state => state.Block)
            .Concat(frozen.Equations.Delays.Select(delay => delay.Block)).Distinct()
            .Select(block => block.Problem(
                "a linear model is continuous and has no delay, so its output counts as constant", severity: Severity.Warning));

    private static double[,] Finite(double[,] matrix, FlatBlock[] rows, string[] columns)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                matrix[i, j] = double.IsFinite(matrix[i, j]) ? matrix[i, j] + 0.0 : throw new DiagnosticException(
                    [rows[i].Problem(
                        $"its slope with respect to '{columns[j]}' is not finite at this point; start from another")]);
            }
        }

        return matrix;
    }
}
