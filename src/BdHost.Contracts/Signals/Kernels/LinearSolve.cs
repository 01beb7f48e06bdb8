namespace BdHost;

/// <summary>Solves A X = B. Its inputs are A and then B, row by row.</summary>
internal sealed class LinearSolve(int size, int columns) : OpaqueFunction
{
    private double[] _factors = [];
    private int[] _exchanges = [];
    private double[] _side = [];

    public override string FailureReason => "the matrix is singular";

    public override OpaqueFunction ForRun() => new LinearSolve(size, columns)
    {
        _factors = new double[size * size],
        _exchanges = new int[size],
        _side = new double[size],
    };

    public override void Evaluate(OpaqueCall arguments)
    {
        arguments.Inputs[..(size * size)].CopyTo(_factors);
        if (!Elimination<double>.Factor(_factors, _exchanges))
        {
            arguments.Outputs.Fill(double.NaN);
            return;
        }

        ReadOnlySpan<double> sides = arguments.Inputs[(size * size)..];
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < size; i++)
            {
                _side[i] = sides[i * columns + j];
            }

            Elimination<double>.Solve(_factors, _exchanges, _side);
            for (int i = 0; i < size; i++)
            {
                arguments.Outputs[i * columns + j] = _side[i];
            }
        }
    }

    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction)
    {
        Shape square = Shape.Matrix(size, size);
        Shape sides = Shape.Matrix(size, columns);
        Signal change = new Signal(sides, direction[square.Count..])
            - LinearAlgebra.Multiply(new Signal(square, direction[..square.Count]), new Signal(sides, outputs));
        return Apply([.. inputs[..square.Count], .. change.Elements], outputs.Length);
    }
}

internal sealed class LuDeterminant(int size) : OpaqueFunction
{
    private double[] _factors = [];
    private int[] _exchanges = [];

    public override OpaqueFunction ForRun() =>
        new LuDeterminant(size) { _factors = new double[size * size], _exchanges = new int[size] };

    public override void Evaluate(OpaqueCall arguments)
    {
        arguments.Inputs.CopyTo(_factors);
        arguments.Outputs[0] = Elimination<double>.Factor(_factors, _exchanges) ? ProductOfPivots() : 0;
    }

    /// <summary>The exponent is kept apart, since large pivots may come before the small ones that make up for them.</summary>
    private double ProductOfPivots()
    {
        double product = 1;
        int exponent = 0;
        for (int k = 0; k < size; k++)
        {
            product *= _exchanges[k] == k ? _factors[k * size + k] : -_factors[k * size + k];
            int shift = double.IsNormal(product) ? Math.ILogB(product) : 0;
            product = Math.ScaleB(product, -shift);
            exponent += shift;
        }

        return Math.ScaleB(product, exponent);
    }
}
