namespace BdHost.Kernel;

/// <summary>
/// Solves r(z, p) = 0 for z by Newton's method with the exact Jacobian, from the last solution (at first from zero). Steps
/// are halved until the residual falls (Dennis and Schnabel, Numerical Methods for Unconstrained Optimization, 6.5).
/// </summary>
internal sealed class NewtonLoop : OpaqueFunction
{
    private const int MostIterations = 1000;
    private const int MostHalvings = 40;

    // Convergence is quadratic, so after a step this small the error is at the level of rounding.
    private const double Tolerance = 1e-10;

    // Where the slope is all but infinite, as a square root's is at zero, the step is tiny however far off the solution is.
    // With a residual above this, a tiny step counts only if it follows one that was no smaller.
    private const double SmallResidual = 1e-9;

    // Halving can settle in a dip of the residual that is no root, and the start can be a point with no slope. The second try
    // therefore starts a little aside, and takes full steps.
    private const double Nudge = 1e-3;

    private readonly int _size;
    private readonly string _names;
    private readonly (Signal Symbols, Signal ByUnknowns, Signal ByArguments) _formulas;
    private readonly NumericFunction _linearised;
    private readonly double[] _point;
    private readonly double[] _values;
    private readonly double[] _step;
    private readonly int[] _exchanges;

    public NewtonLoop(Signal unknowns, Signal arguments, Signal residuals, string names)
        : this(unknowns.Count, names,
            (Signal.Concatenate(unknowns, arguments), Symbolic.Jacobian(residuals, unknowns),
                Symbolic.Jacobian(residuals, arguments)),
            formulas => new NumericFunction(formulas.Symbols, Signal.Concatenate(residuals, formulas.ByUnknowns)))
    {
    }

    private NewtonLoop(
        int size, string names, (Signal Symbols, Signal ByUnknowns, Signal ByArguments) formulas,
        Func<(Signal Symbols, Signal ByUnknowns, Signal ByArguments), NumericFunction> compile)
    {
        (_size, _names, _formulas, _linearised) = (size, names, formulas, compile(formulas));
        _point = new double[formulas.Symbols.Count];
        _values = new double[size + size * size];
        _step = new double[size];
        _exchanges = new int[size];
    }

    public override int MemorySize => _size;

    public override string FailureReason => $"Newton's method finds no solution of the algebraic loop {_names}";

    public override OpaqueFunction ForRun() => new NewtonLoop(_size, _names, _formulas, _ => _linearised.Copy());

    public override void Evaluate(OpaqueCall arguments)
    {
        arguments.Inputs.CopyTo(_point.AsSpan(_size));
        if (Iterate(arguments.Memory, 0, isDamped: true) || Iterate(arguments.Memory, Nudge, isDamped: false))
        {
            _point.AsSpan(0, _size).CopyTo(arguments.Memory);
            arguments.Memory.CopyTo(arguments.Outputs);
        }
        else
        {
            arguments.Outputs.Fill(double.NaN);
        }
    }

    /// <summary>By the implicit function theorem.</summary>
    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction)
    {
        Signal point = Signal.Vector([.. outputs, .. inputs]);
        Signal change = LinearAlgebra.Multiply(
            Symbolic.Substitute(_formulas.ByArguments, _formulas.Symbols, point), Signal.Vector(direction));
        return [.. LinearAlgebra.Solve(Symbolic.Substitute(_formulas.ByUnknowns, _formulas.Symbols, point), -change).Elements];
    }

    private bool Iterate(ReadOnlySpan<double> start, double offset, bool isDamped)
    {
        for (int i = 0; i < _size; i++)
        {
            _point[i] = start[i] + offset;
        }

        (double residual, double lastTinyStep) = (Linearise(), -1);
        for (int iteration = 0; iteration < MostIterations && residual != 0; iteration++)
        {
            _values.AsSpan(0, _size).CopyTo(_step);
            if (!Elimination<double>.Factor(_values.AsSpan(_size), _exchanges))
            {
                return false;
            }

            Elimination<double>.Solve(_values.AsSpan(_size), _exchanges, _step);
            (bool isSmall, double length) = (true, 0);
            for (int i = 0; i < _size; i++)
            {
                _point[i] -= _step[i];
                length += Math.Abs(_step[i]);
                isSmall &= Math.Abs(_step[i]) <= Tolerance * Math.Abs(_point[i]) + Tolerance * 1e-5;
            }

            if (isSmall && (residual <= SmallResidual || length <= lastTinyStep || length == 0))
            {
                return residual <= SmallResidual || length > 0;
            }

            lastTinyStep = isSmall ? length : -1;
            double next = Linearise();
            for (int halving = 0; !isSmall && !(next < (isDamped ? residual : double.PositiveInfinity)); halving++)
            {
                if (halving == MostHalvings)
                {
                    return false;
                }

                for (int i = 0; i < _size; i++)
                {
                    _point[i] += _step[i] /= 2;
                }

                next = Linearise();
            }

            residual = next;
        }

        return residual == 0;
    }

    private double Linearise()
    {
        _linearised.Evaluate(_point, _values);
        double size = 0;
        foreach (double value in _values.AsSpan(0, _size))
        {
            size += Math.Abs(value);
        }

        return size;
    }
}
