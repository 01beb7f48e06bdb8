using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>Where each part of a Dormand-Prince step is in a <see cref="StepFrame"/>, or in the lanes of a sweep.</summary>
/// <param name="Size">The number of states.</param>
internal readonly record struct FramePlaces(int Size)
{
    /// <summary>The states at the start of the step.</summary>
    public const int Start = 0;

    public int FirstSlope => Size;

    /// <summary>The absolute tolerance of each state.</summary>
    public int Absolute => 2 * Size;

    public int From => 3 * Size;

    public int To => From + 1;

    public int Relative => From + 2;

    /// <summary>The states at the end. An attempt reads what comes before this, and writes from here on.</summary>
    public int End => From + 3;

    public int LastSlope => End + Size;

    /// <summary>The error in tolerances; NaN if anything was not finite.</summary>
    public int Error => End + 2 * Size;

    /// <summary>How the dense output differs from the cubic through both ends: see <see cref="Tableau.DenseWeights"/>.</summary>
    public int Bulge => Error + 1;

    /// <summary>The state of the last inner stage. It and its slope tell of stiffness.</summary>
    public int InnerState => Bulge + Size;

    public int InnerSlope => Bulge + 2 * Size;

    /// <summary>Where the inputs that depend on the model begin.</summary>
    public int Count => Bulge + 3 * Size;
}

/// <summary>One Dormand-Prince step in one buffer, which compiled programs read as if it were the states.</summary>
internal sealed unsafe class StepFrame
{
    private readonly AlignedVectors _memory;
    private readonly double* _times;
    private readonly int _size;

    /// <param name="size">The number of states.</param>
    /// <param name="count">How many numbers its programs read in all.</param>
    public StepFrame(int size, int count)
    {
        Places = new FramePlaces(size);
        _size = size;
        _memory = new AlignedVectors(1, count);
        Numbers = _memory[0];
        _times = Numbers + Places.From;
    }

    public FramePlaces Places { get; }

    public double* Numbers { get; }

    public ref double From => ref _times[0];

    public ref double To => ref _times[1];

    /// <summary>
    /// Whether it holds the step that the run's solver has just taken. The solver sets this, and the run clears it.
    /// </summary>
    public bool IsTaken { get; set; }

    /// <summary>Whether the run has looked at the step in it. Whoever puts a step there clears this.</summary>
    public bool IsWatched { get; set; }

    public Span<double> All => _memory.AsSpan(Numbers);

    /// <summary>A part with a number for each state.</summary>
    public Span<double> this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Numbers + place, _size);
    }

    /// <summary>The dense output, for two states at a time.</summary>
    public void Interpolate(double time, Span<double> state)
    {
        var places = new FramePlaces(_size);
        double* start = Numbers;
        double* first = start + places.FirstSlope;
        double* bulge = start + places.Bulge;
        double* end = start + places.End;
        double* last = start + places.LastSlope;
        Vector128<double> length = Vector128.Create(To - From);
        Vector128<double> share = Vector128.Create((time - From) / (To - From));
        Vector128<double> rest = Vector128<double>.One - share;
        state = state[.._size];
        for (int i = 0; i < state.Length; i += 2)
        {
            Vector128<double> from = Vector128.Load(start + i);
            Vector128<double> rise = Vector128.Load(end + i) - from;
            Vector128<double> lead = length * Vector128.Load(first + i) - rise;
            Vector128<double> lag = rise - length * Vector128.Load(last + i) - lead;
            Vector128<double> pair = from + share * (rise + rest * (lead + share * (lag + rest * Vector128.Load(bulge + i))));
            if (i + 1 < state.Length)
            {
                pair.StoreUnsafe(ref state[i]);
            }
            else
            {
                state[i] = pair.ToScalar();
            }
        }
    }
}
