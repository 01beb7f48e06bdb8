namespace BdHost.Blocks.Systems;

/// <summary>Makes and reworks formulas in symbols. They are ordinary signals, so all arithmetic works on them.</summary>
[ScriptGlobals]
public static class Formulas
{
    private const int HighestOrder = 20;

    [Script("symbols", "A symbol for one name; a vector for several, as in \"x, v\" or \"x1:4\". One name is one symbol.")]
    public static Signal Symbols(string names)
    {
        string[] words = names.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        Expr[] symbols = [.. words.SelectMany(SymbolNames.Expand).Take(SymbolNames.MaxSymbols + 1).Select(Expr.Symbol)];
        return symbols.Length is 0 or > SymbolNames.MaxSymbols
            ? throw new ModelException($"give from 1 to {SymbolNames.MaxSymbols} names, as in symbols(\"x, v\")")
            : symbols.Length == 1 && !names.AsSpan().ContainsAny(',', ':') ? symbols[0] : Signal.Vector(symbols);
    }

    [Script("symbol_matrix", "A matrix of the symbols name_11, name_12 and so on; square unless columns is given.")]
    public static Signal SymbolMatrix(string name, int rows, int? columns = null, bool symmetric = false, bool diagonal = false)
    {
        int width = columns ?? rows;
        SymbolNames.Check(name);
        if (rows < 1 || width < 1 || (long)rows * width > SymbolNames.MaxSymbols)
        {
            throw new ModelException($"a matrix holds from 1 to {SymbolNames.MaxSymbols} symbols, not {rows} by {width}");
        }

        if ((symmetric || diagonal) && rows != width)
        {
            throw new ModelException($"a symmetric or diagonal matrix must be square, not {rows}x{width}");
        }

        string gap = Math.Max(rows, width) > 9 ? "_" : "";
        Expr At(int i, int j) => Expr.Symbol($"{name}_{i + 1}{gap}{j + 1}");
        return Signal.Matrix(rows, width, (i, j) => diagonal && i != j ? 0 : symmetric && i > j ? At(j, i) : At(i, j));
    }

    [Script("block_diag", "The matrix with these on its diagonal, and zeros elsewhere. A vector counts as a row, as in SciPy.")]
    public static Signal BlockDiagonal(params Signal[] blocks)
    {
        Signal[] matrices = Array.ConvertAll(
            blocks, block => block.RequireArray().Shape.Rank == 2 ? block : block.Reshape(Shape.Matrix(1, block.Count)));
        int width = matrices.Sum(matrix => matrix.Shape.Columns);
        List<(Signal Matrix, int Row, int Left)> rows = [];
        int left = 0;
        foreach (Signal matrix in matrices)
        {
            rows.AddRange(Enumerable.Range(0, matrix.Shape.Rows).Select(row => (matrix, row, left)).ToList());
            left += matrix.Shape.Columns;
        }

        return Signal.Matrix(rows.Count, width, (i, j) =>
            j - rows[i].Left is var column and >= 0 && column < rows[i].Matrix.Shape.Columns
                ? rows[i].Matrix[rows[i].Row, column]
                : 0);
    }

    [Script("block_matrix", "Joins a list of rows of matrices into one matrix. A vector counts as a column.")]
    public static Signal BlockMatrix(IReadOnlyList<IReadOnlyList<Signal>> blocks)
    {
        if (blocks.Count == 0 || blocks.Any(row => row.Count == 0))
        {
            throw new ModelException("give a list of rows, each with at least one block");
        }

        Signal[] bands = [.. blocks.Select(SideBySide)];
        int width = bands[0].Shape.Columns;
        return Array.FindIndex(bands, band => band.Shape.Columns != width) is >= 0 and int odd
            ? throw new ModelException($"row 0 of the blocks is {width} wide, but row {odd} is {bands[odd].Shape.Columns} wide")
            : Signal.Concatenate(bands).Reshape(Shape.Matrix(bands.Sum(band => band.Shape.Rows), width));
    }

    [Script("subs", "Puts values in the place of a symbol or an array of symbols. One number serves for a whole array.")]
    public static Signal Substitute(Signal formula, Signal symbols, Signal values) => Substitute(formula, [[symbols, values]]);

    [Script("subs", "Makes the substitutions of a dictionary whose keys are the names of symbols.")]
    public static Signal Substitute(Signal formula, IReadOnlyDictionary<string, object?> values) =>
        Substitute(formula, [.. values.Select(entry => new[] { Symbols(entry.Key), Signal.From(entry.Value) })]);

    [Script("subs", "Makes several substitutions at once, given as a list of (symbols, values).")]
    public static Signal Substitute(Signal formula, IReadOnlyList<IReadOnlyList<Signal>> pairs)
    {
        (SymbolPattern Pattern, Signal Value)[] bindings = [.. pairs.Select(pair => pair is [var symbols, var values]
            ? (new SymbolPattern(symbols), values.Shape.Rank == 0 ? values.BroadcastTo(symbols.Shape) : values)
            : throw new ModelException("each substitution must be a pair (symbols, values)"))];
        SymbolPattern.RequireDistinct(bindings.Select(binding => binding.Pattern));
        return SymbolPattern.Substitute(formula, bindings);
    }

    [Script("free_symbols", "The symbols that a formula holds, as a vector.")]
    public static Signal FreeSymbols(Signal formula) => Signal.Vector([.. Symbolic.FreeSymbols(formula)]);

    [Script("diff", "The derivative of each element of a formula by one symbol.")]
    public static Signal Differentiate(Signal formula, Signal symbol, int order = 1)
    {
        if (symbol.Count != 1 || order is < 0 or > HighestOrder)
        {
            throw new ModelException(symbol.Count != 1
                ? $"diff takes one symbol, not {symbol.Describe()}; for several, use gradient or jacobian"
                : $"the order must be from 0 to {HighestOrder}, not {order}");
        }

        return Enumerable.Range(0, order).Aggregate(formula, (last, _) => Jacobian(last, symbol).Reshape(formula.Shape));
    }

    [Script("gradient", "The derivatives of a scalar formula, in the shape of the symbols; of a vector, its Jacobian.")]
    public static Signal Gradient(Signal formula, Signal symbols) => formula.Shape.Rank == 0
        ? new SymbolPattern(symbols).Fill(Jacobian(formula, symbols))
        : Jacobian(formula, symbols);

    [Script("jacobian", "The exact Jacobian of a function of one argument at x, which may hold numbers, params or symbols.")]
    public static Signal Jacobian(ModelFunction f, Signal x)
    {
        Signal symbols = Symbolic.SymbolsLike(x.RequireArray());
        return Symbolic.Substitute(Symbolic.Jacobian(f.Evaluate(symbols).RequireArray(), symbols), symbols, x);
    }

    [Script("jacobian", "The Jacobian of a formula, with a row for each of its elements and a column for each distinct symbol.")]
    public static Signal Jacobian(Signal f, Signal x) => Symbolic.Jacobian(f.RequireArray(), new SymbolPattern(x).Symbols);

    [Script("lambdify", "A formula as a function. Each argument is a symbol, an array of symbols, or None for one to ignore.")]
    public static ModelFunction Lambdify(IReadOnlyList<object?> arguments, Signal formula) =>
        new FormulaFunction([.. arguments.Select(argument => argument is null ? null : Signal.From(argument))], formula);

    private static Signal SideBySide(IReadOnlyList<Signal> blocks, int row)
    {
        int height = blocks[0].Shape.Rows;
        if (blocks.FirstOrDefault(block => block.Shape.Rows != height) is { } odd)
        {
            throw new ModelException($"in row {row} of the blocks, {blocks[0].Describe()} cannot stand beside {odd.Describe()}");
        }

        Signal columns = Signal.Concatenate(blocks.Select(block => block.Transpose()));
        return columns.Reshape(Shape.Matrix(blocks.Sum(block => block.Shape.Columns), height)).Transpose();
    }
}
