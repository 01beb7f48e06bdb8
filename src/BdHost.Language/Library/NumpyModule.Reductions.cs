namespace BdHost.Language;

internal static partial class NumpyModule
{
    private static void AddReductions(Module np)
    {
        void Add(string names, Func<Expr[], Expr> reduce, Func<ElementKind, ElementKind> kind) =>
            np.Add(names, "a, axis=, keepdims=", c => Reduce(c.Array(0), c[1], c.Flag(2), reduce, kind(c.Array(0).Kind)));

        Add("sum", Sum, Numeric);
        Add("prod", line => line.Aggregate((Expr)1, (a, b) => a * b), Numeric);
        Add("mean average", Mean, _ => ElementKind.Real);
        Add("var", Variance, _ => ElementKind.Real);
        Add("std", line => Expr.Sqrt(Variance(line)), _ => ElementKind.Real);
        Add("min amin", line => NotEmpty(line).Aggregate(Expr.Min), kind => kind);
        Add("max amax", line => NotEmpty(line).Aggregate(Expr.Max), kind => kind);
        Add("argmin", line => Best(line, (a, b) => a < b), _ => ElementKind.Integer);
        Add("argmax", line => Best(line, (a, b) => a > b), _ => ElementKind.Integer);
        Add("any", line => Comparisons.Any(line.Select(Value.NonZero)), _ => ElementKind.Boolean);
        Add("all", line => Comparisons.All(line.Select(Value.NonZero)), _ => ElementKind.Boolean);
        np.Add("cumsum", "a, axis=", c => Accumulate(c.Array(0), c[1], (a, b) => a + b));
        np.Add("cumprod", "a, axis=", c => Accumulate(c.Array(0), c[1], (a, b) => a * b));
        np.Add("sort", "a, axis=", c => Along(c.Array(0), c.Int(1, -1), Sort));
        np.Add("diff", "a, n=, axis=", c => Differences(c.Array(0), Natural(c.Int(1, 1)), c.Int(2, -1)));
        np.Add("trace", "a, offset=", c =>
            Reduce(Diagonal(RequireMatrix(c.Array(0)), c.Int(1, 0)), null, false, Sum, Numeric(c.Array(0).Kind)));
    }

    private static ElementKind Numeric(ElementKind kind) => NdArray.Wider(kind, ElementKind.Integer);

    private static Expr Sum(Expr[] line) => line.Aggregate((Expr)0, (a, b) => a + b);

    private static Expr Mean(Expr[] line) => Sum(line) / line.Length;

    private static Expr Variance(Expr[] line)
    {
        Expr mean = Mean(line);
        return Mean(Array.ConvertAll(line, x => (x - mean) * (x - mean)));
    }

    private static Expr[] NotEmpty(Expr[] line) => line.Length > 0 ? line : throw new ModelException("the array is empty");

    private static Expr Best(Expr[] line, Func<Expr, Expr, Expr> isBetter)
    {
        Expr best = NotEmpty(line)[0];
        Expr index = 0;
        for (int i = 1; i < line.Length; i++)
        {
            Expr wins = isBetter(line[i], best);
            best = Expr.Select(wins, line[i], best);
            index = Expr.Select(wins, i, index);
        }

        return index;
    }

    private static Expr[] Sort(Expr[] line)
    {
        if (Array.TrueForAll(line, x => x.IsKnown))
        {
            return [.. Signal.Vector(line).ToArray().OrderBy(double.IsNaN).ThenBy(x => x).Select(x => (Expr)x)];
        }

        // A fixed network of exchanges, which needs no decision before the run.
        for (int end = 1; end < line.Length; end++)
        {
            Execution.Charge(end);
            for (int i = end; i > 0; i--)
            {
                (line[i - 1], line[i]) = (Expr.Min(line[i - 1], line[i]), Expr.Max(line[i - 1], line[i]));
            }
        }

        return line;
    }

    private static NdArray Differences(NdArray array, int order, int axis)
    {
        for (int i = 0; i < order && array.Dimensions[Axis(array, axis)] > 0; i++)
        {
            array = Along(array, axis, line => [.. line.Skip(1).Zip(line, (next, last) => next - last)], Numeric(array.Kind));
        }

        return array;
    }

    private static NdArray Accumulate(NdArray array, object? axis, Func<Expr, Expr, Expr> combine) =>
        Along(axis is null ? array.Ravel() : array, Value.ToInt(axis ?? 0L), line =>
        {
            for (int i = 1; i < line.Length; i++)
            {
                line[i] = combine(line[i - 1], line[i]);
            }

            return line;
        }, Numeric(array.Kind));

    private static object Reduce(NdArray array, object? axis, bool keepsAxes, Func<Expr[], Expr> reduce, ElementKind kind)
    {
        NdArray reduced = Along(axis is null ? array.Ravel() : array, Value.ToInt(axis ?? 0L), line => [reduce(line)], kind);
        Shape kept = axis is null ? NdArray.ShapeOf([.. array.Dimensions.Select(_ => 1)]) : reduced.Shape;
        return keepsAxes ? reduced.Reshape(kept).Unwrapped : reduced.Shape.Rank == 2 ? reduced.Ravel() : reduced.Number(0);
    }

    /// <summary>Replaces each line of elements along an axis by what a function makes of it.</summary>
    private static NdArray Along(NdArray array, int axis, Func<Expr[], Expr[]> transform, ElementKind? kind = null)
    {
        Execution.Charge(1 + array.Count);
        bool isDown = Axis(array, axis) == 0 && array.Shape.Rank == 2;
        NdArray rows = isDown ? array.Transposed : AsRow(array);
        Expr[] first = transform(rows.Shape.Rows > 0 ? rows.Row(0).ToArray() : new Expr[rows.Shape.Columns]);
        Limits.CheckElements((long)rows.Shape.Rows * first.Length);
        Expr[][] lines = [.. Enumerable.Range(0, rows.Shape.Rows).Select(i => i == 0 ? first : transform(rows.Row(i).ToArray()))];
        kind ??= array.Kind;
        return array.Shape.Rank == 1 ? NdArray.From(Signal.Vector(first), kind)
            : isDown ? Matrix(first.Length, lines.Length, kind.Value, (i, j) => lines[j][i])
            : Matrix(lines.Length, first.Length, kind.Value, (i, j) => lines[i][j]);
    }
}
