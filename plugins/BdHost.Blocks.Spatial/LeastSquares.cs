using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Spatial;

/// <summary>
/// A small nonlinear least-squares problem, for an <see cref="OpaqueFunction"/> to solve during a run. The unknown may be a
/// pose, or anything else that has more elements than freedoms. Solving allocates nothing, and an instance serves one thread.
/// </summary>
/// <remarks>It gives <see cref="LevenbergMarquardt"/> the exact derivatives of formulas.</remarks>
public sealed class LeastSquares
{
    private const int MaxSteps = 500;
    private const int StepsPerReview = 10;

    private readonly Problem _problem;
    private readonly Evaluator _evaluator;
    private readonly LevenbergMarquardt _search;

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
        Signal x = Symbolic.SymbolsLike(like);
        Signal data = Symbols(dataCount);
        Signal step = Symbols(freedoms);
        Signal arguments = Signal.Concatenate(Flat(x), data);
        Signal r = Flat(residuals(x, data));
        var formulas = new Formulas(
            new NumericFunction(arguments, r), new NumericFunction(arguments, _problem.Jacobian(x, data).Transpose()),
            new NumericFunction(Signal.Concatenate(Flat(x), step), Flat(move(x, step))));
        _evaluator = new Evaluator(formulas, like.Count, dataCount, freedoms, r.Count);
        _search = _evaluator.NewSearch();
    }

    private LeastSquares(LeastSquares original)
    {
        _problem = original._problem;
        _evaluator = original._evaluator.Copy();
        _search = _evaluator.NewSearch();
    }

    /// <summary>The same problem with working memory of its own.</summary>
    public LeastSquares Copy() => new(this);

    /// <summary>The norm of the residuals, or infinity where one is NaN.</summary>
    public double Error(ReadOnlySpan<double> x, ReadOnlySpan<double> data)
    {
        _evaluator.SetData(data);
        _search.Start(x);
        return _search.ResidualNorm;
    }

    /// <summary>Moves <paramref name="x"/> downhill until its error is within the tolerance or stops falling.</summary>
    /// <param name="x">The unknown's elements.</param>
    /// <param name="data">The data.</param>
    /// <param name="tolerance">An error that is small enough.</param>
    /// <param name="leastGain">It gives up when ten steps remove no more than this share of the error.</param>
    /// <returns>The error that is left.</returns>
    public double Refine(Span<double> x, ReadOnlySpan<double> data, double tolerance, double leastGain = 0)
    {
        double reviewed = Error(x, data);
        for (int i = 1; i <= MaxSteps && _search.ResidualNorm > tolerance && _search.Step(); i++)
        {
            if (i % StepsPerReview == 0)
            {
                if (_search.ResidualNorm >= (1 - leastGain) * reviewed)
                {
                    break;
                }

                reviewed = _search.ResidualNorm;
            }
        }

        _search.Point.CopyTo(x);
        return _search.ResidualNorm;
    }

    /// <summary>
    /// The derivative of a solution's elements as the data move in a direction, for <see cref="OpaqueFunction.Derivative"/>.
    /// It takes the shortest step that keeps the fit, and is exact where the residuals are zero.
    /// </summary>
    public Expr[] Derivative(ReadOnlySpan<Expr> solution, ReadOnlySpan<Expr> data, ReadOnlySpan<Expr> direction)
    {
        Signal x = _problem.Like.WithElements(solution);
        Signal given = Signal.Vector(data);
        Signal along = Signal.Vector(direction);
        Signal change = Flat(SlopeAtZero(1, h => _problem.Residuals(x, given + h * along)));
        Signal step = -Multiply(PseudoInverse(_problem.Jacobian(x, given)), change);
        return SlopeAtZero(1, h => _problem.Move(x, h * step)).Elements.ToArray();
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

    private sealed record Formulas(NumericFunction Residuals, NumericFunction Slopes, NumericFunction Move);

    private sealed class Evaluator(Formulas formulas, int size, int dataCount, int freedoms, int residualCount)
        : LeastSquaresProblem(freedoms, residualCount)
    {
        private readonly double[] _pointAndData = new double[size + dataCount];
        private readonly double[] _pointAndStep = new double[size + freedoms];

        public override int PointSize => size;

        public Evaluator Copy() => new(
            new Formulas(formulas.Residuals.Copy(), formulas.Slopes.Copy(), formulas.Move.Copy()),
            size, dataCount, UnknownCount, ResidualCount);

        /// <summary>Steps are measured as they are stated, so that the shortest one is what the caller means by it.</summary>
        public LevenbergMarquardt NewSearch() => new(this) { Scales = Enumerable.Repeat(1.0, UnknownCount).ToArray() };

        public void SetData(ReadOnlySpan<double> data) => data.CopyTo(_pointAndData.AsSpan(size));

        public override void ComputeResiduals(ReadOnlySpan<double> point, Span<double> residuals)
        {
            point.CopyTo(_pointAndData);
            formulas.Residuals.Evaluate(_pointAndData, residuals);
        }

        public override void ComputeJacobian(ReadOnlySpan<double> point, Span<double> jacobian)
        {
            point.CopyTo(_pointAndData);
            formulas.Slopes.Evaluate(_pointAndData, jacobian);
        }

        public override void Move(ReadOnlySpan<double> point, ReadOnlySpan<double> change, Span<double> moved)
        {
            point.CopyTo(_pointAndStep);
            change.CopyTo(_pointAndStep.AsSpan(size));
            formulas.Move.Evaluate(_pointAndStep, moved);
        }
    }
}
