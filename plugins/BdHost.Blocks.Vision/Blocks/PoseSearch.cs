using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Vision;

/// <summary>From the image of a target to the elements of its pose. Its memory is the last answer.</summary>
/// <remarks>
/// The poses that put three points on their rays, with two of the triangle's sides the right length, form four curves. Every
/// solution of the three-point problem is on one of them. They are sampled, each dip in the error of all the points is
/// refined, and the best is kept: so flat targets, with their two minima, need no special case. The last answer only saves
/// time: it is kept if it refines to an exact fit.
/// </remarks>
internal sealed class PoseSearch : OpaqueFunction
{
    // An error below this share of the camera's matrix is rounding. Refinement aims lower still, by the margin.
    private const double RoundingShare = 1e-14;
    private const double GoalMargin = 10;

    // Refinement stops once a step gains less than this: soon from the last pose, since a search follows, and later in a search.
    private const double WarmStartGain = 0.5;
    private const double CandidateGain = 1e-3;

    private const int Samples = 32;
    private const int PoseSize = 16;

    private readonly double _exact;
    private LeastSquares _fit;
    private NumericFunction _guess;
    private double[] _arguments;

    public PoseSearch(CentralCamera camera, Target target)
    {
        _fit = new LeastSquares(
            new SE3(), 6, 2 * target.Count,
            (pose, image) => Signal.Concatenate(camera.Project(pose * target.Points, new SE3())) - image,
            (pose, step) => ((SE3)pose * SE3.Delta(step)).Normalize());
        Signal symbols = Signal.Vector(2 * target.Count + 3, _ => Expr.Symbol());
        Signal[] rays = [.. target.Triangle.Select(i => camera.Ray(symbols[i], symbols[target.Count + i]))];
        _guess = new NumericFunction(symbols, Guess(target, [.. rays.Select(ray => ray / Norm(ray))], symbols[^3..]));
        _arguments = new double[symbols.Count];
        _exact = RoundingShare * Math.Sqrt(target.Count) * Norm(camera.K[..2, ..]).ToDouble();
    }

    public override int MemorySize => PoseSize;

    public override string FailureReason => "no pose in front of the camera fits these image points";

    public override OpaqueFunction ForRun()
    {
        var copy = (PoseSearch)MemberwiseClone();
        copy._fit = _fit.Copy();
        copy._guess = _guess.Copy();
        copy._arguments = new double[_arguments.Length];
        return copy;
    }

    public override void Evaluate(OpaqueCall arguments)
    {
        Span<double> best = arguments.Outputs;
        arguments.Memory.CopyTo(best);
        bool lastPoseLeadsToFit = _fit.Refine(best, arguments.Inputs, _exact / GoalMargin, WarmStartGain) <= _exact;
        if (!lastPoseLeadsToFit && !Search(arguments.Inputs, best))
        {
            best.Fill(double.NaN);
            return;
        }

        best.CopyTo(arguments.Memory);
    }

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) =>
        _fit.Derivative(outputs, inputs, direction);

    /// <summary>
    /// A pose on the curves, from the first point's share of its greatest possible range, and a sign for each other.
    /// </summary>
    private static SE3 Guess(Target target, Signal[] rays, Signal choice)
    {
        Signal[] corners = [.. target.Triangle.Select(i => target[i])];
        Expr Side(int i) => Norm(corners[i] - corners[0]);
        Expr Sine(int i) => Norm(Cross(rays[0], rays[i]));
        Expr Cosine(int i) => Multiply(rays[0], rays[i]).Scalar;
        Expr Farthest(int i) => Side(i) / Expr.Select(Cosine(i) > 0, Sine(i), 1);
        Expr range = choice[0] * Expr.Min(Farthest(1), Farthest(2));
        Signal Seen(int i) => rays[i]
            * (range * Cosine(i) + choice[i] * Expr.Sqrt(Expr.Max(0, Side(i) * Side(i) - Expr.Pow(range * Sine(i), 2))));
        return FrameOf(range * rays[0], Seen(1), Seen(2)) * FrameOf(corners[0], corners[1], corners[2]).Inverse();
    }

    private static SE3 FrameOf(Signal a, Signal b, Signal c) => SE3.Trans((a + b + c) / 3) * SE3.FromAxes(c - a, b - a);

    private bool Search(ReadOnlySpan<double> image, Span<double> best)
    {
        Span<double> pose = stackalloc double[PoseSize];
        Span<double> errors = stackalloc double[Samples + 2];
        errors.Fill(double.PositiveInfinity);
        image.CopyTo(_arguments);
        double least = double.PositiveInfinity;
        for (int curve = 0; curve < 4 && least > _exact; curve++)
        {
            for (int i = 1; i <= Samples; i++)
            {
                errors[i] = _fit.Error(Sample(curve, i, pose), image);
            }

            for (int i = 1; i <= Samples && least > _exact; i++)
            {
                if (errors[i] < errors[i - 1] && errors[i] <= errors[i + 1]
                    && _fit.Refine(Sample(curve, i, pose), image, _exact / GoalMargin, CandidateGain) is var error
                    && error < least)
                {
                    least = error;
                    pose.CopyTo(best);
                }
            }
        }

        return double.IsFinite(least) && double.IsFinite(_fit.Refine(best, image, _exact / GoalMargin));
    }

    // Spacing the range as a sine spaces the triangle's tilt evenly.
    private Span<double> Sample(int curve, int sample, Span<double> pose)
    {
        _arguments[^3] = Math.Sin(Math.PI / 2 * sample / Samples);
        _arguments[^2] = curve % 2 * 2 - 1;
        _arguments[^1] = curve / 2 * 2 - 1;
        _guess.Evaluate(_arguments, pose);
        return pose;
    }
}
