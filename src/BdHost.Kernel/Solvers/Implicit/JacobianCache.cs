using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>A system's Jacobian at the point where it was last asked for.</summary>
internal sealed class JacobianCache
{
    private readonly OdeSystem _system;
    private readonly double[] _direction;
    private readonly double[] _image;
    private double[] _entries;
    private double[] _spare;
    private (long Version, double Value) _fastestRate = (-1, 0);

    public JacobianCache(OdeSystem system)
    {
        _system = system;
        Pattern = system.JacobianPattern;
        _entries = new double[Pattern.Columns.Length];
        _spare = new double[Pattern.Columns.Length];
        _direction = new double[system.Size];
        _image = new double[system.Size];
    }

    public SparsePattern Pattern { get; }

    public ReadOnlySpan<double> Entries => _entries;

    /// <summary>Changes whenever the entries do, so that the factors of a linear system are kept.</summary>
    public long Version { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(double time, ReadOnlySpan<double> state)
    {
        _system.Jacobian(time, state, _spare);

        // An infinite slope would freeze its state. With zero, Newton's method still converges once the step is short enough.
        foreach (ref double entry in _spare.AsSpan())
        {
            entry = double.IsFinite(entry) ? entry : 0;
        }

        if (!MemoryMarshal.AsBytes(_spare.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(Entries)))
        {
            (_entries, _spare) = (_spare, _entries);
            Version++;
        }
    }

    /// <summary>
    /// Roughly the largest magnitude of an eigenvalue, by the power method. The growth is averaged over several products, as
    /// it swings from one to the next when the eigenvalues are a complex pair.
    /// </summary>
    public double FastestRate()
    {
        if (_fastestRate.Version != Version)
        {
            _fastestRate = (Version, MeasureFastestRate());
        }

        return _fastestRate.Value;
    }

    private double MeasureFastestRate()
    {
        const int Settling = 6;
        const int Measured = 8;

        // An irregular start, not quite centred on zero, so that no symmetry of the model makes it miss an eigenvector.
        const double Centre = 0.45;
        for (int i = 0; i < _direction.Length; i++)
        {
            _direction[i] = (i + 1) * GoldenRatio.Fraction % 1 - Centre;
        }

        double logGrowth = 0;
        for (int product = 0; product < Settling + Measured; product++)
        {
            double growth = MultiplyDirection();
            if (growth is 0 or double.PositiveInfinity)
            {
                return growth;
            }

            logGrowth += product < Settling ? 0 : Math.Log(growth);
        }

        return Math.Exp(logGrowth / Measured);
    }

    private double MultiplyDirection()
    {
        ReadOnlySpan<int> starts = Pattern.RowStarts.Span;
        ReadOnlySpan<int> columns = Pattern.Columns.Span;
        double largest = 0;
        for (int row = 0; row < _image.Length; row++)
        {
            double sum = 0;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                sum += _entries[entry] * _direction[columns[entry]];
            }

            _image[row] = sum;
            largest = MaxNorm.Include(largest, sum);
        }

        for (int i = 0; i < _image.Length; i++)
        {
            _direction[i] = _image[i] / largest;
        }

        return largest;
    }
}
