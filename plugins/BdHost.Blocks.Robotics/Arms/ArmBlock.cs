using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>A block that works on an arm.</summary>
public abstract class ArmBlock : Block
{
    private protected const string GravityHelp = "The acceleration of free fall in the world's frame, in place of the robot's.";

    // Past this condition number, an inverse has fewer than four correct digits.
    private const double SingularCondition = 1e12;

    private protected ArmBlock()
    {
    }

    [Parameter("robot", "The arm, such as Puma560(), a DHRobot or a URDF.")]
    public required DHRobot Robot { get; init; }

    /// <summary>The inverse of a Jacobian, or its pseudo-inverse if that is asked for or the arm has not six joints.</summary>
    private protected Func<Signal> Inverted(BlockBuilder block, Func<Signal> jacobian, bool pseudo)
    {
        Signal matrix = Signal.Deferred(jacobian);
        if (pseudo || Robot.JointCount != 6)
        {
            return () => PseudoInverse(matrix);
        }

        Signal inverse = Signal.Deferred(() => Inverse(matrix));
        block.Require(
            () => !(Norm(matrix) >= 0) | Condition(matrix, inverse) < SingularCondition,
            "the Jacobian is singular at these joint coordinates, so it has no inverse");
        return () => inverse.Resolved;
    }

    /// <summary>The inverse of the analytical Jacobian, as by <see cref="Inverted"/>.</summary>
    private protected Func<Signal> TaskInverse(BlockBuilder block, Input q, string representation, bool pseudo)
    {
        var space = new TaskSpace(Robot, representation);
        space.RequireUnlocked(block, () => q.Value);
        return Inverted(block, () => space.Jacobian(q.Value), pseudo);
    }

    /// <summary>
    /// The condition number with lengths counted in units of the arm's size, so that it is the same in any units.
    /// </summary>
    private Expr Condition(Signal jacobian, Signal inverse)
    {
        bool Slides(int joint) => Robot.Tree.Coordinates[joint].IsPrismatic;
        Expr size = Robot.Size + Norm(Signal.Matrix(3, 6, (i, j) => Slides(j) ? 0 : jacobian[i, j]));
        Expr length = Expr.Select(size > 0, size, 1);
        Signal units = Signal.Matrix(6, 6, (i, j) => (i < 3 ? length : 1) / (Slides(j) ? length : 1));
        return Norm(Signal.Zip(jacobian, units, (entry, unit) => entry / unit))
            * Norm(Signal.Zip(inverse.Transpose(), units, (entry, unit) => entry * unit));
    }
}
