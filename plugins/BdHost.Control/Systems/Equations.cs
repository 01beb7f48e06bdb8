using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>The four matrices of a system as a block uses them, where an element may be a formula in params.</summary>
internal sealed record Equations(Signal A, Signal B, Signal C, Signal D)
{
    public int States => A.Shape.Rows;

    public bool HasParams => Array.Exists([A, B, C, D], matrix => matrix.Elements.ToArray().Any(x => !x.TryGetConstant(out _)));

    public static Equations Of(StateSpace system) =>
        new(system.A.ToArray(), system.B.ToArray(), system.C.ToArray(), system.D.ToArray());

    /// <summary>The matrices as users write them: a number is 1x1, a vector is a row or a column, and 0 is any D.</summary>
    public static Equations Of(Signal a, Signal b, Signal c, Signal d)
    {
        if (a is { IsArray: true, Count: 0 })
        {
            d = Matrices.RowWise(d, "D");
            return Of(StateSpace.OfGain(Dense.Zeros(d.Shape.Rows, d.Shape.Columns))) with { D = d };
        }

        (a, b) = Matrices.Pair(a, b);
        c = c.Shape.Rank < 2 && a.Count == 1 ? Matrices.RowWise(c, "C").Transpose() : Matrices.RowWise(c, "C");
        if (c.Shape.Columns != a.Shape.Rows)
        {
            throw new ModelException($"C needs a column for each state, but A is {a.Describe()} and C is {c.Describe()}");
        }

        var shape = Shape.Matrix(c.Shape.Rows, b.Shape.Columns);
        bool isZero = d.Shape.Rank == 0 && d.Scalar.TryGetConstant(out double value) && value == 0;
        bool isLine = d.Shape.Rank < 2 && d.Count == shape.Count && (shape.Rows == 1 || shape.Columns == 1);
        if (!isZero && !isLine && d.Shape != shape)
        {
            throw new ModelException(
                $"D must be {shape}, with a row for each output and a column for each input, but is {d.Describe()}");
        }

        return new(a, b, c, isZero ? Signal.Zeros(shape) : d.Reshape(shape));
    }

    /// <summary>From what <c>linearize</c> gives.</summary>
    public static Equations Of(IReadOnlyDictionary<string, object?> linear, out double? period)
    {
        Signal Part(string name) => Signal.From(linear.GetValueOrDefault(name)
            ?? throw new ModelException($"expected the dict that linearize() gives, but this one has no '{name}'"));
        period = linear.GetValueOrDefault("dt") is { } dt ? Arguments.Period(Signal.From(dt).Scalar.ToDouble()) : null;
        return Of(Part("A"), Part("B"), Part("C"), Part("D"));
    }

    public StateSpace Evaluate()
    {
        static Matrix Numbers(Signal matrix, string name) =>
            matrix.Count == 0 ? Dense.Zeros(matrix.Shape.Rows, matrix.Shape.Columns) : ControlDesign.Numbers(matrix, name);
        return new(Numbers(A, nameof(A)), Numbers(B, nameof(B)), Numbers(C, nameof(C)), Numbers(D, nameof(D)));
    }
}
