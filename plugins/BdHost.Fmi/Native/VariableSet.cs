namespace BdHost.Fmi;

/// <summary>A variable, with the shape that it has once the structural parameters are chosen.</summary>
internal sealed record SizedVariable(FmuVariable Variable, Shape Shape)
{
    public int Count => Shape.Count;

    /// <summary>An element's start value in the description; zero if it has none, or the array has been resized.</summary>
    public double StartAt(int element) =>
        Variable.Start.Length == Count ? Variable.Start[element] : Variable.Start is [double all] ? all : 0;
}

/// <summary>Variables that are got or set together, as one row of numbers. It takes one call for each type among them.</summary>
internal sealed class VariableSet
{
    public VariableSet(IEnumerable<SizedVariable> variables)
    {
        Variables = [.. variables];
        Elements = [.. Variables.SelectMany(sized => Enumerable.Range(0, sized.Count).Select(i => new Element(sized, i)))];
        Groups = [.. Variables.Where(sized => sized.Count > 0).GroupBy(sized => sized.Variable.Type).Select(group => new Group(
            group.Key,
            [.. group.Select(sized => sized.Variable.Reference)],
            [.. Enumerable.Range(0, Count).Where(i => Elements[i].Variable.Type == group.Key)]))];
    }

    public SizedVariable[] Variables { get; }

    public Element[] Elements { get; }

    public Group[] Groups { get; }

    public int Count => Elements.Length;

    /// <summary>One number of a variable.</summary>
    internal sealed record Element(SizedVariable Whole, int Index)
    {
        public FmuVariable Variable => Whole.Variable;

        public double Start => Whole.StartAt(Index);
    }

    /// <summary>The variables of one type, and where each of their values stands in the row.</summary>
    internal sealed record Group(VariableType Type, uint[] References, int[] Positions);
}
