using System.Numerics;

namespace BdHost.Language;

/// <summary>
/// An array of complex numbers, as two real arrays of one shape, so that it is indexed, shared and reshaped as they are. A single
/// number is a <see cref="Complex"/>. Both are values of scripts, and never signals.
/// </summary>
internal sealed record ComplexArray(NdArray Real, NdArray Imaginary)
{
    public Shape Shape => Real.Shape;

    /// <summary>The array, or the plain number if it has no dimensions.</summary>
    public object Unwrapped => Shape.Rank == 0 ? this[0] : this;

    public Complex this[int index] => new(Real[index].ToDouble(), Imaginary[index].ToDouble());

    /// <summary>Whether a value is complex, or is a list with something complex in it or in its rows.</summary>
    public static bool IsIn(object? value) => IsIn(value, depth: 3);

    public static ComplexArray Of(object? value) =>
        value as ComplexArray ?? new(AsReal(NdArray.Of(Part(value, false))), AsReal(NdArray.Of(Part(value, true))));

    public static ComplexArray Create(Shape shape, Func<int, Complex> element)
    {
        Complex[] elements = [.. Enumerable.Range(0, Limits.CheckElements(shape.Count)).Select(element)];
        return new(
            NdArray.Create(shape, ElementKind.Real, i => elements[i].Real),
            NdArray.Create(shape, ElementKind.Real, i => elements[i].Imaginary));
    }

    /// <summary>Does to each part what a linear operation does to real values, and joins the results.</summary>
    /// <param name="operation">It is told whether it is to work on the imaginary parts.</param>
    public static object ByParts(Func<bool, object?> operation) =>
        new ComplexArray(AsReal(NdArray.Of(operation(false))), AsReal(NdArray.Of(operation(true)))).Unwrapped;

    /// <summary>The same for a product, which is linear in each of two values.</summary>
    public static object Product(object? a, object? b, Func<NdArray, NdArray, object?> multiply)
    {
        ComplexArray p = Of(a);
        ComplexArray q = Of(b);
        NdArray Times(NdArray x, NdArray y) => NdArray.Of(multiply(x, y));
        return ByParts(isImaginary => isImaginary
            ? NdArray.Zip(Times(p.Real, q.Imaginary), Times(p.Imaginary, q.Real), ElementKind.Real, (x, y) => x + y)
            : NdArray.Zip(Times(p.Real, q.Real), Times(p.Imaginary, q.Imaginary), ElementKind.Real, (x, y) => x - y));
    }

    /// <summary>A value with each number in it replaced by one of its parts.</summary>
    public static object? Part(object? value, bool isImaginary)
    {
        Execution.Descend();
        return value switch
        {
            Complex number => isImaginary ? number.Imaginary : number.Real,
            ComplexArray array => isImaginary ? array.Imaginary : array.Real,
            ScriptList => new ScriptList(Value.ToItems(value).Select(item => Part(item, isImaginary))),
            object?[] tuple => Array.ConvertAll(tuple, item => Part(item, isImaginary)),
            _ when !isImaginary => value,
            ScriptSlice => throw new ModelException("a range cannot be joined to complex numbers; write np.arange"),
            _ => NdArray.Of(value).Map(_ => 0).Unwrapped,
        };
    }

    /// <summary>Combines two values element by element, with broadcasting.</summary>
    public static ComplexArray Zip(object? a, object? b, Func<Complex, Complex, Complex> combine)
    {
        ComplexArray p = Of(a);
        ComplexArray q = Of(b);
        Shape shape = NdArray.Zip(p.Real, q.Real, ElementKind.Real, (x, _) => x).Shape;
        ComplexArray Stretched(ComplexArray array) => new(
            NdArray.From(array.Real.ToSignal().BroadcastTo(shape)), NdArray.From(array.Imaginary.ToSignal().BroadcastTo(shape)));
        p = Stretched(p);
        q = Stretched(q);
        return Create(shape, i => combine(p[i], q[i]));
    }

    public object Map(Func<Complex, Complex> function) => Create(Shape, i => function(this[i])).Unwrapped;

    public object MapToReal(Func<Complex, double> function, ElementKind kind = ElementKind.Real) =>
        NdArray.Create(Shape, kind, i => function(this[i])).Unwrapped;

    /// <summary>Its numbers, or for a matrix its rows.</summary>
    public IEnumerable<object?> Items() => Enumerable.Range(0, Shape.Rows)
        .Select(object? (i) => Shape.Rank == 2 ? new ComplexArray(Real.Row(i), Imaginary.Row(i)) : this[i]);

    /// <summary>The form that plugins get.</summary>
    public Array Export()
    {
        if (Shape.Rank < 2)
        {
            return Enumerable.Range(0, Shape.Count).Select(i => this[i]).ToArray();
        }

        var matrix = new Complex[Shape.Rows, Shape.Columns];
        for (int i = 0; i < Shape.Count; i++)
        {
            matrix[i / Shape.Columns, i % Shape.Columns] = this[i];
        }

        return matrix;
    }

    private static NdArray AsReal(NdArray array) => array.Kind == ElementKind.Real ? array : array.Map(x => x);

    private static bool IsIn(object? value, int depth) => value switch
    {
        Complex or ComplexArray => true,
        ScriptList list => depth > 0 && list.Items.Any(item => IsIn(item, depth - 1)),
        object?[] tuple => depth > 0 && Array.Exists(tuple, item => IsIn(item, depth - 1)),
        _ => false,
    };
}
