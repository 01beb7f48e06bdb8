using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Robotics;

/// <summary>A block that works on a serial arm.</summary>
public abstract class ArmBlock : Block
{
    private protected const string GravityHelp = "The acceleration of free fall in the world's frame, in place of the robot's.";

    // Past this condition number, an inverse has fewer than four correct digits.
    private const double SingularCondition = 1e12;

    private protected ArmBlock()
    {
    }

    [Parameter("robot", "The arm, such as Puma560() or a DHRobot.")]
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
            () => !(Norm(matrix) >= 0) | Norm(matrix) * Norm(inverse) < SingularCondition,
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
}
