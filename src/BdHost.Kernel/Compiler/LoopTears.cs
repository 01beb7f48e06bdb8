namespace BdHost.Kernel;

/// <summary>A cut in an algebraic loop: the unknowns that stand for an output, and what the loop makes of them.</summary>
internal sealed record Tear(Expr[] Unknowns, Expr[] Values, IReadOnlyList<FlatBlock> Loop);

/// <summary>
/// Cuts algebraic loops during a trace. The shape of a cut signal is not known until the loop has been traced with it, so it
/// is guessed, and the diagram traced again until every guess comes back unchanged.
/// </summary>
internal sealed class LoopTears
{
    private const int MaxNamed = 40;
    private const int LongestGuessedVector = 24;

    private readonly Dictionary<Port, (Shape Shape, int Failures)> _guesses = [];
    private readonly Dictionary<Port, Queue<Shape>> _candidates = [];
    private readonly Dictionary<Port, (Signal Unknowns, IReadOnlyList<FlatBlock> Loop, int Changes)> _open = [];

    /// <summary>The lengths to try when a guess fails: every short one, and then those of the diagram's vectors.</summary>
    private readonly List<int> _lengths = [.. Enumerable.Range(1, LongestGuessedVector)];
    private int _changes;

    public List<Tear> Tears { get; } = [];

    /// <summary>Whether the last trace changed a guess, so that it must be done again.</summary>
    public bool GuessesChanged => _changes > 0;

    public static string Describe(IReadOnlyList<FlatBlock> loop) =>
        string.Join(" -> ", loop.Take(MaxNamed).Select(block => block.Name))
        + (loop.Count > MaxNamed ? $" -> ({loop.Count - MaxNamed} more)" : "") + $" -> {loop[0].Name}";

    public void StartTrace()
    {
        Tears.Clear();
        _changes = 0;
    }

    public Signal Cut(Port port, IReadOnlyList<FlatBlock> loop)
    {
        if (!_open.TryGetValue(port, out var cut))
        {
            Signal guess = Signal.Zeros(_guesses.GetValueOrDefault(port).Shape);
            cut = (State.Variables("loop", guess, Dependence.Flow), loop, _changes);
            _open[port] = cut;
        }

        return cut.Unknowns;
    }

    /// <summary>The value that an output takes, given what its equation gave: null if that failed.</summary>
    public Signal? Finish(Port port, Signal? value)
    {
        if (value is { IsArray: true, Shape.Rank: 1, Count: > LongestGuessedVector } && !_lengths.Contains(value.Count))
        {
            _lengths.Add(value.Count);
        }

        if (!_open.Remove(port, out var cut))
        {
            return value;
        }

        if (value is not null && value.Shape == cut.Unknowns.Shape)
        {
            Tears.Add(new Tear([.. cut.Unknowns.Elements], [.. value.Elements], cut.Loop));
            return cut.Unknowns;
        }

        // A wrong guess in a loop inside this one says nothing about this one's.
        int failures = _guesses.GetValueOrDefault(port).Failures + 1;
        if (failures <= _lengths.Count && cut.Changes == _changes)
        {
            Shape next = NextGuess(port, cut.Unknowns.Shape, value?.Shape) ?? Shape.Vector(_lengths[failures - 1]);
            _guesses[port] = (next, failures);
            _changes++;
        }

        return null;
    }

    /// <summary>
    /// The next shape to try, which is usually the one that came back round the loop. The exception is a scalar that comes back
    /// as a matrix, as it does through a matrix gain. Broadcasting would make that matrix fit too, although the signal is more
    /// likely a vector, so the smaller shapes are tried first.
    /// </summary>
    private Shape? NextGuess(Port port, Shape guessed, Shape? found)
    {
        if (guessed.Rank == 0 && found is { Rank: 2 } matrix)
        {
            _candidates[port] =
                new([Shape.Vector(matrix.Rows), Shape.Vector(matrix.Columns), Shape.Matrix(matrix.Rows, 1), matrix]);
        }

        return _candidates.TryGetValue(port, out Queue<Shape>? waiting) && waiting.TryDequeue(out Shape next) ? next : found;
    }
}
