using static BdHost.LinearAlgebra;

namespace BdHost.Blocks.Spatial;

/// <summary>
/// A rotation or a rigid motion, whose elements are its rotation matrix or its homogeneous matrix. <c>a * b</c> composes two
/// poses of one type, <c>a / b</c> is <c>a</c> times the inverse of <c>b</c>, and a pose times an array moves points.
/// </summary>
public abstract class Pose : Signal
{
    private const double MatrixTolerance = 1e-6;

    private protected Pose(int dimension, int size, ReadOnlySpan<Expr> elements) : base(Shape.Matrix(size, size), elements) =>
        Dimension = dimension;

    /// <summary>2 in the plane, and 3 in space.</summary>
    public int Dimension { get; }

    /// <summary>The whole matrix, as a plain array.</summary>
    [Script(help: "The whole matrix.")]
    public Signal A => Reshape(Shape);

    /// <summary>The rotation matrix.</summary>
    [Script(help: "The rotation matrix.")]
    public Signal R => this[..Dimension, ..Dimension];

    /// <summary>The translation, which is zero for a rotation.</summary>
    [Script("t", "The translation.")]
    public Signal Translation => Vector(Dimension, i => Translates ? this[i, Dimension] : 0);

    private bool Translates => Shape.Rows > Dimension;

    /// <summary>The motion that undoes this one.</summary>
    public abstract Pose Inverse();

    /// <summary>Moves a vector, or each column of a matrix.</summary>
    public Signal Transform(Signal points)
    {
        if (!points.IsArray || points.Shape.Rows != Dimension)
        {
            throw new ModelException(
                $"{Describe()} moves a vector of {Dimension} or a matrix of {Dimension} rows, not {points.Describe()}");
        }

        return Multiply(R, points) + (points.Shape.Rank == 2 ? Translation.Reshape(Shape.Matrix(Dimension, 1)) : Translation);
    }

    /// <summary>
    /// The pose a fraction <paramref name="s"/> of the way to another: on a straight line, by the shorter turn.
    /// </summary>
    [Script("interp", "The pose a fraction s of the way to another: on a straight line, by the shorter turn.")]
    public Pose Interpolate(Pose end, Expr s)
    {
        Signal whole = Multiply(R.Transpose(), OfThisType(end).R);
        Signal part = Dimension == 2
            ? Rotations.Planar(s * Rotations.Angle(whole[1, 0], whole[0, 0]))
            : Rotations.Exp(s * Rotations.Log(whole));
        return With(Multiply(R, part), Translation + s * (end.Translation - Translation));
    }

    /// <inheritdoc/>
    public override string Describe() => $"an {GetType().Name} pose";

    /// <inheritdoc/>
    public override string ToString() => $"{GetType().Name}({A})";

    /// <inheritdoc/>
    protected override Signal? Operate(char symbol, Signal left, Signal right) => (symbol, left, right) switch
    {
        ('*', Pose a, Pose b) => a.Compose(b),
        ('/', Pose a, Pose b) => a.Compose(b.Inverse()),
        ('/', { IsArray: true, Count: 1 }, Pose b) when left[0].IsSameAs(1) => b.Inverse(),
        ('*', Pose a, { IsArray: true }) => a.Transform(right),
        _ => null,
    };

    private protected static Signal Homogeneous(Signal rotation, Signal translation)
    {
        int n = translation.Count;
        return Matrix(n + 1, n + 1, (i, j) => i == n ? (j == n ? 1 : 0) : j == n ? translation[i] : rotation[i, j]);
    }

    /// <summary>A user's matrix, which is refused if it is constant and no pose.</summary>
    private protected static Signal Checked(Signal matrix, int dimension, int size)
    {
        if (matrix.Shape != Shape.Matrix(size, size) || (matrix.Resolved is Pose pose && pose.Dimension != dimension))
        {
            throw new ModelException($"this pose is made from a {size}x{size} matrix, not from {matrix.Describe()}");
        }

        Signal rotation = matrix[..dimension, ..dimension];
        if (IsNotZero(Norm(Multiply(rotation.Transpose(), rotation) - Identity(dimension)))
            || IsNotZero(Determinant(rotation) - 1))
        {
            throw new ModelException("the matrix is not a rotation: its columns must be orthonormal and right-handed, to 1e-6");
        }

        return size > dimension && IsNotZero(Norm(matrix[^size..] - Identity(size)[^size..]))
            ? throw new ModelException("the last row of a homogeneous matrix must be zeros and then a one")
            : matrix;

        static bool IsNotZero(Expr error) => error.TryGetConstant(out double value) && !(Math.Abs(value) <= MatrixTolerance);
    }

    private protected Pose Compose(Pose next) => With(Multiply(R, OfThisType(next).R), Transform(next.Translation));

    private protected Pose Invert() => With(R.Transpose(), -Multiply(R.Transpose(), Translation));

    private Pose With(Signal rotation, Signal translation) =>
        (Pose)WithElements((Translates ? Homogeneous(rotation, translation) : rotation).Elements);

    private Pose OfThisType(Pose other) => other.GetType() == GetType()
        ? other
        : throw new ModelException($"{Describe()} and {other.Describe()} cannot be combined: they must be of one type");
}

/// <summary>A pose in the plane.</summary>
public abstract class PlanarPose : Pose
{
    private protected PlanarPose(int size, ReadOnlySpan<Expr> elements) : base(2, size, elements)
    {
    }

    /// <summary>The angle, within ±π.</summary>
    [Script("theta", "The angle, between -pi and pi.")]
    public Expr Theta(AngleUnit unit = AngleUnit.Rad) => unit.FromRadians(Rotations.Angle(this[1, 0], this[0, 0]));
}

/// <summary>A pose in space.</summary>
public abstract class SpatialPose : Pose
{
    private protected SpatialPose(int size, ReadOnlySpan<Expr> elements) : base(3, size, elements)
    {
    }

    /// <summary>Roll, pitch and yaw. Pitch is within ±π/2, and at either end roll is zero.</summary>
    [Script("rpy", "The angles [roll, pitch, yaw].")]
    public Signal ToRpy(AngleUnit unit = AngleUnit.Rad, RpyOrder order = RpyOrder.Zyx) =>
        EulerAngles.ToRpy(R, order).Map(angle => unit.FromRadians(angle));

    /// <summary>The angles about z, y and z again. The second is from 0 to π, and at either end the first is zero.</summary>
    [Script("eul", "The Euler angles about z, y and z.")]
    public Signal ToEuler(AngleUnit unit = AngleUnit.Rad) => EulerAngles.ToZyz(R).Map(angle => unit.FromRadians(angle));

    /// <summary>The axis of the rotation times its angle, which is from 0 to π.</summary>
    [Script("eulervec", "The axis of the rotation times its angle.")]
    public Signal ToRotationVector() => Rotations.Log(R);
}
