namespace BdHost;

/// <summary>
/// Formulas turned into a function of plain numbers, so that opaque code can use equations that are written once with
/// <see cref="Expr"/>. It allocates nothing when called, and serves one thread: use <see cref="Copy"/> for another.
/// </summary>
public sealed class NumericFunction
{
    private readonly Tape _tape;
    private readonly (int Position, int Input)[] _inputs;
    private readonly TapeEvaluator _evaluator;

    /// <summary>
    /// Makes the function. Params in the formulas are taken at their present values, as by <see cref="Expr.ToDouble"/>.
    /// </summary>
    /// <param name="symbols">The function's inputs, in order.</param>
    /// <param name="results">Its outputs, as formulas in those symbols.</param>
    public NumericFunction(Signal symbols, Signal results)
    {
        Dictionary<object, int> order = Symbolic.Number(symbols);
        var pinning = new Rewriter(node => node is ParameterVariable ? Expr.Of(node).ToDouble() : Expr.Of(node));
        _tape = new Tape(pinning.Apply(results.Elements));
        var inputs = new List<(int, int)>();
        for (int i = 0; i < _tape.Code.Length; i++)
        {
            if (_tape.Code[i].Node is Variable variable)
            {
                inputs.Add((i, order.TryGetValue(variable.Identity, out int input)
                    ? input
                    : throw new ModelException($"the formula depends on {variable.Name}, which is not among its arguments")));
            }
        }

        _inputs = [.. inputs];
        _evaluator = new TapeEvaluator(_tape);
    }

    private NumericFunction(NumericFunction original)
    {
        _tape = original._tape;
        _inputs = original._inputs;
        _evaluator = new TapeEvaluator(_tape);
    }

    /// <summary>The same function with working memory of its own.</summary>
    public NumericFunction Copy() => new(this);

    /// <summary>Computes the results, row by row, from the symbols' values.</summary>
    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        double[] values = _evaluator.Values;
        foreach ((int position, int input) in _inputs)
        {
            values[position] = inputs[input];
        }

        _evaluator.Run();
        for (int i = 0; i < _tape.Results.Length; i++)
        {
            outputs[i] = values[_tape.Results[i]];
        }
    }
}
