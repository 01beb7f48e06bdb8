using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Spatial;

/// <summary>
/// A small nonlinear least-squares problem, for an <see cref="OpaqueFunction"/> to solve during a run. The unknown may be a
/// pose, or anything else that has more elements than freedoms. Solving allocates nothing, and an instance serves one thread.
/// </summary>
/// <remarks>
/// Levenberg-Marquardt with exact derivatives. The damping is a multiple of the squared error (Yamashita and Fukushima, On
/// the rate of convergence of the Levenberg-Marquardt method, 2001), so it converges fast even where solutions are not isolated.
/// </remarks>
public sealed class LeastSquares
{
    private const int MostSteps = 500;
    private const int StepsPerReview = 10;
    private const double SmallestStep = 1e-13;

    private readonly Problem _problem;
    private readonly NumericFunction _error;
    private readonly NumericFunction _step;
    private readonly double[] _arguments;
    private readonly double[] _trial;

    /// <summary>States the problem. Params in it are taken at their present values.</summary>
    /// <param name="like">A value of the unknown's kind and shape.</param>
    /// <param name="freedoms">How many numbers a step has.</param>
    /// <param name="dataCount">How many numbers are given anew for each solution.</param>
    /// <param name="residuals">What should be zero, from the unknown and the vector of data.</param>
    /// <param name="move">The unknown after a step.</param>
    public LeastSquares(
        Signal like, int freedoms, int dataCount, Func<Signal, Signal, Signal> residuals, Func<Signal, Signal, Signal> move)
    {
        _problem = new Problem(like, freedoms, residuals, move);
        (Signal x, Signal data, Expr caution) = (Symbolic.SymbolsLike(like), Symbols(dataCount), Expr.Symbol());
        Signal arguments = Signal.Concatenate(Flat(x), data, caution);
        Signal r = Flat(residuals(x, data));
        Signal jacobian = _problem.Jacobian(x, data);
        Signal normal = Multiply(jacobian.Transpose(), jacobian);
        Expr damping = caution * Multiply(r, r).Scalar + 1e-15 * Norm(normal);
        Signal step = -Solve(normal + damping * Signal.Identity(freedoms), Multiply(r, jacobian));
        _error = new NumericFunction(arguments, Norm(r));
        _step = new NumericFunction(arguments, Signal.Concatenate(Flat(move(x, step)), Norm(step)));
        (_arguments, _trial) = (new double[arguments.Count], new double[like.Count + 1]);
    }

    private LeastSquares(LeastSquares original)
    {
        (_problem, _error, _step) = (original._problem, original._error.Copy(), original._step.Copy());
        (_arguments, _trial) = (new double[original._arguments.Length], new double[original._trial.Length]);
    }

    /// <summary>The same problem with working memory of its own.</summary>
    public LeastSquares Copy() => new(this);

    /// <summary>The norm of the residuals, or infinity where one is NaN.</summary>
    public double Error(ReadOnlySpan<double> x, ReadOnlySpan<double> data)
    {
        double error = 0;
        x.CopyTo(_arguments);
        data.CopyTo(_arguments.AsSpan(x.Length));
        _error.Evaluate(_arguments, new Span<double>(ref error));
        return double.IsNaN(error) ? double.PositiveInfinity : error;
    }

    /// <summary>Moves <paramref name="x"/> downhill until its error is within the tolerance or stops falling.</summary>
    /// <param name="x">The unknown's elements.</param>
    /// <param name="data">The data.</param>
    /// <param name="tolerance">An error that is small enough.</param>
    /// <param name="leastGain">It gives up when ten steps remove no more than this share of the error.</param>
    /// <returns>The error that is left.</returns>
    public double Refine(Span<double> x, ReadOnlySpan<double> data, double tolerance, double leastGain = 0)
    {
        double error = Error(x, data);
        (double caution, double reviewed) = (0.5, error);
        for (int i = 1; i <= MostSteps && error > tolerance && double.IsFinite(error); i++)
        {
            double tried = Step(x, data, caution);
            bool isTiny = !(_trial[^1] > SmallestStep);
            ReadOnlySpan<double> moved = _trial.AsSpan(0, x.Length);

            // A long step along a curved valley climbs its side. It is judged after the steps that bring it back down.
            for (double before = double.PositiveInfinity; tried > 2 * error && tried < before / 2;)
            {
                (before, tried) = (tried, Step(moved, data, caution));
            }

            bool isFlat = Math.Abs(tried - error) <= 1e-14 * error;
            caution *= tried < error ? 0.3 : 10;
            if (tried < error)
            {
                moved.CopyTo(x);
                error = tried;
            }

            bool isReview = i % StepsPerReview == 0;
            if (isFlat || isTiny || (isReview && error >= (1 - leastGain) * reviewed))
            {
                break;
            }

            reviewed = isReview ? error : reviewed;
        }

        return error;
    }

    /// <summary>
    /// The derivative of a solution's elements as the data move in a direction, for <see cref="OpaqueFunction.Derivative"/>.
    /// It takes the shortest step that keeps the fit, and is exact where the residuals are zero.
    /// </summary>
    public Expr[] Derivative(ReadOnlySpan<Expr> solution, ReadOnlySpan<Expr> data, ReadOnlySpan<Expr> direction)
    {
        (Signal x, Signal given, Signal along) =
            (_problem.Like.WithElements(solution), Signal.Vector(data), Signal.Vector(direction));
        Signal change = Flat(SlopeAtZero(1, h => _problem.Residuals(x, given + h * along)));
        Signal step = -Multiply(PseudoInverse(_problem.Jacobian(x, given)), change);
        return SlopeAtZero(1, h => _problem.Move(x, h * step)).Elements.ToArray();
    }

    /// <summary>Puts the next point and the step's length in the trial, and gives the error there.</summary>
    private double Step(ReadOnlySpan<double> from, ReadOnlySpan<double> data, double caution)
    {
        from.CopyTo(_arguments);
        _arguments[^1] = caution;
        _step.Evaluate(_arguments, _trial);
        return Error(_trial.AsSpan(0, from.Length), data);
    }

    private static Signal Flat(Signal value) => Signal.Vector(value.Elements);

    private static Signal Symbols(int count) => Signal.Vector(count, _ => Expr.Symbol());

    private static Signal SlopeAtZero(int count, Func<Signal, Signal> function)
    {
        Signal h = Symbols(count);
        return Symbolic.Substitute(Symbolic.Jacobian(function(h), h), h, Signal.Zeros(h.Shape));
    }

    private sealed record Problem(
        Signal Like, int Freedoms, Func<Signal, Signal, Signal> Residuals, Func<Signal, Signal, Signal> Move)
    {
        public Signal Jacobian(Signal x, Signal data) => SlopeAtZero(Freedoms, step => Residuals(Move(x, step), data));
    }
}
