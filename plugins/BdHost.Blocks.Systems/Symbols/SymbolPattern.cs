namespace BdHost.Blocks.Systems;

/// <summary>An array of symbols, perhaps with repeats (symmetric) or zeros (diagonal). Each counts at its first place.</summary>
internal sealed class SymbolPattern
{
    private readonly Signal _array;
    private readonly int[] _places;

    public SymbolPattern(Signal array)
    {
        _array = array.RequireArray();
        HashSet<Expr> seen = new(Sameness);
        List<int> places = [];
        for (int i = 0; i < array.Count; i++)
        {
            if (array[i].IsSymbol && seen.Add(array[i]))
            {
                places.Add(i);
            }
            else if (!array[i].IsSymbol && !(array.Shape.Rank == 2 && array[i].IsSameAs(0)))
            {
                throw new ModelException($"{array[i]} is not a symbol");
            }
        }

        _places = [.. places];
        Symbols = Pick(array);
    }

    public static IEqualityComparer<Expr> Sameness { get; } = EqualityComparer<Expr>.Create(
        (a, b) => a.IsSameAs(b), symbol => symbol.ToString().GetHashCode(StringComparison.Ordinal));

    /// <summary>Each symbol once, as a vector.</summary>
    public Signal Symbols { get; }

    private string Name => _array.Count <= 6 ? _array.ToString() : $"the array that starts with {_array[0]}";

    /// <summary>Replaces the symbols of several patterns, all at once, by the values in their places.</summary>
    public static Signal Substitute(Signal formula, IReadOnlyList<(SymbolPattern Pattern, Signal Value)> pairs) =>
        Symbolic.Substitute(
            formula,
            Signal.Concatenate(pairs.Select(pair => pair.Pattern.Symbols)),
            Signal.Concatenate(pairs.Select(pair => pair.Pattern.Pick(pair.Value))));

    public static void RequireDistinct(IEnumerable<SymbolPattern> patterns)
    {
        HashSet<Expr> seen = new(Sameness);
        foreach (Expr symbol in patterns.SelectMany(pattern => pattern.Symbols.Elements.ToArray()))
        {
            if (!seen.Add(symbol))
            {
                throw new ModelException($"the symbol {symbol} is given twice");
            }
        }
    }

    /// <summary>The elements of a value of this shape that stand in the symbols' places.</summary>
    public Signal Pick(Signal value)
    {
        bool fits = value.IsArray && value.Count == _array.Count
            && (value.Shape == _array.Shape || value.Shape.Rank < 2 || (Matrices.IsLine(value) && Matrices.IsLine(_array)));
        return fits
            ? Signal.Vector(_places.Length, i => value[_places[i]])
            : throw new ModelException($"{value.Describe()} cannot take the place of {Name}, which is {_array.Describe()}");
    }

    /// <summary>The array with a value in place of each of <see cref="Symbols"/>.</summary>
    public Signal Fill(Signal values) => Symbolic.Substitute(_array, Symbols, values);
}
