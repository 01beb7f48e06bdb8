namespace BdHost.Language;

internal static partial class NumpyModule
{
    public static object Reshape(NdArray array, object? shape, object? order)
    {
        int[] dimensions = ReadDimensions(shape);
        if (Array.IndexOf(dimensions, -1) is var open and >= 0)
        {
            dimensions[open] = 1;
            int rest = NdArray.ShapeOf(dimensions).Count;
            dimensions[open] = rest > 0 && array.Count % rest == 0
                ? array.Count / rest
                : throw new ModelException($"{array.Shape} cannot be reshaped to {Printer.Repr(shape)}");
        }

        return IsByColumns(order)
            ? array.Transposed.Reshape(NdArray.ShapeOf([.. Enumerable.Reverse(dimensions)])).Transposed.Unwrapped
            : array.Reshape(NdArray.ShapeOf(dimensions)).Unwrapped;
    }

    public static NdArray Ravel(NdArray array, object? order) => (IsByColumns(order) ? array.Transposed : array).Ravel();

    public static object?[] Dimensions(NdArray array) => [.. array.Dimensions.Select(object? (length) => (long)length)];

    private static void AddShaping(Module np)
    {
        np.Add("shape", "a", c => Dimensions(c.Array(0)));
        np.Add("size", "a", c => (long)c.Array(0).Count);
        np.Add("ndim", "a", c => (long)c.Array(0).Shape.Rank);
        np.Add("isscalar", "element", c => Value.IsScalar(c[0]));
        np.Add("reshape", "a, shape, order=", c => Reshape(c.Array(0), c[1], c[2]));
        np.Add("ravel", "a, order=", c => Ravel(c.Array(0), c[1]));
        np.Add("transpose", "a", c => c.Array(0).Transposed.Unwrapped);
        np.Add("squeeze", "a", c =>
            c.Array(0).Reshape(NdArray.ShapeOf([.. c.Array(0).Dimensions.Where(length => length != 1)])).Unwrapped);
        np.Add("atleast_1d", "a", c => AtLeastVector(c.Array(0)));
        np.Add("atleast_2d", "a", c => AsRow(c.Array(0)));
        np.Add("concatenate", "arrays, axis=", c => c.IsGiven(1) && c[1] is null
            ? Concatenate(Arrays(c[0]).Select(part => part.Ravel()), 0)
            : Concatenate(Arrays(c[0]), c.Int(1, 0)));
        np.Add("append", "arr, values, axis=", c => c[2] is null
            ? Concatenate([c.Array(0).Ravel(), c.Array(1).Ravel()], 0)
            : Concatenate([c.Array(0), c.Array(1)], c.Int(2)));
        np.Add("hstack", "arrays", c => Concatenate(Arrays(c[0]).Select(AtLeastVector), -1));
        np.Add("vstack", "arrays", c => Concatenate(Arrays(c[0]).Select(AsRow), 0));
        np.Add("column_stack", "arrays", c => Concatenate(Arrays(c[0]).Select(AsColumn), 1));
        np.Add("stack", "arrays, axis=", c =>
            NdArray.Stack(c.Items(0)) is var rows && Axis(rows, c.Int(1, 0)) == 0 ? rows : rows.Transposed.Copy());
        np.Add("block", "arrays", c => Block(c[0]));
        np.Add("r_", new Joiner("np.r_", parts => Concatenate(parts.Select(AtLeastVector), 0)));
        np.Add("c_", new Joiner("np.c_", parts => Concatenate(parts.Select(AsColumn), 1)));
        AddRearranging(np);
    }

    private static void AddRearranging(Module np)
    {
        np.Add("flip", "m, axis=", c => Flip(c.Array(0), c[1] is null ? null : c.Int(1)));
        np.Add("flipud", "m", c => Flip(c.Array(0), 0));
        np.Add("fliplr", "m", c => Flip(c.Array(0), 1));
        np.Add("roll", "a, shift, axis=", c => c[2] is null
            ? Along(c.Array(0).Ravel(), 0, line => Roll(line, c.Int(1))).Reshape(c.Array(0).Shape).Unwrapped
            : Along(c.Array(0), c.Int(2), line => Roll(line, c.Int(1))));
        np.Add("repeat", "a, repeats, axis=", c => Along(c[2] is null ? c.Array(0).Ravel() : c.Array(0), c.Int(2, 0), line =>
            Repeat(line, Natural(c.Int(1)))));
        np.Add("tile", "A, reps", c => Tile(c.Array(0), ReadShape(c[1])));
    }

    private static int Natural(int count) => count >= 0 ? count : throw new ModelException("a count cannot be negative");

    private static bool IsByColumns(object? order) => order switch
    {
        null or "C" or "c" => false,
        "F" or "f" => true,
        _ => throw Value.Mismatch("\"C\" or \"F\" as the order", order),
    };

    private static IEnumerable<NdArray> Arrays(object? parts) => Value.ToItems(parts).Select(NdArray.Of);

    private static NdArray AtLeastVector(NdArray array) => array.Shape.Rank == 0 ? array.Reshape(Shape.Vector(1)) : array;

    private static NdArray AsRow(NdArray array) => array.Shape.Rank == 2 ? array : array.Reshape(Shape.Matrix(1, array.Count));

    private static NdArray AsColumn(NdArray array) => array.Shape.Rank == 2 ? array : array.Reshape(Shape.Matrix(array.Count, 1));

    private static int Axis(NdArray array, int axis) => axis >= -array.Shape.Rank && axis < array.Shape.Rank
        ? (axis < 0 ? axis + array.Shape.Rank : axis)
        : throw new ModelException($"{array.Shape} has no axis {axis}");

    private static NdArray Concatenate(IEnumerable<NdArray> arrays, int axis)
    {
        NdArray[] parts = [.. arrays];
        if (parts.Length == 0 || Array.Exists(parts, part => part.Shape.Rank == 0))
        {
            throw new ModelException(
                "only vectors and matrices can be joined, and there must be one at least; np.r_[...] takes numbers too");
        }

        bool isAcross = Axis(parts[0], axis) == 1;
        int Breadth(NdArray part) => isAcross ? part.Shape.Rows : part.Shape.Columns;
        if (Array.Find(parts, part => part.Shape.Rank != parts[0].Shape.Rank || Breadth(part) != Breadth(parts[0])) is { } odd)
        {
            throw new ModelException($"{parts[0].Shape} and {odd.Shape} cannot be joined along axis {axis}");
        }

        int length = Limits.CheckElements(parts.Sum(part => (long)(isAcross ? part.Shape.Columns : part.Shape.Rows)));
        Shape shape = parts[0].Shape.Rank == 1 ? Shape.Vector(length) : NdArray.ShapeOf(length, Breadth(parts[0]));
        Signal joined = Signal.Concatenate(parts.Select(part => (isAcross ? part.Transposed : part).ToSignal())).Reshape(shape);
        return NdArray.From(isAcross ? joined.Transpose() : joined, parts.Max(part => part.Kind));
    }

    private static NdArray Block(object? layout)
    {
        object?[] items = Value.ToItems(layout);
        if (items.Length > 0 && Array.TrueForAll(items, item => item is ScriptList))
        {
            return Concatenate(items.Select(row => Concatenate(Arrays(row).Select(AsRow), 1)), 0);
        }

        NdArray[] parts = [.. Arrays(items)];
        bool hasMatrix = Array.Exists(parts, part => part.Shape.Rank == 2);
        return Concatenate(parts.Select(part => hasMatrix ? AsRow(part) : AtLeastVector(part)), -1);
    }

    private static NdArray Flip(NdArray array, int? axis)
    {
        int rows = array.Shape.Rows;
        int columns = array.Shape.Columns;
        int? only = axis is null ? null : Axis(array, axis.Value);
        return AtLeastVector(array.View(array.Shape, i =>
            (only == 1 ? i / columns : rows - 1 - i / columns) * columns
                + (only == 0 ? i % columns : columns - 1 - i % columns)));
    }

    private static Expr[] Roll(Expr[] line, int shift)
    {
        int cut = line.Length == 0 ? 0 : (shift % line.Length + line.Length) % line.Length;
        return [.. line[^cut..], .. line[..^cut]];
    }

    private static Expr[] Repeat(Expr[] line, int times) =>
        [.. Enumerable.Range(0, Limits.CheckElements((long)line.Length * times)).Select(i => line[i / times])];

    private static NdArray Tile(NdArray array, Shape repeats)
    {
        (int down, int across) = repeats.Rank == 2 ? (repeats.Rows, repeats.Columns) : (1, repeats.Count);
        int rows = AsRow(array).Shape.Rows;
        int columns = AsRow(array).Shape.Columns;
        NdArray tiled = Matrix(Limits.CheckElements((long)rows * down), Limits.CheckElements((long)columns * across), array.Kind,
            (i, j) => array[i % rows * columns + j % columns]);
        return array.Shape.Rank == 2 || repeats.Rank == 2 ? tiled : tiled.Ravel();
    }

    /// <summary><c>np.r_</c> and <c>np.c_</c>, which join what they are indexed with.</summary>
    private sealed record Joiner(string Description, Func<IEnumerable<NdArray>, NdArray> Join) : IScriptObject
    {
        public IEnumerable<string> MemberNames => [];

        public bool TryGetMember(string name, out object? value)
        {
            value = null;
            return false;
        }

        public object? GetItem(object? key) => ComplexArray.IsIn(key)
            ? ComplexArray.ByParts(isImaginary => Joined(ComplexArray.Part(key, isImaginary)))
            : Joined(key);

        private NdArray Joined(object? key) => Join((key as object?[] ?? [key]).Select(part =>
            part is ScriptSlice range ? Arange(range.Start, range.Stop, range.Step) : NdArray.Of(part)));
    }
}
