namespace BdHost.Kernel;

/// <summary>
/// Makes a linear model of a diagram: sampled if it passes through clocks of one period, and otherwise continuous.
/// </summary>
internal static class Linearizer
{
    private const int MaxPadeOrder = 20;

    public static LinearModel Linearize(
        Diagram diagram, IReadOnlyList<object> inputs, IReadOnlyList<object> outputs, LinearizeOptions options) =>
        Reduce(Linearization.Of(diagram, inputs, outputs, options), options, isLoop: false);

    /// <summary>What comes back to a cut, with the sign that negative feedback gives it.</summary>
    public static LinearModel LoopGain(Diagram diagram, IReadOnlyList<object> signals, LinearizeOptions options)
    {
        var linear = Linearization.Of(
            diagram, signals, signals, options with { OpenSignals = [.. options.OpenSignals, .. signals] });
        linear.Equations.Outputs.ForEach(output => output.Form = new LinearForm().AddScaled(output.Form, -1));
        return Reduce(linear, options, isLoop: true);
    }

    private static LinearModel Reduce(Linearization linear, LinearizeOptions options, bool isLoop)
    {
        LinearEquations equations = linear.Equations;
        List<Diagnostic> warnings = linear.Warnings;
        if (options.PadeOrder is { } order)
        {
            equations.ApproximateDelays(order is >= 1 and <= MaxPadeOrder
                ? order
                : throw new ModelException($"the order of the Pade terms must be from 1 to {MaxPadeOrder}, not {order}"));
        }

        HashSet<Variable> involved = equations.Involved();
        LinearClock[] passed = [.. equations.Clocks.Where(clock => clock.Rows.Any(row => involved.Contains(row.Variable)))];
        bool haveOnePeriod = Array.TrueForAll(passed, clock => PeriodMap.ShareAPeriod(clock, passed[0]));
        LinearClock[] kept = passed.Length > 0 && haveOnePeriod && !options.ForceContinuous
            ? [.. equations.Clocks.Where(clock => PeriodMap.ShareAPeriod(clock, passed[0]))]
            : [];
        void LeaveOut(IEnumerable<LinearRow> rows, string reason, string remedy)
        {
            foreach (LinearRow row in rows)
            {
                if (isLoop && involved.Contains(row.Variable))
                {
                    throw new DiagnosticException([row.Block.Problem($"the loop passes through it, but {reason}{remedy}")]);
                }

                string message = $"{reason}, so its output counts as constant{remedy}";
                warnings.Add(row.Block.Problem(message, severity: Severity.Warning));
            }
        }

        string periods = string.Join(", ", passed.Select(clock => Faults.Show(clock.Period)).Distinct());
        string whyLeftOut = kept.Length > 0 ? "its clock has another period than the linear model"
            : haveOnePeriod ? "the linear model is continuous"
            : $"the clocks have different periods ({periods} s)";
        LeaveOut(equations.Clocks.Except(kept).SelectMany(clock => clock.Rows), whyLeftOut, remedy: "");
        LeaveOut(
            equations.Delays.Select(delay => delay.Row), "a linear model has no delay",
            "; ask for Pade terms with pade=N or --pade N");
        if (isLoop && !equations.Outputs.Exists(output =>
            output.Form.Any(term => term.Value != 0 && involved.Contains(term.Key))))
        {
            warnings.AddRange(equations.Outputs.Take(1).Select(output => output.Block.Problem(
                "no small change in its output comes back to it, so the loop gain is zero", severity: Severity.Warning)));
        }

        if (kept.Length == 0)
        {
            return Matrices(equations.Derivatives, equations.Inputs, equations.Outputs, null, warnings);
        }

        var map = new PeriodMap(equations, kept);
        IEnumerable<LinearRow> inexact = equations.Inputs.Where(input => isLoop && !map.IsExactlyHeld(input));
        warnings.AddRange(inexact.Select(input => input.Block.Problem(
            "its output changes between samples, so the sampled loop gain is only approximate; "
            + "open the loop at the output of a sampled block", severity: Severity.Warning)));
        (LinearRow[] states, LinearRow[] outputs) = map.Follow();
        return Matrices(states, equations.Inputs, outputs, map.Period, warnings);
    }

    private static LinearModel Matrices(
        IReadOnlyList<LinearRow> states, IReadOnlyList<LinearRow> inputs, IReadOnlyList<LinearRow> outputs, double? period,
        List<Diagnostic> warnings) => new()
        {
            A = Matrix(states, states),
            B = Matrix(states, inputs),
            C = Matrix(outputs, states),
            D = Matrix(outputs, inputs),
            SampleTime = period,
            States = [.. states.Select(row => row.Name)],
            Inputs = [.. inputs.Select(row => row.Name)],
            Outputs = [.. outputs.Select(row => row.Name)],
            Warnings = [.. warnings.Distinct()],
        };

    private static double[,] Matrix(IReadOnlyList<LinearRow> rows, IReadOnlyList<LinearRow> columns)
    {
        var matrix = new double[rows.Count, columns.Count];
        for (int i = 0; i < rows.Count; i++)
        {
            for (int j = 0; j < columns.Count; j++)
            {
                double slope = rows[i].Form.GetValueOrDefault(columns[j].Variable);
                if (!double.IsFinite(slope))
                {
                    throw new DiagnosticException([rows[i].Block.Problem(
                        $"its slope with respect to '{columns[j].Name}' is not finite at this point; start from another")]);
                }

                matrix[i, j] = slope + 0.0; // Turns -0 into 0.
            }
        }

        return matrix;
    }
}
