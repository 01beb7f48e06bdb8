namespace BdHost.Blocks.Systems;

/// <summary>A formula as a function of its symbols. An argument that it does not need adds no feedthrough.</summary>
internal sealed class FormulaFunction : ModelFunction
{
    private readonly Signal?[] _parameters;
    private readonly Signal _formula;
    private readonly (int Index, SymbolPattern Pattern)[] _needed;

    /// <param name="parameters">The symbols that each argument gives; null for one that is ignored.</param>
    /// <param name="formula">The result.</param>
    public FormulaFunction(Signal?[] parameters, Signal formula)
    {
        _parameters = parameters;
        _formula = formula;
        (int Index, SymbolPattern Pattern)[] patterns =
        [
            .. parameters.Index().Where(entry => entry.Item is not null)
                .Select(entry => (entry.Index, new SymbolPattern(entry.Item!))),
        ];
        SymbolPattern.RequireDistinct(patterns.Select(entry => entry.Pattern));
        HashSet<Expr> free = new(Symbolic.FreeSymbols(formula), SymbolPattern.Sameness);
        _needed = Array.FindAll(patterns, entry => free.Overlaps(entry.Pattern.Symbols.Elements.ToArray()));
    }

    public override object? Invoke(IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords = null)
    {
        if (keywords is { Count: > 0 })
        {
            throw new ModelException("a function made from a formula takes no keyword arguments");
        }

        IReadOnlyList<object?> values = arguments.Count == _parameters.Length ? arguments : Regroup(arguments);
        return SymbolPattern.Substitute(
            _formula, [.. _needed.Select(entry => (entry.Pattern, Signal.From(values[entry.Index])))]);
    }

    // Vectors may be given element by element, and scalars together in a vector.
    private object?[] Regroup(IReadOnlyList<object?> arguments)
    {
        Signal all = Signal.Concatenate(arguments.Where(argument => argument is not null).Select(Signal.From));
        int wanted = _parameters.Sum(parameter => parameter?.Count ?? 0);
        if (all.Count != wanted)
        {
            throw new ModelException($"the function takes {_parameters.Length} arguments with {wanted} numbers in all, "
                + $"but is given {arguments.Count} with {all.Count}");
        }

        int next = 0;
        return [.. _parameters.Select(parameter => all[next..(next += parameter?.Count ?? 0)])];
    }
}
