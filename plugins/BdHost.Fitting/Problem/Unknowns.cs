using System.Collections.ObjectModel;

namespace BdHost.Fitting;

/// <summary>One number that a search varies.</summary>
/// <param name="Name">What reports call it.</param>
/// <param name="Parameter">The param that it is, or is part of.</param>
/// <param name="Element">Its place in that param.</param>
/// <param name="Owner">The one comparison that it belongs to, or null if all share it.</param>
/// <param name="Start">The value that the model gives it.</param>
/// <param name="Lower">Its least value.</param>
/// <param name="Upper">Its greatest value.</param>
internal sealed record Unknown(string Name, string Parameter, int Element, int? Owner, double Start, double Lower, double Upper)
{
    public bool Affects(int comparison) => Owner is null || Owner == comparison;

    public bool IsOnBound(double value) => value <= Lower || value >= Upper;

    public double Clamp(double value) => Math.Clamp(value, Lower, Upper);
}

/// <summary>The free params, laid out as one vector of numbers.</summary>
internal sealed class Unknowns : Collection<Unknown>
{
    private readonly Comparison[] _comparisons;

    public Unknowns(IReadOnlyList<FreeParameter> free, Comparison[] comparisons)
    {
        _comparisons = comparisons;
        foreach (FreeParameter parameter in free)
        {
            if (!(parameter.Lower < parameter.Upper))
            {
                throw new ModelException($"the lower bound of {parameter.Name} must be below its upper bound");
            }

            bool isShared = !parameter.IsPerMeasurement || comparisons.Length == 1;
            for (int i = 0; i < (isShared ? 1 : comparisons.Length); i++)
            {
                Add(parameter, isShared ? null : i);
            }
        }
    }

    /// <summary>Where the search starts.</summary>
    public double[] Start => [.. this.Select(unknown => unknown.Clamp(unknown.Start))];

    public int IndexOf(string name) =>
        IndexOf(this.FirstOrDefault(unknown => unknown.Name == name) ?? throw new KeyNotFoundException($"{name} was not free"));

    public OrderedDictionary<string, double> ByName(ReadOnlySpan<double> numbers)
    {
        OrderedDictionary<string, double> named = [];
        for (int i = 0; i < numbers.Length; i++)
        {
            named[this[i].Name] = numbers[i];
        }

        return named;
    }

    /// <summary>
    /// A number for each unknown, gathered into whole params as scripts have them, with a list for one per measurement.
    /// </summary>
    /// <param name="numbers">The numbers.</param>
    /// <param name="fillsFixed">Whether an element that is not free has its own value, and not zero.</param>
    public OrderedDictionary<string, object?> ByParameter(double[] numbers, bool fillsFixed)
    {
        OrderedDictionary<string, object?> whole = [];
        foreach (Unknown unknown in this.DistinctBy(unknown => unknown.Parameter))
        {
            Signal Of(int comparison) => Fill(unknown.Parameter, comparison, numbers, fillsFixed);
            whole[unknown.Parameter] = unknown.Owner is null ? Of(0)
                : Enumerable.Range(0, _comparisons.Length).Select(Of).ToList();
        }

        return whole;
    }

    /// <summary>All that one comparison's run is to be given at a point.</summary>
    public Dictionary<string, Signal> ParametersOf(int comparison, double[] point)
    {
        var values = new Dictionary<string, Signal>(_comparisons[comparison].Parameters);
        foreach (string name in this.Select(unknown => unknown.Parameter).Distinct())
        {
            values[name] = Fill(name, comparison, point, fillsFixed: true);
        }

        return values;
    }

    /// <summary>A param that is zero but for one unknown.</summary>
    public Signal Direction(int comparison, int unknown, double length)
    {
        var numbers = new double[Count];
        numbers[unknown] = length;
        return Fill(this[unknown].Parameter, comparison, numbers, fillsFixed: false);
    }

    private static string Subscript(Shape shape, int element) => shape.Rank switch
    {
        0 => "",
        1 => $"[{element}]",
        _ => $"[{element / shape.Columns}][{element % shape.Columns}]",
    };

    private Signal Fill(string parameter, int comparison, double[] numbers, bool fillsFixed)
    {
        Signal given = _comparisons[comparison].ValueOf(parameter);
        Expr[] elements = fillsFixed ? given.Elements.ToArray() : new Expr[given.Count];
        for (int i = 0; i < Count; i++)
        {
            if (this[i].Parameter == parameter && this[i].Affects(comparison))
            {
                elements[this[i].Element] = numbers[i];
            }
        }

        return given.WithElements(elements);
    }

    private void Add(FreeParameter free, int? owner)
    {
        Comparison comparison = _comparisons[owner ?? 0];
        string parameter = comparison.Model.Parameters.Any(one => one.Name == free.Name) ? free.Name : free.Name.Split('[')[0];
        Signal value = comparison.ValueOf(parameter);
        if (!value.IsArray || Array.Exists(_comparisons, other => other.ValueOf(parameter).Shape != value.Shape))
        {
            throw new ModelException($"the param {parameter} cannot be free: it must be a number, or an array of one shape");
        }

        int before = Count;
        string suffix = owner is null ? "" : $"@{owner + 1}";
        for (int element = 0; element < value.Count; element++)
        {
            string name = parameter + Subscript(value.Shape, element);
            if (free.Name != parameter && free.Name != name)
            {
                continue;
            }

            if (this.Any(other =>
                (other.Parameter, other.Element) == (parameter, element) && (owner is null || other.Affects(owner.Value))))
            {
                throw new ModelException($"{name} is made free twice");
            }

            double start = value[element].ToDouble();
            Add(double.IsFinite(start)
                ? new Unknown(name + suffix, parameter, element, owner, start, free.Lower, free.Upper)
                : throw new ModelException($"the search cannot start from {name} = {(Expr)start}"));
        }

        if (Count == before)
        {
            throw new ModelException($"the param {parameter} is {value.Describe()}, and has no element {free.Name}");
        }
    }
}
