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

    /// <param name="size">The number of states.</param>
    /// <param name="count">How many numbers its programs read in all.</param>
    public StepFrame(int size, int count)
    {
        Places = new FramePlaces(size);
        _memory = new AlignedVectors(1, count);
        Numbers = _memory[0];
    }

    public FramePlaces Places { get; }

    public double* Numbers { get; }

    public ref double From => ref Numbers[Places.From];

    public ref double To => ref Numbers[Places.To];

    /// <summary>
    /// Whether it holds the step that the run's solver has just taken. The solver sets this, and the run clears it.
    /// </summary>
    public bool IsTaken { get; set; }

    /// <summary>Whether the run has looked at the step in it. Whoever puts a step there clears this.</summary>
    public bool IsWatched { get; set; }

    public Span<double> All => _memory.AsSpan(Numbers);

    /// <summary>A part with a number for each state.</summary>
    public Span<double> this[int place] => new(Numbers + place, Places.Size);

    /// <summary>The dense output.</summary>
    public void Interpolate(double time, Span<double> state)
    {
        FramePlaces places = Places;
        double* start = Numbers, first = start + places.FirstSlope, bulge = start + places.Bulge;
        double* end = start + places.End, last = start + places.LastSlope;
        double length = To - From, share = (time - From) / length, rest = 1 - share;
        for (int i = 0; i < places.Size; i++)
        {
            double rise = end[i] - start[i], lead = length * first[i] - rise, lag = rise - length * last[i] - lead;
            state[i] = start[i] + share * (rise + rest * (lead + share * (lag + rest * bulge[i])));
        }
    }
}
