namespace BdHost.Kernel;

/// <summary>
/// Some values on each side of every boundary that the motion slides along, and the mixtures between them. With k sliding
/// switches, the 2^k choices of sides are the corners of a cube. A switch's "share" is the weight of its upper side, and a
/// mixture is multilinear in the shares (Alexander and Seidman, 1998; Dieci and Lopez, 2009).
/// </summary>
/// <remarks>
/// Mostly the switches' effects simply add up, and k + 2 corners are enough. Corner 0 has all switches below, corner i + 1 has
/// only switch i above, and corner k + 1 has all above, as a check. If that check fails, all 2^k are evaluated instead, and bit i
/// of a corner's number is the side of switch i.
/// </remarks>
internal sealed class Corners
{
    /// <summary>With more switches than this that act together, only the effect of each alone is mixed.</summary>
    private const int MaxCoupledSwitches = 10;

    // What is left of a sum, as a share of its terms, when they cancel but for rounding.
    private const double RoundingShare = 64 * StepControl.Epsilon;

    // The switches' effects count as adding up if they do so to within this share of their size.
    private const double CouplingTolerance = 1e-9;

    private double[] _values = [];
    private double[] _folded = [];
    private int _width;
    private int _count;

    /// <summary>Puts each sliding switch on a side, and computes the values there.</summary>
    public interface ISource
    {
        void Evaluate(ReadOnlySpan<bool> isAbove, Span<double> values);
    }

    /// <summary>Whether the mixture is linear in the shares.</summary>
    public bool IsLinear { get; private set; }

    /// <summary>Whether the switches act together, and are too many for that to be followed.</summary>
    public bool IsApproximate { get; private set; }

    /// <summary>Evaluates the corners that are needed, and last of all that with every switch below its boundary.</summary>
    public void Load<TSource>(TSource source, Span<bool> isAbove, int width)
        where TSource : ISource, allows ref struct
    {
        _count = isAbove.Length;
        _width = width;
        Reserve(_count + 2);
        isAbove.Fill(true);
        if (_count > 1)
        {
            source.Evaluate(isAbove, Corner(_count + 1));
        }

        for (int i = _count; i >= 0; i--)
        {
            isAbove.Clear();
            if (i > 0)
            {
                isAbove[i - 1] = true;
            }

            source.Evaluate(isAbove, Corner(i));
        }

        bool isAdditive = _count < 2 || IsAdditive();
        IsApproximate = !isAdditive && _count > MaxCoupledSwitches;
        IsLinear = isAdditive || IsApproximate;
        if (IsLinear)
        {
            return;
        }

        Reserve(1 << _count);
        for (int corner = (1 << _count) - 1; corner >= 0; corner--)
        {
            for (int i = 0; i < _count; i++)
            {
                isAbove[i] = (corner >> i & 1) != 0;
            }

            source.Evaluate(isAbove, Corner(corner));
        }
    }

    /// <summary>One value's mixture. Terms that cancel give exactly zero, so that what sticks does not creep.</summary>
    public double Mix(int entry, ReadOnlySpan<double> shares)
    {
        double lowest = _values[entry];
        double sum = lowest;
        double size = Math.Abs(lowest);
        if (IsLinear)
        {
            for (int i = 0; i < _count; i++)
            {
                double change = Change(lowest, _values[(i + 1) * _width + entry]);
                sum += shares[i] * change;
                size += Math.Abs(change);
            }
        }
        else
        {
            sum = Fold(entry, shares, ref size);
        }

        return Math.Abs(sum) < RoundingShare * size ? 0 : sum;
    }

    /// <summary>The derivative of one value's mixture by one share.</summary>
    public double Slope(int entry, Span<double> shares, int index)
    {
        double share = shares[index];
        double size = 0;
        double below = _values[entry];
        double above = _values[(index + 1) * _width + entry];
        if (!IsLinear)
        {
            shares[index] = 0;
            below = Fold(entry, shares, ref size);
            shares[index] = 1;
            above = Fold(entry, shares, ref size);
            shares[index] = share;
        }

        double slope = Change(below, above);
        return Math.Abs(slope) < RoundingShare * Math.Abs(below) ? 0 : slope;
    }

    /// <summary>A value that the switch does not touch comes through as it is, even an infinity.</summary>
    private static double Change(double from, double to) => from.Equals(to) ? 0 : to - from;

    private Span<double> Corner(int index) => _values.AsSpan(index * _width, _width);

    private void Reserve(int corners)
    {
        _values = _values.Length < corners * _width ? new double[corners * _width] : _values;
        _folded = _folded.Length < corners ? new double[corners] : _folded;
    }

    /// <summary>The multilinear mixture, by interpolating along one switch at a time. Also finds the largest term.</summary>
    private double Fold(int entry, ReadOnlySpan<double> shares, ref double size)
    {
        for (int corner = 0; corner < 1 << _count; corner++)
        {
            _folded[corner] = _values[corner * _width + entry];
            size = Math.Max(size, Math.Abs(_folded[corner]));
        }

        for (int i = _count - 1; i >= 0; i--)
        {
            for (int corner = 0; corner < 1 << i; corner++)
            {
                _folded[corner] += shares[i] * Change(_folded[corner], _folded[corner + (1 << i)]);
            }
        }

        return _folded[0];
    }

    private bool IsAdditive()
    {
        for (int entry = 0; entry < _width; entry++)
        {
            double lowest = _values[entry];
            double gap = Change(lowest, _values[(_count + 1) * _width + entry]);
            double size = 0;
            for (int i = 1; i <= _count; i++)
            {
                double change = Change(lowest, _values[i * _width + entry]);
                gap -= change;
                size += Math.Abs(change);
            }

            if (Math.Abs(gap) > CouplingTolerance * size + _count * RoundingShare * Math.Abs(lowest))
            {
                return false;
            }
        }

        return true;
    }
}
