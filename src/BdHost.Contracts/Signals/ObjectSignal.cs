namespace BdHost;

/// <summary>
/// Any object on a wire, such as an image. Its one element is a handle: pass that to an <see cref="OpaqueFunction"/> that is
/// not pure, and read it there with <see cref="OpaqueCall.GetObject"/>. An object cannot be a state or a column of results.
/// </summary>
public sealed class ObjectSignal : Signal
{
    private ObjectSignal(Expr handle, object? constant) : base(Shape.Scalar, [handle]) => ConstantValue = constant;

    /// <summary>The object, if it is the same throughout the run; otherwise null.</summary>
    public object? ConstantValue { get; }

    /// <summary>An object that never changes.</summary>
    public static ObjectSignal Constant(object value) => new(new Source(value).Apply([], 1)[0], value);

    /// <summary>The object that opaque code gives by <see cref="OpaqueCall.SetObject"/> on this output.</summary>
    public static ObjectSignal FromOutput(Expr output) => new(output, null);

    /// <inheritdoc/>
    public override Signal WithElements(ReadOnlySpan<Expr> elements) => ConstantValue is not null
        ? this
        : throw new ModelException("an object can pass along wires, but cannot be stored or recorded");

    /// <inheritdoc/>
    public override string Describe() => ConstantValue is string ? "text" : "an object";

    /// <inheritdoc/>
    public override string ToString() => ConstantValue?.ToString() ?? Describe();

    internal override IEnumerable<string> ColumnNames(string name) =>
        throw new ModelException($"{name} is {Describe()}, and only numbers can be written as results");

    private sealed class Source(object value) : OpaqueFunction
    {
        public override bool IsPure => false;

        public override void Evaluate(OpaqueCall arguments) => arguments.SetObject(0, value);
    }
}
