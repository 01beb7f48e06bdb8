namespace BdHost.Kernel;

/// <summary>
/// Solves r(z, p) = 0 for z by Newton's method, with steps halved until the residuals fall (Dennis and Schnabel, Numerical
/// Methods for Unconstrained Optimization, 6.5). Each residual is judged against the size of its own terms, so units do not
/// matter.
/// </summary>
internal sealed class NewtonSearch
{
    private const int MostIterations = 50;
    private const int MostLimitedIterations = 200;
    private const int MostHalvings = 30;
    private const int MostSweeps = 20;

    // Residuals as shares of their terms: what rounding leaves, and what will do if no step helps, as in code that iterates.
    private const double Exact = 2 * Vectors.Epsilon, Acceptable = 1e-10;

    // Convergence is quadratic, so after a step of this share of the unknown the error is at the level of rounding.
    private const double LastStep = 1e-9;

    // Long steps that go on when the residuals are already tiny are following an asymptote, which rounding would make a root.
    private const double LongStep = 1e-3;
    private const int MostDrifts = 3;

    // An equation whose terms are all zero counts as this much finer than any other, so that elimination keeps it exact.
    private const double Finest = 1e-30;

    // A last try starts this far aside, since the start may be a point with no slope.
    private const double Nudge = 1e-3;

    private readonly int _size;
    private readonly LoopFormulas _formulas;
    private readonly Func<double, double> _oneResidual;
    private readonly double[] _point;
    private readonly double[] _values;
    private readonly double[] _factors;
    private readonly int[] _exchanges;
    private readonly double[] _from;
    private readonly double[] _step;
    private readonly double[] _yardsticks;
    private int _swept;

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
        _yardsticks = new double[size];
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
        if (_formulas.Limited is { } limited && Approach(limited) && Iterate(isDamped: true))
        {
            return true;
        }

        start.CopyTo(Unknowns);
        for (int sweep = 0; sweep < (_size == 1 ? 1 : MostSweeps) && Sweep(); sweep++)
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
    private bool Approach(NumericFunction limited)
    {
        Span<double> ceilings = _point.AsSpan(^_formulas.ExponentialCount);
        Span<double> exponents = _values.AsSpan(^_formulas.ExponentialCount);
        ceilings.Clear();
        for (int iteration = 0; iteration < MostLimitedIterations; iteration++)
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
            if (iteration > 0 && !isLimited && Miss() <= Acceptable)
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
        _point[_swept] = unknown;
        _formulas.Plain.Evaluate(_point, _values);
        return _values[_swept];
    }

    /// <summary>Solves each equation in turn for its own unknown: nonlinear Gauss-Seidel. False if that moves none.</summary>
    private bool Sweep()
    {
        bool hasMoved = false;
        for (_swept = 0; _swept < _size; _swept++)
        {
            double before = _point[_swept];
            double residual = Math.Abs(OneResidual(before));
            double root = SignChange.Nearest(_oneResidual, before);

            // Far enough out, any residual is lost beside its terms, and that is no root.
            bool isLost = double.IsNaN(root) || double.IsNaN(OneResidual(root)) || residual <= Acceptable * Sizes[_swept];
            _point[_swept] = isLost ? before : root;
            hasMoved |= _point[_swept] != before;
        }

        return hasMoved;
    }

    private bool Iterate(bool isDamped)
    {
        _formulas.Plain.Evaluate(_point, _values);
        for (int iteration = 0, drifts = 0; iteration < MostIterations && drifts < MostDrifts; iteration++)
        {
            double miss = Miss();
            if (miss <= Exact || double.IsNaN(miss) || !TryFindStep())
            {
                return miss <= Acceptable;
            }

            Unknowns.CopyTo(_from);
            if (miss <= Acceptable && IsLastStep())
            {
                MatrixProduct.AddScaled(Unknowns, -1, _step);
                return true;
            }

            drifts += miss <= Acceptable && IsLongStep() ? 1 : 0;
            if (!TryDescend(isDamped ? Merit() : double.PositiveInfinity, miss <= Acceptable ? 0 : MostHalvings))
            {
                _from.CopyTo(Unknowns);
                return miss <= Acceptable;
            }
        }

        return false;
    }

    /// <summary>The largest residual, as a share of its terms; NaN if one is not finite.</summary>
    private double Miss()
    {
        double miss = 0;
        for (int i = 0; i < _size; i++)
        {
            double share = Residuals[i] == 0 ? 0 : Math.Abs(Residuals[i]) / Sizes[i];
            miss = Math.Max(miss, double.IsFinite(Sizes[i]) ? share : double.NaN);
        }

        return miss;
    }

    private bool TryFindStep()
    {
        double least = double.MaxValue;
        foreach (double size in Sizes)
        {
            least = size > 0 ? Math.Min(least, size) : least;
        }

        for (int i = 0; i < _size; i++)
        {
            double weight = Sizes[i] > 0 ? least / Sizes[i] : 1 / Finest;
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
            _yardsticks[i] = Sizes[i];
            for (int j = 0; j < _size; j++)
            {
                _yardsticks[i] += Math.Abs(Slopes(i)[j] * _step[j]);
            }
        }

        return double.IsFinite(Vectors.Largest(_yardsticks));
    }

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

    /// <summary>The residuals' sum, each against its terms where the step began and what the step does to those.</summary>
    private double Merit()
    {
        double sum = 0;
        for (int i = 0; i < _size; i++)
        {
            sum += _yardsticks[i] > 0 ? Math.Abs(Residuals[i]) / _yardsticks[i] : 0 * Residuals[i];
        }

        return sum;
    }

    private bool TryDescend(double merit, int mostHalvings)
    {
        for (int halvings = 0; halvings <= mostHalvings; halvings++)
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
