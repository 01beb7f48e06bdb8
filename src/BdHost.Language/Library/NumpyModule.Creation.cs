namespace BdHost.Language;

internal static partial class NumpyModule
{
    public static NdArray Convert(NdArray array, object? dtype) => KindOf(dtype, array.Kind) switch
    {
        ElementKind.Boolean when array.Kind != ElementKind.Boolean => Truths(array),
        ElementKind.Integer when array.Kind == ElementKind.Real => array.Map(Numbers.Truncate, ElementKind.Integer),
        var kind => array.Map(x => x, kind),
    };

    private static void AddCreation(Module np)
    {
        np.Add("array copy", "object, dtype=", c => Convert(c.Array(0), c[1]).Unwrapped);
        np.Add("asarray", "a, dtype=", c =>
            c.Array(0) is var a && KindOf(c[1], a.Kind) == a.Kind ? a.Unwrapped : Convert(a, c[1]).Unwrapped);
        np.Add("zeros empty", "shape, dtype=", c => Filled(ReadShape(c[0]), NdArray.Of(0.0), c[1]));
        np.Add("ones", "shape, dtype=", c => Filled(ReadShape(c[0]), NdArray.Of(1.0), c[1]));
        np.Add("full", "shape, fill_value, dtype=", c => Filled(ReadShape(c[0]), c.Array(1), c[2]));
        np.Add("zeros_like empty_like", "a, dtype=", c => FilledLike(c.Array(0), 0L, c[1]));
        np.Add("ones_like", "a, dtype=", c => FilledLike(c.Array(0), 1L, c[1]));
        np.Add("full_like", "a, fill_value, dtype=", c => FilledLike(c.Array(0), c[1], c[2]));
        np.Add("eye", "N, M=, k=, dtype=", c => Eye(c.Int(0), c.Int(1, c.Int(0)), c.Int(2, 0), c[3]));
        np.Add("identity", "n, dtype=", c => Eye(c.Int(0), c.Int(0), 0, c[1]));
        np.Add("diag", "v, k=", c => Diagonal(c.Array(0), c.Int(1, 0)));
        np.Add("triu", "m, k=", c => Triangle(c.Array(0), offset => offset >= c.Int(1, 0)));
        np.Add("tril", "m, k=", c => Triangle(c.Array(0), offset => offset <= c.Int(1, 0)));
        np.Add("arange", "start, stop=, step=, dtype=", c =>
            Convert(Arange(c[1] is null ? null : c[0], c[1] ?? c[0], c[2]), c[3]));
        np.Add("linspace", "start, stop, num=, endpoint=", Linspace);
        np.Add("logspace", "start, stop, num=, endpoint=", c => Linspace(c).Map(power => Expr.Pow(10, power)));
    }

    private static ElementKind KindOf(object? dtype, ElementKind otherwise) => (dtype is Builtin type ? type.Name : dtype) switch
    {
        null => otherwise,
        "float" or "float64" => ElementKind.Real,
        "int" or "int64" => ElementKind.Integer,
        "bool" => ElementKind.Boolean,
        _ => throw Value.Mismatch("float, int or bool as the dtype", dtype),
    };

    private static int[] ReadDimensions(object? shape) =>
        Value.IsScalar(shape) ? [Value.ToInt(shape)] : [.. Value.ToItems(shape).Select(Value.ToInt)];

    private static Shape ReadShape(object? shape) => NdArray.ShapeOf(ReadDimensions(shape));

    private static NdArray Matrix(int rows, int columns, ElementKind kind, Func<int, int, Expr> element) =>
        NdArray.Create(NdArray.ShapeOf(rows, columns), kind, i => element(i / columns, i % columns));

    private static object Filled(Shape shape, NdArray fill, object? dtype)
    {
        fill = Convert(fill, dtype);
        return (fill.Shape.Rank == 0
            ? NdArray.Create(shape, fill.Kind, _ => fill[0])
            : NdArray.From(fill.ToSignal().BroadcastTo(shape), fill.Kind)).Unwrapped;
    }

    private static object FilledLike(NdArray like, object? fill, object? dtype)
    {
        var array = NdArray.Create(like.Shape, KindOf(dtype, like.Kind), _ => 0);
        ArrayIndexing.Set(array, Array.Empty<object?>(), fill);
        return array.Unwrapped;
    }

    private static NdArray Eye(int rows, int columns, int offset, object? dtype) =>
        Matrix(rows, columns, KindOf(dtype, ElementKind.Real), (i, j) => j - i == offset ? 1 : 0);

    private static NdArray Diagonal(NdArray array, int offset)
    {
        int down = Math.Max(0, -offset);
        int across = Math.Max(0, offset);
        if (array.Shape.Rank == 1)
        {
            int size = Limits.CheckElements((long)array.Count + down + across);
            return Matrix(size, size, array.Kind, (i, j) => j - i == offset ? array[Math.Min(i, j)] : 0);
        }

        int columns = RequireMatrix(array).Shape.Columns;
        int length = Math.Max(0, Math.Min(array.Shape.Rows - down, columns - across));
        return array.View(Shape.Vector(length), i => (i + down) * columns + i + across);
    }

    private static NdArray Triangle(NdArray array, Func<int, bool> keeps) => Matrix(
        RequireMatrix(array).Shape.Rows, array.Shape.Columns, array.Kind, (i, j) =>
            keeps(j - i) ? array[i * array.Shape.Columns + j] : 0);

    private static NdArray RequireMatrix(NdArray array) =>
        array.Shape.Rank == 2 ? array : throw Value.Mismatch("a matrix", array.Unwrapped);

    private static NdArray Arange(object? start, object? stop, object? step)
    {
        object?[] parts = [Value.Concrete(start ?? 0L), Value.Concrete(stop), Value.Concrete(step ?? 1L)];
        double first = Value.ToDouble(parts[0]);
        double stride = Value.ToDouble(parts[2]);
        double count = Math.Ceiling((Value.ToDouble(parts[1]) - first) / stride);
        if (!double.IsFinite(count))
        {
            throw new ModelException("a range needs finite ends and a step that is not zero");
        }

        ElementKind kind = Array.TrueForAll(parts, part => part is long) ? ElementKind.Integer : ElementKind.Real;
        return NdArray.Create(
            Shape.Vector(Limits.CheckElements((long)Math.Max(0, count))), kind, i => first + i * (first + stride - first));
    }

    private static NdArray Linspace(Call call)
    {
        Expr start = call.Number(0);
        Expr stop = call.Number(1);
        const int NumpyDefaultCount = 50;
        int count = call.Int(2, NumpyDefaultCount);
        int intervals = Math.Max(1, !call.IsGiven(3) || call.Flag(3) ? count - 1 : count);
        Expr step = (stop - start) / intervals;
        return NdArray.Create(NdArray.ShapeOf(count), ElementKind.Real, i => i == intervals ? stop : start + i * step);
    }
}
