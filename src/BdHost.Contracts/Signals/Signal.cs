namespace BdHost;

/// <summary>
/// What a wire carries. This class is a scalar, vector or matrix of <see cref="Expr"/>, and behaves as a NumPy array does:
/// operators work element by element and broadcast. Poses, dictionaries and plugins' own values derive from it. Immutable.
/// </summary>
public partial class Signal
{
    private readonly Expr[] _elements;
    private readonly Shape _shape;
    private readonly bool _isBoolean;

    /// <summary>An array of the given elements, row by row.</summary>
    public Signal(Shape shape, ReadOnlySpan<Expr> elements) : this(elements.ToArray(), shape, false)
    {
    }

    private Signal(Expr[] elements, Shape shape, bool isBoolean)
    {
        if (elements.Length != shape.Count)
        {
            throw new ModelException($"{elements.Length} numbers cannot fill {shape}");
        }

        _elements = elements;
        _shape = shape;
        _isBoolean = isBoolean;
    }

    /// <summary>The shape, which is also how the signal is laid out in results.</summary>
    public Shape Shape => Resolved._shape;

    /// <summary>Every number in the signal, row by row.</summary>
    public ReadOnlySpan<Expr> Elements => Resolved._elements;

    /// <summary>The number of elements.</summary>
    public int Count => Resolved._elements.Length;

    /// <summary>Whether this is a plain scalar, vector or matrix.</summary>
    public bool IsArray => Resolved.GetType() == typeof(Signal);

    /// <summary>Whether the elements are truth values.</summary>
    public bool IsBoolean => Resolved._isBoolean;

    /// <summary>Whether every element is known before a run.</summary>
    public bool IsKnown => Array.TrueForAll(Resolved._elements, element => element.IsKnown);

    /// <summary>
    /// The signal itself, or what a <see cref="Deferred"/> one stands for. Use it before testing a signal's type.
    /// </summary>
    public Signal Resolved => this is DeferredSignal deferred ? deferred.Value : this;

    /// <summary>The one element of an array that has only one.</summary>
    public Expr Scalar =>
        IsArray && Count == 1 ? Elements[0] : throw new ModelException($"expected a scalar, but got {Describe()}");

    /// <summary>An element, counting row by row.</summary>
    public Expr this[int index] =>
        (uint)index < (uint)Count ? Elements[index] : throw new ModelException($"{Describe()} has no element {index}");

    /// <summary>An element of a matrix.</summary>
    public Expr this[int row, int column] => (uint)row < (uint)Shape.Rows && (uint)column < (uint)Shape.Columns
        ? Elements[row * Shape.Columns + column]
        : throw new ModelException($"{Describe()} has no element [{row}, {column}]");

    /// <summary>A run of elements, as a vector.</summary>
    public Signal this[Range range]
    {
        get
        {
            (int start, int length) = Span(range, Count);
            return Vector(Elements.Slice(start, length));
        }
    }

    /// <summary>A part of a matrix.</summary>
    public Signal this[Range rows, Range columns]
    {
        get
        {
            (int top, int height) = Span(rows, Shape.Rows);
            (int left, int width) = Span(columns, Shape.Columns);
            return Matrix(height, width, (i, j) => this[top + i, left + j]);
        }
    }

    /// <summary>
    /// A signal that is not asked for until it is used. Give an input to a user's function in this way, and the block has
    /// feedthrough only if the function reads it.
    /// </summary>
    public static Signal Deferred(Func<Signal> value) => new DeferredSignal(value);

    /// <summary>
    /// The signal as one of a derived type, or an error that names <paramref name="expected"/>, such as "a pose".
    /// </summary>
    public T As<T>(string expected) where T : Signal =>
        Resolved as T ?? throw new ModelException($"expected {expected}, but got {Describe()}");

    /// <summary>A signal of the same kind and shape with other elements. A derived type must override it.</summary>
    public virtual Signal WithElements(ReadOnlySpan<Expr> elements) => new(elements.ToArray(), _shape, _isBoolean);

    /// <summary>
    /// What kind of signal this is, for messages: "a vector of 3". Signals of one kind describe themselves alike.
    /// </summary>
    public virtual string Describe() => _shape.ToString();

    /// <summary>The elements' values, row by row, as by <see cref="Expr.ToDouble"/>.</summary>
    public double[] ToArray()
    {
        Expr[] elements = Resolved._elements;
        return IsKnown && Array.Exists(elements, element => element.Node is not null)
            ? TapeEvaluator.CurrentValues(elements, pin: true)
            : Array.ConvertAll(elements, element => element.ToDouble());
    }

    /// <summary>The elements, spelled as in a script.</summary>
    public override string ToString()
    {
        string Element(Expr e) => IsBoolean && e.Node is null ? (e.Constant != 0 ? "True" : "False") : e.ToString();
        string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";
        Expr[] elements = Resolved._elements;
        return Shape.Rank switch
        {
            0 => Element(elements[0]),
            1 => List(elements.Select(Element)),
            _ => List(elements.Chunk(Math.Max(1, Shape.Columns)).Select(row => List(row.Select(Element)))),
        };
    }

    /// <summary>Wraps an array that nobody else will change.</summary>
    internal static Signal Own(Shape shape, Expr[] elements, bool isBoolean = false) => new(elements, shape, isBoolean);

    /// <summary>The name of each element in results.</summary>
    internal virtual IEnumerable<string> ColumnNames(string name) =>
        Enumerable.Range(0, Count).Select(i => name + Shape.Subscript(i));

    private (int Start, int Length) Span(Range range, int count)
    {
        int start = range.Start.GetOffset(count);
        int end = range.End.GetOffset(count);
        return 0 <= start && start <= end && end <= count
            ? (start, end - start)
            : throw new ModelException($"{Describe()} has no elements {start} to {end - 1}");
    }

    private sealed class DeferredSignal(Func<Signal> source) : Signal([], Shape.Vector(0), false)
    {
        public Signal Value => field ??= source().Resolved;

        public override Signal WithElements(ReadOnlySpan<Expr> elements) => Value.WithElements(elements);

        public override string Describe() => Value.Describe();

        public override string ToString() => Value.ToString();
    }
}
