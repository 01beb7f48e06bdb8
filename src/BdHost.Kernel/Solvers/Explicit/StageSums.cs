using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>The slopes of a Runge-Kutta step, and weighted sums of them, each made in one pass over memory.</summary>
internal sealed unsafe class StageSums
{
    private const int Lanes = AlignedVectors.Lanes;

    // Below this size scalars win: a wide load must wait for the narrow stores that have just filled it.
    private const int MinWideSize = 5;

    private readonly double*[] _slopes;
    private readonly int _size;
    private readonly int _paddedSize;

    /// <summary>Takes the first vectors of a set for the slopes.</summary>
    public StageSums(AlignedVectors vectors, int stages)
    {
        _size = vectors.Size;
        _paddedSize = vectors.PaddedSize;
        _slopes = new double*[stages];
        for (int stage = 0; stage < stages; stage++)
        {
            _slopes[stage] = vectors[stage];
        }
    }

    public double* this[int stage] => _slopes[stage];

    public void MakeFirst(int stage)
    {
        double* first = _slopes[0];
        _slopes[0] = _slopes[stage];
        _slopes[stage] = first;
    }

    /// <summary>Sets result = start + step * sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double* start, double step, ReadOnlySpan<StageTerm> terms, double* result)
    {
        if (_size >= MinWideSize)
        {
            AddWide(start, step, terms, result);
            return;
        }

        for (int i = 0; i < _size; i++)
        {
            result[i] = double.MultiplyAddEstimate(step, Sum(terms, i), start[i]);
        }
    }

    /// <summary>The largest element of step * sum, in tolerances; NaN if that or the end state is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Norm(double step, ReadOnlySpan<StageTerm> terms, double* start, double* end, Tolerance tolerance)
    {
        if (_size >= MinWideSize)
        {
            return step * NormWide(terms, start, end, tolerance);
        }

        double largest = 0;
        for (int i = 0; i < _size; i++)
        {
            double allowed = tolerance.At(i, Scalars.Max(Math.Abs(start[i]), Math.Abs(end[i])));
            largest = MaxNorm.Include(largest, (Sum(terms, i) + 0 * end[i]) / allowed);
        }

        return step * largest;
    }

    /// <summary>One element of a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(ReadOnlySpan<StageTerm> terms, int index)
    {
        double sum = 0;
        foreach (StageTerm term in terms)
        {
            sum = double.MultiplyAddEstimate(term.Weight, _slopes[term.Stage][index], sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWide(double* start, double step, ReadOnlySpan<StageTerm> terms, double* result)
    {
        Vector512<double> h = Vector512.Create(step);
        nint i = 0;
        for (; i + 4 * Lanes <= _paddedSize; i += 4 * Lanes)
        {
            Vector512<double> a = default;
            Vector512<double> b = default;
            Vector512<double> c = default;
            Vector512<double> d = default;
            foreach (StageTerm term in terms)
            {
                Vector512<double> weight = Vector512.Create(term.Weight);
                double* slope = _slopes[term.Stage] + i;
                a = Vector512.MultiplyAddEstimate(weight, Vector512.Load(slope), a);
                b = Vector512.MultiplyAddEstimate(weight, Vector512.Load(slope + Lanes), b);
                c = Vector512.MultiplyAddEstimate(weight, Vector512.Load(slope + 2 * Lanes), c);
                d = Vector512.MultiplyAddEstimate(weight, Vector512.Load(slope + 3 * Lanes), d);
            }

            Vector512.MultiplyAddEstimate(h, a, Vector512.Load(start + i)).Store(result + i);
            Vector512.MultiplyAddEstimate(h, b, Vector512.Load(start + i + Lanes)).Store(result + i + Lanes);
            Vector512.MultiplyAddEstimate(h, c, Vector512.Load(start + i + 2 * Lanes)).Store(result + i + 2 * Lanes);
            Vector512.MultiplyAddEstimate(h, d, Vector512.Load(start + i + 3 * Lanes)).Store(result + i + 3 * Lanes);
        }

        for (; i < _paddedSize; i += Lanes)
        {
            Vector512.MultiplyAddEstimate(h, SumWide(terms, i), Vector512.Load(start + i)).Store(result + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double NormWide(ReadOnlySpan<StageTerm> terms, double* start, double* end, Tolerance tolerance)
    {
        Vector512<double> largest = default;
        for (nint i = 0; i < _paddedSize; i += Lanes)
        {
            Vector512<double> last = Vector512.Load(end + i);
            Vector512<double> size = Vector512.MaxNative(Vector512.Abs(Vector512.Load(start + i)), Vector512.Abs(last));
            largest = MaxNorm.Include(largest, (SumWide(terms, i) + (last - last)) / tolerance.At(i, size));
        }

        return MaxNorm.Across(largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> SumWide(ReadOnlySpan<StageTerm> terms, nint index)
    {
        Vector512<double> sum = default;
        foreach (StageTerm term in terms)
        {
            sum = Vector512.MultiplyAddEstimate(Vector512.Create(term.Weight), Vector512.Load(_slopes[term.Stage] + index), sum);
        }

        return sum;
    }
}
