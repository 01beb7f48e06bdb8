namespace BdHost.Language;

/// <summary>NumPy's dtype, from narrow to wide. All are stored as doubles.</summary>
internal enum ElementKind
{
    Boolean,
    Integer,
    Real,
}

/// <summary>The elements that an array and its views share.</summary>
internal sealed class ArrayStorage(Expr[] elements) : Mutable
{
    // A journal keeps only the runs that were written, so a condition in a loop over a long array costs little.
    private const int PartLength = 32;

    public ReadOnlySpan<Expr> Elements
    {
        get
        {
            BeforeRead();
            return elements;
        }
    }

    public void Write(int position, Expr value)
    {
        BeforeWrite(position / PartLength);
        elements[position] = value;
    }

    public override object Save(int part) => elements[(part * PartLength)..Math.Min(elements.Length, (part + 1) * PartLength)];

    public override void Restore(int part, object state) => ((Expr[])state).CopyTo(elements, part * PartLength);

    public override object Merge(IMerger merger, object whenTrue, object whenFalse)
    {
        Execution.Charge(PartLength);
        return ((Expr[])whenTrue).Zip((Expr[])whenFalse, (a, b) => Expr.Select(merger.Condition, a, b)).ToArray();
    }
}

/// <summary>A NumPy array of one or two dimensions. Its mathematics is done on immutable <see cref="Signal"/>s.</summary>
internal sealed class NdArray
{
    // For a view, where each element lies in the storage.
    private readonly int[]? _positions;

    private NdArray(ArrayStorage storage, Shape shape, ElementKind kind, int[]? positions)
    {
        Storage = storage;
        Shape = shape;
        Kind = kind;
        _positions = positions;
    }

    public ArrayStorage Storage { get; }

    public Shape Shape { get; }

    public ElementKind Kind { get; }

    public int Count => Shape.Count;

    public int[] Dimensions => Shape.Rank switch { 0 => [], 1 => [Shape.Rows], _ => [Shape.Rows, Shape.Columns] };

    /// <summary>The array, or the plain number if it has no dimensions. Scripts see only this.</summary>
    public object Unwrapped => Shape.Rank == 0 ? Number(0) : this;

    public NdArray Transposed => Shape.Rank < 2
        ? this
        : View(Shape.Matrix(Shape.Columns, Shape.Rows), i => i % Shape.Rows * Shape.Columns + i / Shape.Rows);

    /// <summary>An element, counting row by row.</summary>
    public Expr this[int index] => Storage.Elements[Position(index)];

    public static ElementKind Wider(ElementKind a, ElementKind b) => a > b ? a : b;

    public static Shape ShapeOf(params ReadOnlySpan<int> dimensions)
    {
        if (dimensions.Length > 2)
        {
            throw new ModelException("an array can have at most two dimensions");
        }

        long count = 1;
        foreach (int dimension in dimensions)
        {
            count = Limits.CheckElements(count * Math.Max(dimension, 1));
        }

        return dimensions switch
        {
            [int rows, int columns] => Shape.Matrix(rows, columns),
            [int length] => Shape.Vector(length),
            _ => Shape.Scalar,
        };
    }

    public static NdArray Create(Shape shape, ElementKind kind, Func<int, Expr> element)
    {
        Execution.Charge(Limits.CheckElements(shape.Count));
        var elements = new Expr[shape.Count];
        for (int i = 0; i < elements.Length; i++)
        {
            elements[i] = element(i);
        }

        return new NdArray(new ArrayStorage(elements), shape, kind, null);
    }

    public static NdArray From(Signal signal, ElementKind? kind = null)
    {
        Execution.Charge(signal.Count);
        kind ??= signal.IsBoolean ? ElementKind.Boolean : ElementKind.Real;
        return new NdArray(new ArrayStorage(signal.Elements.ToArray()), signal.Shape, kind.Value, null);
    }

    /// <summary>As <c>np.asarray</c>: an array itself, or a new one from a number or from lists.</summary>
    public static NdArray Of(object? value) => value switch
    {
        NdArray array => array,
        bool or long or double or Formula =>
            new NdArray(new ArrayStorage([Value.ToExpr(value)]), Shape.Scalar, KindOf(value), null),
        ScriptList or object?[] or IntegerRange or LazySequence => Stack(Value.ToItems(value)),
        Signal { Shape.Rank: 2 } matrixLike => From(matrixLike),
        Choice choice => Of(choice.Reconciled()),
        _ => throw Value.Mismatch("numbers", value),
    };

    /// <summary>Numbers as a vector, or vectors as the rows of a matrix.</summary>
    public static NdArray Stack(object?[] items)
    {
        Execution.Descend();
        if (Array.TrueForAll(items, Value.IsScalar))
        {
            ElementKind kind = items.Length == 0 ? ElementKind.Real : items.Max(KindOf);
            return Create(ShapeOf(items.Length), kind, i => Value.ToExpr(items[i]));
        }

        NdArray first = Of(items[0]);
        Shape shape = ShapeOf([items.Length, .. first.Dimensions]);
        NdArray[] rows = [first, .. items.Skip(1).Select(Of)];
        return Array.Find(rows, row => row.Shape != first.Shape) is { } odd
            ? throw new ModelException($"{first.Shape} and {odd.Shape} cannot be rows of one array")
            : Create(shape, rows.Max(row => row.Kind), i => rows[i / first.Count][i % first.Count]);
    }

    /// <summary>Combines two arrays element by element, with broadcasting.</summary>
    public static NdArray Zip(NdArray a, NdArray b, ElementKind kind, Func<Expr, Expr, Expr> combine)
    {
        static long Height(Shape shape) => shape.Rank == 2 ? shape.Rows : 1;
        static long Width(Shape shape) => shape.Rank == 2 ? shape.Columns : shape.Count;
        static long Stretch(long p, long q) => p == 1 ? q : p;
        Limits.CheckElements(Stretch(Height(a.Shape), Height(b.Shape)) * Stretch(Width(a.Shape), Width(b.Shape)));
        return From(Signal.Zip(a.ToSignal(), b.ToSignal(), combine), kind);
    }

    /// <summary>An element as a script's number.</summary>
    public object Number(int index) =>
        Kind == ElementKind.Integer ? Value.Whole(this[index]) : Value.Of(this[index], Kind == ElementKind.Boolean);

    public NdArray Row(int row) => View(Shape.Vector(Shape.Columns), j => row * Shape.Columns + j);

    public NdArray Map(Func<Expr, Expr> function, ElementKind kind = ElementKind.Real) =>
        Create(Shape, kind, i => function(this[i]));

    public NdArray Copy() => Map(x => x, Kind);

    /// <summary>An array that shares its elements with this one.</summary>
    public NdArray View(Shape shape, Func<int, int> index)
    {
        Execution.Charge(shape.Count / PerStep.ArrayElements);
        var positions = new int[shape.Count];
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = Position(index(i));
        }

        return new NdArray(Storage, shape, Kind, positions);
    }

    /// <summary>A view where NumPy gives one, which is where strides can describe it; otherwise a copy.</summary>
    public NdArray Reshape(Shape shape)
    {
        if (shape.Count != Count)
        {
            throw new ModelException($"{Shape} cannot be reshaped to {shape}");
        }

        NdArray source = shape == Shape || Count < 2 || HasStride(Position(1) - Position(0)) ? this : Copy();
        return new NdArray(source.Storage, shape, Kind, source._positions);
    }

    public NdArray Ravel() => (HasStride(1) ? this : Copy()).Reshape(Shape.Vector(Count));

    public void Set(int index, Expr value, ElementKind kind)
    {
        if (Kind == ElementKind.Integer && kind == ElementKind.Real && !(value.IsKnown && double.IsInteger(value.ToDouble())))
        {
            throw new ModelException("this array holds whole numbers, so NumPy would drop the fraction; "
                + "make it with np.zeros, with 1.0 for 1, or with dtype=float");
        }

        Storage.Write(Position(index), Kind == ElementKind.Boolean && kind != Kind ? Value.NonZero(value) : value);
    }

    public Expr[] ToArray()
    {
        Execution.Charge(Count / PerStep.ArrayElements);
        return _positions is null
            ? Storage.Elements.ToArray()
            : Array.ConvertAll(_positions, position => Storage.Elements[position]);
    }

    public Signal ToSignal()
    {
        Execution.Charge(Count / PerStep.ArrayElements);
        var signal = new Signal(Shape, _positions is null ? Storage.Elements : ToArray());
        return Kind == ElementKind.Boolean ? signal.AsBoolean() : signal;
    }

    private static ElementKind KindOf(object? scalar) =>
        Value.IsBoolean(scalar) ? ElementKind.Boolean : scalar is long ? ElementKind.Integer : ElementKind.Real;

    private int Position(int index) => _positions is null ? index : _positions[index];

    private bool HasStride(int stride)
    {
        Execution.Charge(_positions is null ? 0 : Count / PerStep.ArrayElements);
        return _positions is null || Enumerable.Range(0, Count).All(i => _positions[i] == _positions[0] + (long)i * stride);
    }
}
