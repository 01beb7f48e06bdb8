namespace BdHost;

/// <summary>The operations of the expression graph. Truth values are the numbers 0 and 1.</summary>
internal enum Op : byte
{
    Constant,
    Variable,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Min,
    Max,
    Floor,
    Round,
    Less,
    LessOrEqual,
    Equal,
    Select,

    /// <summary>a * b + c, rounded once. Only the compiler makes it, after all differentiation.</summary>
    MultiplyAdd,

    /// <summary>2 to a whole power that gives a normal number. Only the compiler makes it, in loops.</summary>
    PowerOfTwo,
    Mod,
    Pow,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,

    /// <summary>An element of the table in <see cref="Node.Payload"/>.</summary>
    Lookup,

    /// <summary>Runs the <see cref="OpaqueFunction"/> in <see cref="Node.Payload"/>; has no value of its own.</summary>
    Call,

    /// <summary>Output number <see cref="Node.Index"/> of a call.</summary>
    CallOutput,

    /// <summary>A comparison or floor that the compiler freezes between events.</summary>
    Located,

    /// <summary>A derivative by time, which the compiler expands once the states' derivatives are known.</summary>
    TimeDerivative,
}
