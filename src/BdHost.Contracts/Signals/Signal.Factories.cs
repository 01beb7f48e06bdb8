using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BdHost;

public partial class Signal
{
    /// <summary>A scalar.</summary>
    public static implicit operator Signal(double value) => Own(Shape.Scalar, [value]);

    /// <summary>A scalar.</summary>
    public static implicit operator Signal(Expr value) => Own(Shape.Scalar, [value]);

    /// <summary>A vector.</summary>
    public static implicit operator Signal(double[] values) => Vector(values.Length, i => values[i]);

    /// <summary>A matrix.</summary>
    public static implicit operator Signal(double[,] values) =>
        Matrix(values.GetLength(0), values.GetLength(1), (i, j) => values[i, j]);

    /// <summary>A vector of the given elements.</summary>
    public static Signal Vector(params ReadOnlySpan<Expr> elements) => new(Shape.Vector(elements.Length), elements);

    /// <summary>A vector whose elements a function gives.</summary>
    public static Signal Vector(int length, Func<int, Expr> element) => Generate(Shape.Vector(length), element);

    /// <summary>A matrix whose elements a function of row and column gives.</summary>
    public static Signal Matrix(int rows, int columns, Func<int, int, Expr> element) =>
        Generate(Shape.Matrix(rows, columns), i => element(i / columns, i % columns));

    /// <summary>A matrix of the given rows.</summary>
    public static Signal Matrix(params Expr[][] rows)
    {
        int columns = rows.Length == 0 ? 0 : rows[0].Length;
        return Array.TrueForAll(rows, row => row.Length == columns)
            ? Matrix(rows.Length, columns, (i, j) => rows[i][j])
            : throw new ModelException("the rows of a matrix must all be equally long");
    }

    /// <summary>An array of zeros.</summary>
    public static Signal Zeros(Shape shape) => Own(shape, new Expr[shape.Count]);

    /// <summary>An identity matrix.</summary>
    public static Signal Identity(int size) => Matrix(size, size, (i, j) => i == j ? 1 : 0);

    /// <summary>One vector of all the elements of the given arrays.</summary>
    public static Signal Concatenate(params IEnumerable<Signal> parts)
    {
        var elements = new List<Expr>();
        foreach (Signal part in parts)
        {
            elements.AddRange(part.RequireArray().Elements);
            _ = Shape.Vector(elements.Count);
        }

        return Own(Shape.Vector(elements.Count), [.. elements]);
    }

    /// <summary>
    /// A script's value as a signal. Numbers, truth values, and lists of them or of equal vectors become arrays; a dictionary
    /// becomes a <see cref="DictionarySignal"/>; text and other objects become an <see cref="ObjectSignal"/>.
    /// </summary>
    public static Signal From(object? value) => value switch
    {
        Signal signal => signal.Resolved,
        Expr number => number,
        double number => number,
        bool truth => Own(Shape.Scalar, [truth ? 1 : 0], isBoolean: true),
        int or long or float => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        double[] vector => vector,
        double[,] matrix => matrix,
        null => throw new ModelException("expected a value, but got None"),
        Complex or Complex[] or Complex[,] =>
            throw new ModelException("a complex number cannot stand here, or be a signal; take its np.real, np.imag or abs"),
        _ when !RuntimeHelpers.TryEnsureSufficientExecutionStack() => throw new ModelException("the value contains itself"),
        IDictionary items => new DictionarySignal(items.Keys.Cast<object>().Select(key =>
            KeyValuePair.Create(Convert.ToString(key, CultureInfo.InvariantCulture) ?? "", From(items[key])))),
        IList items => Stack([.. items.Cast<object?>().Select(From)]),
        _ => ObjectSignal.Constant(value),
    };

    private static Signal Generate(Shape shape, Func<int, Expr> element)
    {
        var elements = new Expr[shape.Count];
        for (int i = 0; i < elements.Length; i++)
        {
            elements[i] = element(i);
        }

        return Own(shape, elements);
    }

    private static Signal Stack(Signal[] items)
    {
        Shape each = items.Length == 0 ? Shape.Scalar : items[0].Shape;
        foreach (Signal item in items)
        {
            if (!item.IsArray || item.Shape.Rank == 2)
            {
                throw new ModelException($"an array holds numbers or rows of numbers, not {item.Describe()}");
            }

            if (item.Shape != each)
            {
                throw new ModelException($"{each} and {item.Shape} cannot be rows of one array");
            }
        }

        Shape shape = each.Rank == 0 ? Shape.Vector(items.Length) : Shape.Matrix(items.Length, each.Count);
        return Own(shape, Concatenate(items)._elements, items.Length > 0 && Array.TrueForAll(items, item => item.IsBoolean));
    }
}
