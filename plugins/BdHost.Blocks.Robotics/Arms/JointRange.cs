using System.Globalization;

namespace BdHost.Blocks.Robotics;

/// <summary>What inverse kinematics may do with one coordinate.</summary>
internal sealed class JointRange
{
    private readonly bool _isPrismatic;
    private readonly bool _movesEnd;
    private readonly bool _repeatsEachTurn;

    /// <param name="tree">The robot.</param>
    /// <param name="index">Which coordinate.</param>
    /// <param name="given">Where the user has it start. A start outside the limits removes them.</param>
    public JointRange(JointTree tree, int index, double? given)
    {
        Coordinate coordinate = tree.Coordinates[index];
        Name = coordinate.Name;
        _isPrismatic = coordinate.IsPrismatic;
        double[] limits = coordinate.Limits?.ToArray() ?? [Low, High];
        if (!(limits[0] <= limits[1]))
        {
            throw new ModelException($"the qlim of joint {Name} must be [low, high], in that order");
        }

        if (!(given < limits[0] || given > limits[1]))
        {
            Low = limits[0];
            High = limits[1];
        }

        Start = given ?? Math.Clamp(0, Low, High);
        Joint[] moved =
            [.. tree.PathToBase(tree.RequiredEnd.Joint).Select(i => tree.Joints[i]).Where(joint => joint.Coordinate == index)];
        _movesEnd = moved.Length > 0;
        _repeatsEachTurn = moved.All(joint => !joint.IsPrismatic && double.IsInteger(joint.Multiplier.ToDouble()));
    }

    public string Name { get; }

    public double Low { get; } = double.NegativeInfinity;

    public double High { get; } = double.PositiveInfinity;

    public double Start { get; }

    public bool IsLimited => double.IsFinite(Low) || double.IsFinite(High);

    /// <summary>How much of it counts as one radian does, on an arm of the given size.</summary>
    public Expr Unit(Expr length) => _isPrismatic ? length : 1;

    /// <summary>How far past a limit a position is; negative below the lower.</summary>
    public Expr Excess(Expr position) => position - Expr.Clip(position, Low, High);

    /// <summary>A point to start again from. A joint that does not move the end, such as a finger's, is left alone.</summary>
    /// <param name="share">Where in the range, from 0 to 1.</param>
    /// <param name="length">The size of the arm.</param>
    public double Restart(double share, double length)
    {
        // Files give endless joints such limits as 1e16, among which a start would have no digits left.
        double span = _isPrismatic ? length : Math.Tau;
        return _movesEnd ? double.Lerp(Math.Max(Low, Start - span), Math.Min(High, Start + span), share) : Start;
    }

    /// <summary>The same angle, by whole turns brought within the limits or as near to them as it goes.</summary>
    public double Unwind(double position)
    {
        if (!_repeatsEachTurn || (position >= Low && position <= High))
        {
            return position;
        }

        double limit = position > High ? High : Low;
        double beyond = limit + (position - limit) % Math.Tau;
        double back = beyond - Math.CopySign(Math.Tau, position - limit);
        return Math.Abs(Excess(back).ToDouble()) < Math.Abs(Excess(beyond).ToDouble()) ? back : beyond;
    }
}

/// <summary>Gives zero for a position within a joint's limits, and otherwise NaN with a reason that names the joint.</summary>
internal sealed class LimitCheck(JointRange range) : OpaqueFunction
{
    public override string FailureReason => string.Create(
        CultureInfo.InvariantCulture,
        $"no solution was found within the limits: the nearest has joint {range.Name} outside {range.Low:G6} to {range.High:G6}");

    public override void Evaluate(OpaqueCall arguments) =>
        arguments.Outputs[0] = arguments.Inputs[0] >= range.Low && arguments.Inputs[0] <= range.High ? 0 : double.NaN;

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) => [0];
}
