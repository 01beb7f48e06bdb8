namespace BdHost.Kernel;

/// <summary>
/// Solves r(z, p) = 0 for z by Newton's method, with steps halved until the residuals fall (Dennis and Schnabel, Numerical
/// Methods for Unconstrained Optimization, 6.5). Each residual is judged against the size of its own terms, so units do not
/// matter.
/// </summary>
internal sealed class NewtonSearch
{
    private const int MaxIterations = 50;
    private const int MaxLimitedIterations = 200;
    private const int MaxHalvings = 30;
    private const int MaxSweeps = 20;

    // A relative residual this small is all rounding.
    private const double Exact = 2 * Vectors.Epsilon;

    // This one is accepted if no step improves it, as when a block in the loop has an inexact iteration of its own.
    private const double Acceptable = 1e-10;

    // Convergence is quadratic, so after a step of this share of the unknown the error is at the level of rounding.
    private const double LastStep = 1e-9;

    // Long steps that go on when the residuals are already tiny are following an asymptote, which rounding would make a root.
    private const double LongStep = 1e-3;
    private const int MaxDrifts = 3;

    // An equation whose terms are all zero counts as this much finer than any other, so that elimination keeps it exact.
    private const double ZeroRowScale = 1e-30;

    // A last try starts this far aside, since the start may be a point with no slope.
    private const double Nudge = 1e-3;

    private readonly int _size;
    private readonly LoopFormulas _formulas;
    private readonly Func<double, double> _oneResidual;

    /// <summary>The inputs of the formulas: the unknowns, the arguments, and the ceiling of each exponential.</summary>
    private readonly double[] _point;

    /// <summary>Their outputs: the residuals, the sizes of their terms, the Jacobian row by row, and each exponent.</summary>
    private readonly double[] _values;
    private readonly double[] _factors;
    private readonly int[] _exchanges;
    private readonly double[] _from;
    private readonly double[] _step;
    private readonly double[] _residualScales;
    private int _sweptIndex;

    public NewtonSearch(LoopFormulas formulas)
    {
        int size = _size = formulas.Size;
        _formulas = formulas;
        _oneResidual = OneResidual;
        _point = new double[size + formulas.ArgumentCount + formulas.ExponentialCount];
        _values = new double[2 * size + size * size + formulas.ExponentialCount];
        _factors = new double[size * size];
        _exchanges = new int[size];
        _from = new double[size];
        _step = new double[size];
        _residualScales = new double[size];
    }

    public Span<double> Unknowns => _point.AsSpan(0, _size);

    private Span<double> Residuals => _values.AsSpan(0, _size);

    private Span<double> Sizes => _values.AsSpan(_size, _size);

    /// <summary>Leaves a solution in <see cref="Unknowns"/>, or gives false.</summary>
    public bool Solve(ReadOnlySpan<double> start, ReadOnlySpan<double> arguments)
    {
        arguments.CopyTo(_point.AsSpan(_size));
        start.CopyTo(Unknowns);
        if (Iterate(isDamped: true))
        {
            return true;
        }

        if (arguments.Contains(double.NaN))
        {
            return false;
        }

        // After a jump in an argument the slopes may be useless: a diode's exponential overflows, for one.
        start.CopyTo(Unknowns);
        if (_formulas.Limited is { } limited && IterateWithLimiting(limited) && Iterate(isDamped: true))
        {
            return true;
        }

        start.CopyTo(Unknowns);
        for (int sweep = 0; sweep < (_size == 1 ? 1 : MaxSweeps) && Sweep(); sweep++)
        {
            if (Iterate(isDamped: true))
            {
                return true;
            }
        }

        // Halving can settle in a dip of the residuals that is no root, which full steps may leave.
        for (int i = 0; i < _size; i++)
        {
            _point[i] = start[i] + Nudge * (start[i] == 0 ? 1 : Math.Abs(start[i]));
        }

        return Iterate(isDamped: false);
    }

    private Span<double> Slopes(int row) => _values.AsSpan((2 + row) * _size, _size);

    /// <summary>
    /// Takes full steps, and lets each exponential rise only to the value that its tangent foretold. This is the junction
    /// limiting of circuit simulators (Nagel, SPICE2, 1975). True if it ends near a solution.
    /// </summary>
    private bool IterateWithLimiting(NumericFunction limited)
    {
        Span<double> ceilings = _point.AsSpan(^_formulas.ExponentialCount);
        Span<double> exponents = _values.AsSpan(^_formulas.ExponentialCount);
        ceilings.Clear();
        for (int iteration = 0; iteration < MaxLimitedIterations; iteration++)
        {
            limited.Evaluate(_point, _values);
            bool isLimited = false;
            for (int k = 0; k < ceilings.Length && iteration > 0; k++)
            {
                double excess = exponents[k] - ceilings[k];
                isLimited |= excess > LongStep;
                ceilings[k] = excess > 0 ? ceilings[k] + Math.Log(1 + excess) : Math.Max(exponents[k], 0);
            }

            limited.Evaluate(_point, _values);
            if (iteration > 0 && !isLimited && RelativeResidual() <= Acceptable)
            {
                return true;
            }

            if (!TryFindStep())
            {
                return false;
            }

            MatrixProduct.AddScaled(Unknowns, -1, _step);
        }

        return false;
    }

    private double OneResidual(double unknown)
    {
        _point[_sweptIndex] = unknown;
        _formulas.Plain.Evaluate(_point, _values);
        return _values[_sweptIndex];
    }

    /// <summary>Solves each equation in turn for its own unknown: nonlinear Gauss-Seidel. False if that moves none.</summary>
    private bool Sweep()
    {
        bool hasMoved = false;
        for (_sweptIndex = 0; _sweptIndex < _size; _sweptIndex++)
        {
            double before = _point[_sweptIndex];
            double residual = Math.Abs(OneResidual(before));
            double root = SignChange.Nearest(_oneResidual, before);

            // Far enough out, any residual is lost beside its terms, and that is no root.
            bool isLost = double.IsNaN(root) || double.IsNaN(OneResidual(root)) || residual <= Acceptable * Sizes[_sweptIndex];
            _point[_sweptIndex] = isLost ? before : root;
            hasMoved |= _point[_sweptIndex] != before;
        }

        return hasMoved;
    }

    private bool Iterate(bool isDamped)
    {
        _formulas.Plain.Evaluate(_point, _values);
        for (int iteration = 0, drifts = 0; iteration < MaxIterations && drifts < MaxDrifts; iteration++)
        {
            double residual = RelativeResidual();
            if (residual <= Exact || double.IsNaN(residual) || !TryFindStep())
            {
                return residual <= Acceptable;
            }

            Unknowns.CopyTo(_from);
            if (residual <= Acceptable && IsLastStep())
            {
                MatrixProduct.AddScaled(Unknowns, -1, _step);
                return true;
            }

            drifts += residual <= Acceptable && IsLongStep() ? 1 : 0;
            if (!TryDescend(isDamped ? Merit() : double.PositiveInfinity, residual <= Acceptable ? 0 : MaxHalvings))
            {
                _from.CopyTo(Unknowns);
                return residual <= Acceptable;
            }
        }

        return false;
    }

    /// <summary>The largest residual, as a share of its terms; NaN if one is not finite.</summary>
    private double RelativeResidual()
    {
        double residual = 0;
        for (int i = 0; i < _size; i++)
        {
            double share = Residuals[i] == 0 ? 0 : Math.Abs(Residuals[i]) / Sizes[i];
            residual = Math.Max(residual, double.IsFinite(Sizes[i]) ? share : double.NaN);
        }

        return residual;
    }

    /// <summary>Solves for Newton's step, with each row scaled by the size of its terms. False if there is none.</summary>
    private bool TryFindStep()
    {
        double least = double.MaxValue;
        foreach (double size in Sizes)
        {
            least = size > 0 ? Math.Min(least, size) : least;
        }

        for (int i = 0; i < _size; i++)
        {
            double weight = Sizes[i] > 0 ? least / Sizes[i] : 1 / ZeroRowScale;
            _step[i] = weight * Residuals[i];
            for (int j = 0; j < _size; j++)
            {
                _factors[i * _size + j] = weight * Slopes(i)[j];
            }
        }

        if (!Elimination<double>.Factor(_factors, _exchanges))
        {
            return false;
        }

        Elimination<double>.Solve(_factors, _exchanges, _step);
        for (int i = 0; i < _size; i++)
        {
            _residualScales[i] = Sizes[i];
            for (int j = 0; j < _size; j++)
            {
                _residualScales[i] += Math.Abs(Slopes(i)[j] * _step[j]);
            }
        }

        return double.IsFinite(Vectors.Largest(_residualScales));
    }

    /// <summary>Whether the step is large beside the terms of the equations.</summary>
    private bool IsLongStep()
    {
        bool isLong = false;
        for (int j = 0; j < _size; j++)
        {
            isLong |= Math.Abs(_step[j]) > LongStep * Sizes[j];
        }

        return isLong;
    }

    private bool IsLastStep()
    {
        bool isLast = true;
        for (int j = 0; j < _size; j++)
        {
            isLast &= Math.Abs(_step[j]) <= LastStep * Math.Abs(_point[j]);
        }

        return isLast;
    }

    /// <summary>
    /// What the line search minimises: the sum of the scaled residuals. Each scale is fixed for the step, at the size of that
    /// equation's terms plus the change that the step makes in them.
    /// </summary>
    private double Merit()
    {
        double sum = 0;
        for (int i = 0; i < _size; i++)
        {
            // Multiplying by zero lets a NaN through.
            sum += _residualScales[i] > 0 ? Math.Abs(Residuals[i]) / _residualScales[i] : 0 * Residuals[i];
        }

        return sum;
    }

    private bool TryDescend(double merit, int maxHalvings)
    {
        for (int halvings = 0; halvings <= maxHalvings; halvings++)
        {
            _from.CopyTo(Unknowns);
            MatrixProduct.AddScaled(Unknowns, -1.0 / (1L << halvings), _step);
            _formulas.Plain.Evaluate(_point, _values);
            if (Merit() < merit)
            {
                return true;
            }
        }

        return false;
    }
}
