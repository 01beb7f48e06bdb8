namespace BdHost;

/// <summary>Substitution and exact differentiation of formulas in symbols.</summary>
public static class Symbolic
{
    /// <summary>A value like <paramref name="template"/> whose elements are new symbols, each like no other.</summary>
    public static Signal SymbolsLike(Signal template) =>
        template.WithElements([.. Enumerable.Range(0, template.Count).Select(_ => Expr.Symbol())]);

    /// <summary>The free symbols of a value, in order of first appearance.</summary>
    public static IReadOnlyList<Expr> FreeSymbols(Signal value) =>
    [
        .. GraphWalk.Collect(value.Elements.ToArray(), node => node.Dependence.HasFlag(Dependence.Symbol))
            .OfType<Variable>().DistinctBy(variable => variable.Identity).Select(Expr.Of),
    ];

    /// <summary>Puts each of <paramref name="replacements"/> in the place of its symbol, all at once.</summary>
    public static Signal Substitute(Signal value, Signal symbols, Signal replacements)
    {
        if (symbols.Count != replacements.Count)
        {
            throw new ModelException($"{replacements.Describe()} cannot take the place of {symbols.Describe()}");
        }

        Dictionary<object, int> order = Number(symbols);
        var rewriter = new Rewriter(
            node => node is Variable variable && order.TryGetValue(variable.Identity, out int i)
                ? replacements.Elements[i]
                : Expr.Of(node),
            node => node.Dependence.HasFlag(Dependence.Symbol));
        return value.WithElements(rewriter.Apply(value.Elements));
    }

    /// <summary>The matrix of derivatives, with a row for each element of the value and a column for each symbol.</summary>
    public static Signal Jacobian(Signal value, Signal symbols)
    {
        Dictionary<object, int> order = Number(symbols);
        var differentiator = new Differentiator(
            variable => order.TryGetValue(variable.Identity, out int i) ? [new Partial(i, 1)] : [], Dependence.Symbol);
        var shape = Shape.Matrix(value.Count, symbols.Count);
        var entries = new Expr[shape.Count];
        for (int row = 0; row < value.Count; row++)
        {
            Partial[] partials = differentiator.Of(value.Elements[row]);
            if (order.Count == symbols.Count)
            {
                foreach (Partial partial in partials)
                {
                    entries[row * symbols.Count + partial.Direction] = partial.Value;
                }

                continue;
            }

            for (int column = 0; column < symbols.Count; column++)
            {
                int first = order[((Variable)symbols.Elements[column].Node!).Identity];
                entries[row * symbols.Count + column] = Array.Find(partials, partial => partial.Direction == first).Value;
            }
        }

        return Signal.Own(shape, entries);
    }

    /// <summary>The position at which each symbol first appears; a symmetric matrix holds some twice.</summary>
    internal static Dictionary<object, int> Number(Signal symbols)
    {
        var order = new Dictionary<object, int>();
        for (int i = 0; i < symbols.Count; i++)
        {
            Expr symbol = symbols.Elements[i];
            order.TryAdd(
                symbol.IsSymbol ? ((Variable)symbol.Node!).Identity : throw new ModelException($"{symbol} is not a symbol"), i);
        }

        return order;
    }
}
