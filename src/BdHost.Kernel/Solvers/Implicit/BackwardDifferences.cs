using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// The recent past of a solution, as its backward differences at equal spacing: row 0 is the state, and the rows up to the
/// order are a polynomial in Newton's form. Two rows more tell the error at this order and the next.
/// </summary>
internal sealed unsafe class BackwardDifferences(int size)
{
    public const int MaxOrder = 5;

    private const int Lanes = AlignedVectors.Lanes;

    private readonly AlignedVectors _rows = new(MaxOrder + 3, size);

    public int Order { get; set; }

    public double Spacing { get; private set; }

    /// <summary>The sums 1 + 1/2 + ... + 1/k, which are the formulas' coefficients.</summary>
    public static double[] Harmonic { get; } = [0, 1, 3.0 / 2, 11.0 / 6, 25.0 / 12, 137.0 / 60];

    public Span<double> this[int row] => _rows.AsSpan(_rows[row]);

    private nint Stride => (nint)(_rows[1] - _rows[0]);

    /// <summary>Starts at order 1 from the state in row 0.</summary>
    public void Start(ReadOnlySpan<double> rates, double spacing)
    {
        Order = 1;
        Spacing = spacing;
        Span<double> first = this[1];
        for (int i = 0; i < first.Length; i++)
        {
            first[i] = spacing * rates[i];
        }
    }

    /// <summary>Extends the polynomial by one step, to a state and a slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(double* state, double* slope)
    {
        nint stride = Stride;
        int order = Order;
        double perStep = 1 / Spacing;
        double[] harmonic = Harmonic;
        double* rows = _rows[0];
        for (nint i = 0; i < _rows.PaddedSize; i += Lanes)
        {
            Vector512<double> rise = default;
            Vector512<double> rate = default;
            for (int row = order; row > 0; row--)
            {
                Vector512<double> difference = Vector512.Load(rows + row * stride + i);
                rise += difference;
                rate += harmonic[row] * difference;
            }

            (Vector512.Load(rows + i) + rise).Store(state + i);
            (rate * perStep).Store(slope + i);
        }
    }

    /// <summary>Takes in a new point, given by how far it lies from the prediction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(double* departure)
    {
        nint stride = Stride;
        int order = Order;
        double* rows = _rows[0];
        for (nint i = 0; i < _rows.PaddedSize; i += Lanes)
        {
            double* place = rows + (order + 1) * stride + i;
            Vector512<double> difference = Vector512.Load(departure + i);
            (difference - Vector512.Load(place)).Store(place + stride);
            difference.Store(place);
            for (int row = order; row >= 0; row--)
            {
                place -= stride;
                difference += Vector512.Load(place);
                difference.Store(place);
            }
        }
    }

    /// <summary>Describes the same polynomial at another spacing.</summary>
    public void Respace(double spacing)
    {
        // Row j of the table starts as the basis polynomials' values j new steps back, and is differenced in place.
        Span<double> table = stackalloc double[(MaxOrder + 1) * (MaxOrder + 1)];
        int width = Order + 1;
        for (int back = 0; back < width; back++)
        {
            Basis(-back * spacing / Spacing, table.Slice(back * width, width));
        }

        for (int pass = 1; pass < width; pass++)
        {
            for (int i = width * width - 1; i >= pass * width; i--)
            {
                table[i] = table[i - width] - table[i];
            }
        }

        // A difference depends only on those of its own order and above, so they can be replaced from the lowest up.
        for (int row = 1; row < width; row++)
        {
            Sum(row, table.Slice(row * width, width), _rows[row]);
        }

        Spacing = spacing;
    }

    /// <summary>The polynomial at a time, measured from its newest point.</summary>
    public void Evaluate(double offset, double* state)
    {
        Span<double> weights = stackalloc double[MaxOrder + 1];
        Basis(offset / Spacing, weights[..(Order + 1)]);
        Sum(0, weights[..(Order + 1)], state);
    }

    /// <summary>The largest element of a row, in tolerances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Norm(int row, Tolerance tolerance)
    {
        double* state = _rows[0];
        double* values = _rows[row];
        Vector512<double> largest = default;
        for (nint i = 0; i < _rows.PaddedSize; i += Lanes)
        {
            largest = MaxNorm.Include(largest, Vector512.Load(values + i) / tolerance.At(i, Vector512.Load(state + i)));
        }

        return MaxNorm.Across(largest);
    }

    private static void Basis(double steps, Span<double> values)
    {
        values[0] = 1;
        for (int row = 1; row < values.Length; row++)
        {
            values[row] = values[row - 1] * (steps + row - 1) / row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int firstRow, ReadOnlySpan<double> weights, double* result)
    {
        nint stride = Stride;
        double* rows = _rows[0];
        for (nint i = 0; i < _rows.PaddedSize; i += Lanes)
        {
            Vector512<double> sum = default;
            for (int row = weights.Length - 1; row >= firstRow; row--)
            {
                sum += weights[row] * Vector512.Load(rows + row * stride + i);
            }

            sum.Store(result + i);
        }
    }
}
