namespace BdHost.Exporting;

/// <summary>The kinds of <see cref="Term"/>. The operands are called a, b and c.</summary>
/// <remarks>
/// The compiler has operations of its own, which change with its optimisations. These are what exporters can rely on.
/// </remarks>
public enum TermKind
{
    /// <summary>A number: <see cref="Term.Value"/>.</summary>
    Constant,

    /// <summary>The time.</summary>
    Time,

    /// <summary>One number of a param.</summary>
    Parameter,

    /// <summary>One number of an input.</summary>
    Input,

    /// <summary>A continuous state.</summary>
    State,

    /// <summary>A variable that changes only at instants: a sampled or held state, a latch, a count or a switch.</summary>
    Held,

    /// <summary>What comes out of one of <see cref="ModelEquations.Delays"/>.</summary>
    Delayed,

    /// <summary>Code that the graph cannot see into. <see cref="Term.Name"/> says what it is.</summary>
    Opaque,

    /// <summary>a + b.</summary>
    Add,

    /// <summary>a - b.</summary>
    Subtract,

    /// <summary>a * b.</summary>
    Multiply,

    /// <summary>a / b.</summary>
    Divide,

    /// <summary>-a.</summary>
    Negate,

    /// <summary>The remainder of a / b, with the sign of b.</summary>
    Mod,

    /// <summary>The smaller of a and b; NaN if either is.</summary>
    Min,

    /// <summary>The larger of a and b; NaN if either is.</summary>
    Max,

    /// <summary>The absolute value.</summary>
    Abs,

    /// <summary>The largest whole number that is not greater.</summary>
    Floor,

    /// <summary>The nearest whole number; a half goes to the even one.</summary>
    Round,

    /// <summary>1 if a &lt; b, else 0.</summary>
    Less,

    /// <summary>1 if a &lt;= b, else 0.</summary>
    LessOrEqual,

    /// <summary>1 if a equals b, else 0.</summary>
    Equal,

    /// <summary>b if a is not zero, else c.</summary>
    Select,

    /// <summary>The element of <see cref="Term.Table"/> at a, rounded down, or the nearer end; NaN for NaN.</summary>
    Lookup,

    /// <summary>The square root.</summary>
    Sqrt,

    /// <summary>a to the power b.</summary>
    Pow,

    /// <summary>The exponential.</summary>
    Exp,

    /// <summary>The natural logarithm.</summary>
    Log,

    /// <summary>The sine.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The tangent.</summary>
    Tan,

    /// <summary>The inverse sine.</summary>
    Asin,

    /// <summary>The inverse cosine.</summary>
    Acos,

    /// <summary>The inverse tangent.</summary>
    Atan,

    /// <summary>The angle of the point (b, a).</summary>
    Atan2,

    /// <summary>The hyperbolic sine.</summary>
    Sinh,

    /// <summary>The hyperbolic cosine.</summary>
    Cosh,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>The inverse hyperbolic sine.</summary>
    Asinh,

    /// <summary>The inverse hyperbolic cosine.</summary>
    Acosh,

    /// <summary>The inverse hyperbolic tangent.</summary>
    Atanh,

    /// <summary>The matrix A B. The operands are A and then B, row by row.</summary>
    MatrixProduct,

    /// <summary>The matrix X for which A X = B, or NaNs. The operands are A and then B, row by row.</summary>
    Solve,

    /// <summary>A vector of one: the determinant of the operands, row by row.</summary>
    Determinant,

    /// <summary>The Moore-Penrose inverse of the operands, row by row, which have no more columns than rows.</summary>
    PseudoInverse,

    /// <summary>The singular values, largest first, of the operands, row by row, which have no more columns than rows.</summary>
    SingularValues,

    /// <summary>Element <see cref="Term.Value"/>, row by row, of a: opaque code or an operation on matrices.</summary>
    Element,
}
