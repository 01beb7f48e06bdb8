namespace BdHost.Language;

internal static partial class NumpyModule
{
    private static void AddProducts(Module np)
    {
        static object Dot(NdArray a, NdArray b) =>
            Operators.OnArrays(a.Shape.Rank == 0 || b.Shape.Rank == 0 ? "*" : "@", a, b).Unwrapped;
        np.Add("dot", "a, b", c => Dot(c.Array(0), c.Array(1)));
        np.Add("inner", "a, b", c => Dot(c.Array(0), c.Array(1).Transposed));
        np.Add("outer", "a, b", c => Operators.OnArrays("*", AsColumn(c.Array(0).Ravel()), c.Array(1).Ravel()));
        np.Add("cross", "a, b", c => Cross(c.Array(0), c.Array(1)));
        np.Add("kron", "a, b", c => Kronecker(c.Array(0), c.Array(1)));
        np.Add("convolve polymul", "a, v", c => Convolve(c.Array(0).Ravel(), c.Array(1).Ravel()));
    }

    private static Module CreateLinalg()
    {
        var linalg = new Module("np.linalg");
        linalg.Add("norm", "x, ord=, axis=, keepdims=", Norm);
        linalg.Add("det", "a", c => Value.Of(LinearAlgebra.Determinant(Factored(c.Array(0)))));
        linalg.Add("inv", "a", c => Inverse(c.Array(0)));
        linalg.Add("solve", "a, b", c => Solve(c.Array(0), c.Array(1)).Unwrapped);
        linalg.Add("pinv", "a", c => Boundary.Import(LinearAlgebra.PseudoInverse(Factored(c.Array(0), SvdSweeps))));
        linalg.Add("svdvals", "x", c => Boundary.Import(SingularValues(c.Array(0))));
        linalg.Add("cond", "x", c => Value.Of(Spread(SingularValues(c.Array(0)))));
        linalg.Add("matrix_rank", "A", c => Rank(AsRow(c.Array(0))));
        linalg.Add("matrix_power", "a, n", c => MatrixPower(RequireMatrix(c.Array(0)), c.Int(1)));
        return linalg;
    }

    /// <summary>A matrix that is about to be factorised, with that work accounted for.</summary>
    private static Signal Factored(NdArray matrix, int sweeps = 1)
    {
        Execution.Charge((long)matrix.Count * Math.Min(matrix.Shape.Rows, matrix.Shape.Columns) * sweeps / PerStep.MultiplyAdds);
        return matrix.Count > 0 ? matrix.ToSignal() : throw new ModelException("the matrix is empty");
    }

    private static Signal SingularValues(NdArray matrix) => LinearAlgebra.SingularValues(Factored(matrix, SvdSweeps));

    private static Expr Spread(Signal singularValues) => singularValues[0] / singularValues[singularValues.Count - 1];

    /// <summary>
    /// Constants give a constant solution unless the matrix is singular. A trace leaves that for the run to report.
    /// </summary>
    private static NdArray Solve(NdArray matrix, NdArray right)
    {
        static bool IsConstant(NdArray array) => Array.TrueForAll(array.ToArray(), x => x.TryGetConstant(out _));
        var solution = NdArray.From(LinearAlgebra.Solve(Factored(matrix), right.ToSignal()));
        return Execution.Current.IsTracing || IsConstant(solution) || !IsConstant(matrix) || !IsConstant(right)
            ? solution
            : throw new ModelException("the matrix is singular");
    }

    private static NdArray Inverse(NdArray matrix) => Solve(matrix, Eye(matrix.Shape.Rows, matrix.Shape.Rows, 0, null));

    private static object Rank(NdArray matrix)
    {
        Expr[] values = SingularValues(matrix).Elements.ToArray();
        Expr noise = values[0] * (Math.Max(matrix.Shape.Rows, matrix.Shape.Columns) * (Math.BitIncrement(1.0) - 1));
        return Value.Whole(Sum(Array.ConvertAll(values, value => value > noise)));
    }

    private static NdArray MatrixPower(NdArray matrix, int power)
    {
        if (power <= 0)
        {
            return power == 0 ? Eye(matrix.Shape.Rows, matrix.Shape.Rows, 0, null) : MatrixPower(Inverse(matrix), -power);
        }

        NdArray half = MatrixPower(matrix, power / 2);
        NdArray even = Operators.OnArrays("@", half, half);
        return power % 2 == 0 ? even : Operators.OnArrays("@", even, matrix);
    }

    private static object Norm(Call call)
    {
        NdArray array = call.Array(0);
        object? order = Value.Concrete(call[1]);
        if (order is null or "fro" || array.Shape.Rank < 2 || call[2] is not null)
        {
            double power = order is null or "fro" ? 2 : Value.ToDouble(order);
            return Reduce(array, call[2], call.Flag(3), line => VectorNorm(line, power), ElementKind.Real);
        }

        Expr Largest(int axis) => NotEmpty(Along(array, axis, line => [VectorNorm(line, 1)]).ToArray()).Aggregate(Expr.Max);
        Expr norm = Value.ToDouble(order) switch
        {
            1 => Largest(0),
            2 => SingularValues(array)[0],
            double.PositiveInfinity => Largest(1),
            _ => throw Value.Mismatch("1, 2, inf or \"fro\" as the order of a matrix norm", order),
        };
        return call.Flag(3) ? Matrix(1, 1, ElementKind.Real, (_, _) => norm) : Value.Of(norm);
    }

    private static Expr VectorNorm(Expr[] line, double power) => power switch
    {
        2 => LinearAlgebra.Norm(Signal.Vector(line)),
        0 => Sum(Array.ConvertAll(line, Value.NonZero)),
        double.PositiveInfinity => NotEmpty(line).Select(Expr.Abs).Aggregate(Expr.Max),
        double.NegativeInfinity => NotEmpty(line).Select(Expr.Abs).Aggregate(Expr.Min),
        _ => Expr.Pow(Sum(Array.ConvertAll(line, x => Expr.Pow(Expr.Abs(x), power))), 1 / power),
    };

    private static object Cross(NdArray a, NdArray b)
    {
        if (a.Shape.Rank == 2 || b.Shape.Rank == 2)
        {
            ElementKind kind = NdArray.Wider(a.Kind, b.Kind);
            NdArray left = NdArray.Zip(a, b, kind, (x, _) => x);
            NdArray right = NdArray.Zip(a, b, kind, (_, y) => y);
            return NdArray.Stack([.. Enumerable.Range(0, left.Shape.Rows).Select(i => Cross(left.Row(i), right.Row(i)))]);
        }

        return a.Count == 2 && b.Count == 2
            ? Value.Of(a[0] * b[1] - a[1] * b[0])
            : NdArray.From(LinearAlgebra.Cross(a.ToSignal(), b.ToSignal()), Numeric(NdArray.Wider(a.Kind, b.Kind)));
    }

    private static object Kronecker(NdArray a, NdArray b)
    {
        Shape outer = AsRow(a).Shape;
        Shape inner = AsRow(b).Shape;
        NdArray product = Matrix(
            Limits.CheckElements((long)outer.Rows * inner.Rows), Limits.CheckElements((long)outer.Columns * inner.Columns),
            NdArray.Wider(a.Kind, b.Kind),
            (i, j) => a[i / inner.Rows * outer.Columns + j / inner.Columns]
                * b[i % inner.Rows * inner.Columns + j % inner.Columns]);
        return Math.Max(a.Shape.Rank, b.Shape.Rank) switch { 2 => product, 1 => product.Ravel(), _ => product.Number(0) };
    }

    private static NdArray Convolve(NdArray a, NdArray b)
    {
        Expr[] p = NotEmpty(a.ToArray());
        Expr[] q = NotEmpty(b.ToArray());
        var sums = new Expr[Limits.CheckElements(p.Length + q.Length - 1)];
        for (int i = 0; i < p.Length; i++)
        {
            Execution.Charge(q.Length);
            for (int j = 0; j < q.Length; j++)
            {
                sums[i + j] += p[i] * q[j];
            }
        }

        return NdArray.From(Signal.Vector(sums), Numeric(NdArray.Wider(a.Kind, b.Kind)));
    }
}
