using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BdHost.Kernel;

/// <summary>
/// The product of a constant matrix with a vector. The matrix is packed once into panels of as many rows as the registers can sum
/// at a time, so that a product reads it straight through (Goto and van de Geijn, Anatomy of high-performance matrix
/// multiplication, 2008). Immutable, so all runs share it.
/// </summary>
internal sealed class ConstantMatrix : OpaqueFunction
{
    private const int CacheLineBytes = 64;

    private readonly Panel[] _panels;
    private readonly double[] _packed;

    public ConstantMatrix(int rows, int columns, Func<int, int, double> entry)
    {
        Rows = rows;
        Columns = columns;
        int registers = (rows + VectorNumbers.Lanes - 1) / VectorNumbers.Lanes;
        _panels = new Panel[(registers + PanelKernel.MaxRegisters - 1) / PanelKernel.MaxRegisters];
        _packed = GC.AllocateArray<double>(checked(PaddedRows * columns + CacheLineBytes), pinned: true);
        int place = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_packed, 0) & (CacheLineBytes - 1)) / sizeof(double);
        for (int k = 0; k < _panels.Length; k++)
        {
            int top = k * registers / _panels.Length * VectorNumbers.Lanes;
            int bottom = (k + 1) * registers / _panels.Length * VectorNumbers.Lanes;
            _panels[k] = Pack(top, bottom, place, (i, j) => i < rows ? entry(i, j) : 0);
            place += _panels[k].Height * _panels[k].Width;
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>How many numbers a product writes: whole registers.</summary>
    public int PaddedRows => (Rows + VectorNumbers.Lanes - 1) / VectorNumbers.Lanes * VectorNumbers.Lanes;

    public override void Evaluate(OpaqueCall arguments) => MultiplyPlainly(arguments.Inputs, arguments.Outputs);

    /// <summary>The code for one product.</summary>
    /// <param name="vector">Where the vector is.</param>
    /// <param name="product">Where in the scratch buffer the product goes. The number after its padded rows is used too.</param>
    public Method Bind(Access vector, int product) => new Product(this, vector, product).Run;

    /// <summary>Columns of zeros at either end are left out, which halves a triangular matrix.</summary>
    private Panel Pack(int top, int bottom, int start, Func<int, int, double> entry)
    {
        bool IsEmpty(int column) => Enumerable.Range(top, bottom - top).All(row => entry(row, column) == 0);
        int left = 0;
        int right = Columns;
        while (right - left > 1 && IsEmpty(left))
        {
            left++;
        }

        while (right - left > 1 && IsEmpty(right - 1))
        {
            right--;
        }

        var panel = new Panel(top, bottom - top, left, right - left, start, PanelKernel.For(bottom - top));
        for (int j = 0; j < panel.Width; j++)
        {
            for (int i = 0; i < panel.Height; i++)
            {
                _packed[start + j * panel.Height + i] = entry(top + i, left + j);
            }
        }

        return panel;
    }

    /// <summary>As everywhere in the graph, a zero entry removes its term even if that holds a NaN.</summary>
    private void MultiplyPlainly(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        foreach (Panel panel in _panels)
        {
            for (int j = 0; j < panel.Width; j++)
            {
                for (int i = 0; i < panel.Height; i++)
                {
                    if (_packed[panel.Start + j * panel.Height + i] is var entry and not 0)
                    {
                        product[panel.Top + i] += entry * vector[panel.Left + j];
                    }
                }
            }
        }
    }

    private sealed record Panel(int Top, int Height, int Left, int Width, int Start, PanelKernel.Multiply Multiply);

    private sealed class Product(ConstantMatrix matrix, Access vector, int product)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(double time, ref double state, ref double held, ref double results, ref double scratch, CallSite[] _)
        {
            ref double x = ref Unsafe.Add(ref Moves.Buffer(vector.Store, ref time, ref state, ref held, ref results, ref scratch),
                vector.Index);
            ref double y = ref Unsafe.Add(ref scratch, product);

            // Every other product takes the panels backwards, and so begins with those that are still in the cache.
            ref double isBackwards = ref Unsafe.Add(ref y, matrix.PaddedRows);
            isBackwards = 1 - isBackwards;
            Panel[] panels = matrix._panels;
            bool isFinite = true;
            for (int k = 0; k < panels.Length; k++)
            {
                Panel panel = panels[isBackwards == 0 ? k : panels.Length - 1 - k];
                ref double sums = ref Unsafe.Add(ref y, panel.Top);
                panel.Multiply(ref matrix._packed[panel.Start], ref Unsafe.Add(ref x, panel.Left), panel.Width, ref sums);

                // An element of the vector that is not finite reaches every row of a panel.
                isFinite &= double.IsFinite(sums);
            }

            if (!isFinite)
            {
                matrix.MultiplyPlainly(
                    MemoryMarshal.CreateSpan(ref x, matrix.Columns), MemoryMarshal.CreateSpan(ref y, matrix.Rows));
            }
        }
    }
}
