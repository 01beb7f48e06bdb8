using System.Numerics;

namespace BdHost;

/// <summary>A large matrix product. Its inputs are the two matrices, row by row.</summary>
internal sealed class MatrixProduct(int rows, int inner, int columns) : OpaqueFunction
{
    /// <summary>The rows of the result.</summary>
    public int Rows => rows;

    public int Inner => inner;

    public int Columns => columns;

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sums = Vector<double>.Zero;
        int i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(target[i..]) + factor * new Vector<double>(source[i..])).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    public override void Evaluate(OpaqueCall arguments)
    {
        ReadOnlySpan<double> b = arguments.Inputs[(rows * inner)..];
        arguments.Outputs.Clear();
        for (int i = 0; i < rows; i++)
        {
            ReadOnlySpan<double> row = arguments.Inputs.Slice(i * inner, inner);
            if (columns == 1)
            {
                arguments.Outputs[i] = Dot(row, b);
                continue;
            }

            for (int k = 0; k < inner; k++)
            {
                AddScaled(arguments.Outputs.Slice(i * columns, columns), row[k], b.Slice(k * columns, columns));
            }
        }
    }

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) =>
        (Product(direction, inputs) + Product(inputs, direction)).Elements.ToArray();

    private Signal Product(ReadOnlySpan<Expr> leftFrom, ReadOnlySpan<Expr> rightFrom) => LinearAlgebra.Multiply(
        new Signal(Shape.Matrix(rows, inner), leftFrom[..(rows * inner)]),
        new Signal(Shape.Matrix(inner, columns), rightFrom[(rows * inner)..]));
}
