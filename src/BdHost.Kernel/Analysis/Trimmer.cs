namespace BdHost.Kernel;

/// <summary>
/// Finds a steady state from the initial one, by the Levenberg-Marquardt method (Moré, 1978). It copes with singular
/// Jacobians, as when any position of a mass is steady, and then stays near where it began.
/// </summary>
internal sealed class Trimmer
{
    private const int MostIterations = 500;
    private const double Tolerance = 1e-10;
    private const double Negligible = 1e-60;
    private const double LeastDamping = 1e-14, MostDamping = 1e12;

    private readonly FrozenDiagram _frozen;
    private readonly Variable[] _unknowns;
    private readonly GraphProgram _program;
    private readonly Func<double[]> _residuals;
    private readonly Func<double[,]> _jacobian;

    private Trimmer(FrozenDiagram frozen, IEnumerable<Signal> wanted)
    {
        _frozen = frozen;
        _unknowns = [.. frozen.States.Select(state => state.Variable), .. FrozenDiagram.VariablesOf(frozen.Inputs)];
        Expr[] outputs = [.. frozen.Outputs.SelectMany(output => output.Values)];
        double[] targets = [.. frozen.Outputs.Zip(wanted, Target).SelectMany(values => values)];
        Assignment sampled = Assignment.Join([frozen.Sampled, frozen.Latched]);
        Expr[] residuals =
        [
            .. frozen.Equations.Derivatives,
            .. sampled.Values.Zip(sampled.Targets, (next, state) => next - Expr.Of(state.Variable)),
            .. outputs.Zip(targets, (output, target) => output - target),
        ];
        _program = new GraphProgram(residuals, frozen.Run.Programs.Layout);
        (_residuals, _jacobian) = (frozen.Values(_program), frozen.Jacobian(residuals, _unknowns));
    }

    public static SteadyState Trim(
        Diagram diagram, IReadOnlyList<object> free, IReadOnlyList<(object Output, Signal Value)> targets, double? time)
    {
        using var frozen = new FrozenDiagram(diagram, free, [.. targets.Select(target => target.Output)], time);
        if (frozen.Equations.Delays is [var delay, ..])
        {
            throw new DiagnosticException(
                [delay.Block.Problem("a diagram with a delay cannot be trimmed; a plain wire has the same steady state")]);
        }

        if (FrozenDiagram.VariablesOf(frozen.Inputs) is var inputs && inputs.Distinct().Count() < inputs.Length)
        {
            throw new ModelException("an input is named twice");
        }

        // A value that ought to be zero shrinks at each step and never gets there.
        double[] found = new Trimmer(frozen, targets.Select(target => target.Value)).Solve();
        double[] point = Array.ConvertAll(found, value => Math.Abs(value) < Negligible ? 0 : value);
        int named = frozen.States.Length - frozen.Latched.Targets.Length;
        string[] names = [.. frozen.States.Take(named).Select(state => state.Name)];
        return new SteadyState(frozen.Run.Time, names, point[..frozen.States.Length], named, point[frozen.States.Length..])
        {
            FreeSignals = free,
            InputNames = FrozenDiagram.NamesOf(frozen.Inputs),
        };
    }

    /// <summary>A value for each element of an output; one number serves for all.</summary>
    private static IEnumerable<double> Target(Probe output, Signal value) =>
        !Array.TrueForAll(value.ToArray(), double.IsFinite)
            ? throw new ModelException($"the target of '{output.Name}' is not finite")
        : value.Shape.Rank == 0 ? Enumerable.Repeat(value.Scalar.ToDouble(), output.Values.Length)
        : value.Count == output.Values.Length ? value.ToArray()
        : throw new ModelException($"'{output.Name}' is {output.Template.Describe()}, but its target is {value.Describe()}");

    private double[] Solve()
    {
        double[] point = _frozen.Get(_unknowns), residuals = _residuals();
        if (MaxNorm.FirstNotFinite(residuals) is var bad and >= 0)
        {
            throw Blame.NotFinite(_frozen.Run, _program, bad, _frozen.Run.Time, _frozen.Run.State, BlockOf(bad),
                "the equations of the steady state");
        }

        double damping = 1e-6;
        for (int iteration = 0; ; iteration++)
        {
            // Each equation is weighed by its own slopes, so that its units do not matter.
            (double[][] rows, double[] weights) = Weighed(_jacobian());
            double[] weighed = [.. residuals.Zip(weights, (residual, weight) => residual * weight)];
            double Cost(double[] values) => values.Zip(weights, (value, weight) => value * weight).Sum(value => value * value);
            double Miss(int i) => Math.Abs(weighed[i]) / (1e-3 + rows[i].Zip(point, (slope, x) => Math.Abs(slope * x)).Sum());
            int worst = Enumerable.Range(0, weighed.Length).DefaultIfEmpty(-1).MaxBy(i => i < 0 ? 0 : Miss(i));

            // It goes on while a step helps, so that the answer is as good as rounding allows.
            bool isSteady = worst < 0 || Miss(worst) <= Tolerance, hasMoved = false;
            for (; !hasMoved && damping < MostDamping && iteration < MostIterations && worst >= 0; damping *= hasMoved ? 0.1 : 10)
            {
                double[] trial =
                    [.. point.Zip(Step(rows, weighed, damping = Math.Max(damping, LeastDamping)), (x, step) => x - step)];
                _frozen.Set(_unknowns, trial);
                double[] there = _residuals();
                hasMoved = Cost(there) < (isSteady ? 0.25 : 1) * Cost(residuals);
                (point, residuals) = hasMoved ? (trial, there) : (point, residuals);
                damping = isSteady && !hasMoved ? MostDamping : damping;
            }

            if (!hasMoved)
            {
                return isSteady
                    ? point
                    : throw NoSteadyState(worst, residuals[worst], Array.TrueForAll(rows[worst], slope => slope == 0));
            }
        }
    }

    private static (double[][] Rows, double[] Weights) Weighed(double[,] jacobian)
    {
        double[][] rows = [.. Enumerable.Range(0, jacobian.GetLength(0)).Select(i =>
            Enumerable.Range(0, jacobian.GetLength(1)).Select(j => double.IsFinite(jacobian[i, j]) ? jacobian[i, j] : 1)
                .ToArray())];
        double[] weights =
            Array.ConvertAll(rows, row => MatrixProduct.Dot(row, row) is var square and > 0 ? 1 / Math.Sqrt(square) : 1);
        return ([.. rows.Select((row, i) => Array.ConvertAll(row, slope => slope * weights[i]))], weights);
    }

    /// <summary>The damped step of least length: J' (J J' + damping I)⁻¹ r.</summary>
    private double[] Step(double[][] rows, double[] residuals, double damping)
    {
        int count = rows.Length;
        var normal = new double[count * count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                normal[i * count + j] = normal[j * count + i] = MatrixProduct.Dot(rows[i], rows[j]) + (i == j ? damping : 0);
            }
        }

        double[] multipliers = [.. residuals], step = new double[_unknowns.Length];
        var exchanges = new int[count];
        Elimination<double>.Factor(normal, exchanges);
        Elimination<double>.Solve(normal, exchanges, multipliers);
        for (int i = 0; i < count; i++)
        {
            MatrixProduct.AddScaled(step, multipliers[i], rows[i]);
        }

        return step;
    }

    private FlatBlock BlockOf(int equation) => equation < _frozen.States.Length
        ? _frozen.States[equation].Block
        : Probe.BlocksOf(_frozen.Outputs)[equation - _frozen.States.Length];

    private DiagnosticException NoSteadyState(int equation, double residual, bool isStuck)
    {
        string unit = equation < _frozen.Run.State.Length ? "second" : "tick", amount = Faults.Show(residual);
        string what = equation < _frozen.States.Length
            ? $"the state '{_frozen.States[equation].Name}' still changes by {amount} a {unit}"
            : $"'{FrozenDiagram.NamesOf(_frozen.Outputs)[equation - _frozen.States.Length]}' is still {amount} from its target";
        string why = isStuck ? ", and no state or free input acts on that there (a saturation, or a constant drive?)" : "";
        return new DiagnosticException([BlockOf(equation).Problem(
            $"no steady state was found: at the nearest point {what}{why}; try other initial values, or leave an input free")]);
    }
}
