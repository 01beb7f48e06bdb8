using System.Globalization;

namespace BdHost.Fmi;

/// <summary>What a name stands for: a variable, or the scalars <c>x[1]</c>, <c>x[2]</c> of FMI 2 taken as one array.</summary>
internal sealed record FmuPort(string Name, Shape Shape, SizedVariable[] Parts)
{
    public Signal ToSignal(ReadOnlySpan<Expr> elements)
    {
        Signal signal = Signal.Vector(elements).Reshape(Shape);
        return Parts[0].Variable.Type == VariableType.Boolean ? signal.AsBoolean() : signal;
    }
}

/// <summary>Finds variables by name, with the shapes that they have for some values of the structural parameters.</summary>
/// <param name="description">The FMU.</param>
/// <param name="structure">The structural parameters that the user has set, by value reference.</param>
internal sealed class VariableFinder(ModelDescription description, IReadOnlyDictionary<uint, double> structure)
{
    private const int MaxSuggestions = 5;

    /// <exception cref="ModelException">There is no such variable.</exception>
    public FmuPort Find(string name) =>
        TryFind(name) ?? throw new ModelException($"the FMU has no variable '{name}'{Hint(name)}");

    public FmuPort? TryFind(string name) =>
        description.ByName.TryGetValue(name, out FmuVariable? variable) ? PortOf(variable) with { Name = name } : Gather(name);

    public FmuPort PortOf(FmuVariable variable)
    {
        SizedVariable sized = Size(variable);
        return new FmuPort(variable.Name, sized.Shape, [sized]);
    }

    /// <summary>An array of more than two dimensions is a vector, row by row.</summary>
    public SizedVariable Size(FmuVariable variable)
    {
        double[] lengths = Array.ConvertAll(variable.Dimensions, dimension => dimension.Length ?? LengthIn(dimension.Reference));
        double count = lengths.Aggregate(1.0, (product, length) => product * length);
        if (!Array.TrueForAll(lengths, length => double.IsInteger(length) && length >= 0 && length <= Shape.MaxCount)
            || count > Shape.MaxCount)
        {
            throw new ModelException(
                $"the array '{variable.Name}' cannot have the size {string.Join(" by ", lengths.Select(Words.Number))}");
        }

        return new SizedVariable(variable, lengths switch
        {
            [] => Shape.Scalar,
            [double rows, double columns] => Shape.Matrix((int)rows, (int)columns),
            _ => Shape.Vector((int)count),
        });
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit));

    private double LengthIn(uint reference) => structure.TryGetValue(reference, out double length)
        ? length
        : description.Aliases[new Storage(VariableType.UInt64, reference)].FirstOrDefault()?.Start is [double start]
            ? start
            : throw new ModelException($"the FMU gives no value for the size of an array (value reference {reference})");

    /// <summary>Modelica counts elements from 1, and other tools from 0.</summary>
    private FmuPort? Gather(string name)
    {
        FmuVariable? At(params int[] indices) => description.ByName.GetValueOrDefault(
            $"{name}[{string.Join(',', indices.Select(index => index.ToString(CultureInfo.InvariantCulture)))}]");
        static int Count(Func<int, FmuVariable?> at) => Enumerable.Range(0, int.MaxValue).First(i => at(i) is null);

        int first = At(0) is not null || At(0, 0) is not null ? 0 : 1;
        int length = Count(i => At(first + i));
        int rows = Count(i => At(first + i, first));
        int columns = Count(j => At(first, first + j));
        FmuVariable?[] elements = length > 0
            ? [.. Enumerable.Range(first, length).Select(i => At(i))]
            : [.. Enumerable.Range(first, rows).SelectMany(i => Enumerable.Range(first, columns).Select(j => At(i, j)))];
        return elements.Length > 0 && Array.TrueForAll(elements, element => element is { Dimensions: [] })
            ? new FmuPort(
                name, length > 0 ? Shape.Vector(length) : Shape.Matrix(rows, columns), [.. elements.Select(one => Size(one!))])
            : null;
    }

    /// <summary>Names are paths, of which users get the case, the punctuation or the first part wrong.</summary>
    private string Hint(string name)
    {
        static bool AreAlike(string a, string b) => Letters(a).Equals(Letters(b), StringComparison.OrdinalIgnoreCase);
        string[] near = [.. description.ByName.Keys
            .Where(known => AreAlike(known, name) || AreAlike(known.Split('.')[^1], name.Split('.')[^1])).Take(MaxSuggestions)];
        return near.Length > 0
            ? $"; did you mean {string.Join(" or ", near.Select(known => $"'{known}'"))}?"
            : $"; it has {Words.List(description.ByName.Keys)}";
    }
}
