namespace BdHost.Kernel;

/// <summary>
/// Solves for changes in the shares of sliding switches. Contacts can be redundant, as when two brakes hold one shaft, so this is
/// elimination with complete pivoting that leaves alone the shares that are not needed.
/// </summary>
internal sealed class ShareSolver
{
    /// <summary>A pivot below this, once rows and columns are scaled to one, marks a redundant switch.</summary>
    private const double MinPivot = 1e-11;

    private double[] _matrix = [];
    private double[] _scales = [];
    private int[] _columns = [];
    private int _size;

    /// <summary>Space for the matrix, row by row, with the right-hand side as a last column.</summary>
    public Span<double> Begin(int size)
    {
        if (size > _scales.Length)
        {
            _matrix = new double[size * (size + 1)];
            _scales = new double[size];
            _columns = new int[size];
        }

        _size = size;
        return _matrix.AsSpan(0, size * (size + 1));
    }

    public void Solve(Span<double> solution)
    {
        Equilibrate();
        int rank = 0;
        for (; rank < _size && BringPivot(rank); rank++)
        {
            for (int row = rank + 1; row < _size; row++)
            {
                MatrixProduct.AddScaled(Row(row)[rank..], -Row(row)[rank] / Row(rank)[rank], Row(rank)[rank..]);
            }
        }

        solution[.._size].Clear();
        for (int i = rank - 1; i >= 0; i--)
        {
            Span<double> row = Row(i);
            for (int j = i + 1; j < rank; j++)
            {
                row[_size] -= row[j] * Row(j)[_size];
            }

            row[_size] /= row[i];
            solution[_columns[i]] = row[_size] * _scales[_columns[i]];
        }
    }

    private static double Inverse(double largest) => largest is > 0 and < double.PositiveInfinity ? 1 / largest : 0;

    private Span<double> Row(int index) => _matrix.AsSpan(index * (_size + 1), _size + 1);

    private void Equilibrate()
    {
        for (int i = 0; i < _size; i++)
        {
            double largest = double.IsFinite(Row(i)[_size]) ? 0 : double.NaN;
            foreach (double entry in Row(i)[.._size])
            {
                largest = Math.Max(largest, Math.Abs(entry));
            }

            // A row that is not finite gets a scale of zero, and so drops out.
            double scale = Inverse(largest);
            foreach (ref double entry in Row(i))
            {
                entry = scale == 0 ? 0 : scale * entry;
            }
        }

        for (int j = 0; j < _size; j++)
        {
            double largest = 0;
            for (int i = 0; i < _size; i++)
            {
                largest = Math.Max(largest, Math.Abs(Row(i)[j]));
            }

            _scales[j] = Inverse(largest);
            _columns[j] = j;
            for (int i = 0; i < _size; i++)
            {
                Row(i)[j] *= _scales[j];
            }
        }
    }

    private bool BringPivot(int place)
    {
        int bestRow = -1;
        int bestColumn = -1;
        double largest = MinPivot;
        for (int i = place; i < _size; i++)
        {
            Span<double> row = Row(i);
            for (int j = place; j < _size; j++)
            {
                if (Math.Abs(row[j]) > largest)
                {
                    bestRow = i;
                    bestColumn = j;
                    largest = Math.Abs(row[j]);
                }
            }
        }

        if (bestRow < 0)
        {
            return false;
        }

        for (int j = 0; j <= _size; j++)
        {
            (Row(place)[j], Row(bestRow)[j]) = (Row(bestRow)[j], Row(place)[j]);
        }

        for (int i = 0; i < _size; i++)
        {
            (Row(i)[place], Row(i)[bestColumn]) = (Row(i)[bestColumn], Row(i)[place]);
        }

        (_columns[place], _columns[bestColumn]) = (_columns[bestColumn], _columns[place]);
        return true;
    }
}
