namespace BdHost;

public partial class Signal
{
    /// <summary>The sum, element by element.</summary>
    public static Signal operator +(Signal a, Signal b) => Operate('+', a, b, static (x, y) => x + y);

    /// <summary>The difference, element by element.</summary>
    public static Signal operator -(Signal a, Signal b) => Operate('-', a, b, static (x, y) => x - y);

    /// <summary>The product, element by element. For the matrix product, see <see cref="LinearAlgebra.Multiply"/>.</summary>
    public static Signal operator *(Signal a, Signal b) => Operate('*', a, b, static (x, y) => x * y);

    /// <summary>The quotient, element by element.</summary>
    public static Signal operator /(Signal a, Signal b) => Operate('/', a, b, static (x, y) => x / y);

    /// <summary>The negative.</summary>
    public static Signal operator -(Signal a) => a.Map(static x => -x);

    /// <summary>Combines two arrays element by element, broadcasting as NumPy does.</summary>
    public static Signal Zip(Signal a, Signal b, Func<Expr, Expr, Expr> combine)
    {
        Shape shape = Broadcast(a.RequireArray().Shape, b.RequireArray().Shape);
        ReadOnlySpan<Expr> left = a.BroadcastTo(shape).Elements;
        ReadOnlySpan<Expr> right = b.BroadcastTo(shape).Elements;
        var elements = new Expr[shape.Count];
        for (int i = 0; i < elements.Length; i++)
        {
            elements[i] = combine(left[i], right[i]);
        }

        return Own(shape, elements);
    }

    /// <summary>One of two signals of the same kind and shape, whichever kind that is.</summary>
    public static Signal Select(Expr condition, Signal whenTrue, Signal whenFalse)
    {
        if (whenTrue.Resolved is DictionarySignal yes && whenFalse.Resolved is DictionarySignal no && yes.HasKeysOf(no))
        {
            return new DictionarySignal(yes.Keys.Select(key => KeyValuePair.Create(key, Select(condition, yes[key], no[key]))));
        }

        if (!whenTrue.IsLike(whenFalse))
        {
            throw new ModelException($"one branch gives {whenTrue.Describe()} and the other {whenFalse.Describe()}");
        }

        Signal chosen = Generate(whenTrue.Shape, i => Expr.Select(condition, whenTrue[i], whenFalse[i]));
        return whenTrue.Resolved is ObjectSignal ? ObjectSignal.FromOutput(chosen.Scalar)
            : (whenTrue.IsBoolean ? whenFalse : whenTrue).WithElements(chosen.Elements);
    }

    /// <summary>Applies a function to each element of an array: <c>u.Map(Expr.Sin)</c>.</summary>
    public Signal Map(Func<Expr, Expr> function) =>
        Own(Shape, Array.ConvertAll(RequireArray()._elements, element => function(element)));

    /// <summary>The same numbers, marked as truth values.</summary>
    public Signal AsBoolean() => Own(Shape, RequireArray()._elements, isBoolean: true);

    /// <summary>The same elements, row by row, as a plain array of another shape.</summary>
    public Signal Reshape(Shape shape) => Own(shape, Resolved._elements, IsBoolean);

    /// <summary>The transpose of a matrix. A scalar or vector is unchanged.</summary>
    public Signal Transpose() => RequireArray().Shape.Rank < 2
        ? this
        : Own(Shape.Matrix(Shape.Columns, Shape.Rows), Matrix(Shape.Columns, Shape.Rows, (i, j) => this[j, i])._elements,
            IsBoolean);

    /// <summary>The array repeated to fill a shape, as NumPy would.</summary>
    public Signal BroadcastTo(Shape shape)
    {
        Shape own = RequireArray().Shape;
        if (own == shape)
        {
            return this;
        }

        if (Broadcast(own, shape) != shape)
        {
            throw new ModelException($"{own} does not fit {shape}");
        }

        (int rows, int columns) = Aligned(own);
        int width = Aligned(shape).Columns;
        Expr[] source = Resolved._elements;
        return Own(shape, Generate(shape, i => source[i / width % rows * columns + i % width % columns])._elements, IsBoolean);
    }

    /// <summary>The signal, if it is a plain array; otherwise an error that says what it is.</summary>
    public Signal RequireArray() => IsArray ? Resolved : throw new ModelException($"expected numbers, but got {Describe()}");

    /// <summary>
    /// The signal as a vector of the given length, or an error that calls it <paramref name="name"/>. A lone row or column
    /// counts as a vector, and a scalar as a vector of one.
    /// </summary>
    public Signal RequireVector(int length, string name) => IsArray && Count == length && (Shape.Rows == 1 || Shape.Columns == 1)
        ? Reshape(Shape.Vector(length))
        : throw new ModelException($"{name} must be a vector of {length}, but is {Describe()}");

    /// <summary>Whether the elements of one signal can stand for those of the other.</summary>
    internal bool IsLike(Signal other) =>
        Resolved.GetType() == other.Resolved.GetType() && Shape == other.Shape && (IsArray || Describe() == other.Describe());

    /// <summary>Gives meaning to an operator on a derived type. It is asked of the left operand, and then of the right.</summary>
    /// <param name="symbol">One of <c>+ - * /</c>.</param>
    /// <param name="left">The left operand.</param>
    /// <param name="right">The right operand.</param>
    /// <returns>The result, or null if this type has none for these operands.</returns>
    protected virtual Signal? Operate(char symbol, Signal left, Signal right) => null;

    private static Signal Operate(char symbol, Signal a, Signal b, Func<Expr, Expr, Expr> onNumbers)
    {
        a = a.Resolved;
        b = b.Resolved;
        return a.IsArray && b.IsArray
            ? Zip(a, b, onNumbers)
            : a.Operate(symbol, a, b) ?? b.Operate(symbol, a, b)
                ?? throw new ModelException($"'{symbol}' has no meaning between {a.Describe()} and {b.Describe()}");
    }

    // NumPy aligns shapes by their last axis, so a vector lies along a row.
    private static (int Rows, int Columns) Aligned(Shape shape) =>
        shape.Rank == 2 ? (shape.Rows, shape.Columns) : (1, shape.Count);

    private static Shape Broadcast(Shape a, Shape b)
    {
        if (a == b)
        {
            return a;
        }

        int Axis(int p, int q) =>
            p == q || q == 1 ? p : p == 1 ? q : throw new ModelException($"the shapes do not match: {a} and {b}");
        int columns = Axis(Aligned(a).Columns, Aligned(b).Columns);
        return Math.Max(a.Rank, b.Rank) == 2
            ? Shape.Matrix(Axis(Aligned(a).Rows, Aligned(b).Rows), columns)
            : Shape.Vector(columns);
    }
}
