namespace BdHost.Fmi;

/// <summary>The slopes by one number of a point.</summary>
/// <param name="Position">Where the number stands in the point.</param>
/// <param name="Known">Its variable; null for the time.</param>
/// <param name="Rows">The results that may depend on it.</param>
/// <param name="First">Where their slopes begin among the call's outputs.</param>
internal sealed record SlopeColumn(int Position, VariableSet.Element? Known, int[] Rows, int First);

/// <summary>
/// The slopes of a <see cref="Query"/> by a part of its point: the FMU's directional derivatives where it offers them, and else
/// differences of second order (Nocedal and Wright, Numerical Optimization, section 8.1).
/// </summary>
internal sealed class SlopeFunction : OpaqueFunction
{
    // The cube root of the precision balances truncation against rounding.
    private const double DoubleStep = 6e-6;
    private const double SingleStep = 5e-3;

    private readonly ResourceHandle<ModelExchangeResource> _fmu;
    private readonly Query _query;
    private double[] _point = [];
    private double[] _slopes = [];
    private double[] _other = [];

    public SlopeFunction(ResourceHandle<ModelExchangeResource> fmu, ModelExchangeLayout layout, Query query, Range part)
    {
        _fmu = fmu;
        _query = query;
        List<SlopeColumn> columns = [];
        for (int position = part.Start.Value; position < part.End.Value; position++)
        {
            VariableSet.Element? known = layout.KnownAt(query, position);
            Storage? storage = known?.Variable.Storage;
            int[] rows = [.. Enumerable.Range(0, query.Count).Where(row => MayDepend(row, storage))];
            columns.Add(new SlopeColumn(position, known, rows, Count));
            Count += rows.Length;
        }

        Columns = [.. columns];
    }

    public SlopeColumn[] Columns { get; }

    public int Count { get; }

    public override bool IsPure => false;

    public override string FailureReason => QueryFunction.NoAnswer;

    public override OpaqueFunction ForRun()
    {
        var copy = (SlopeFunction)MemberwiseClone();
        copy._slopes = new double[_query.Count];
        copy._other = new double[_query.Count];
        return copy;
    }

    public override void Evaluate(OpaqueCall arguments)
    {
        ModelExchangeResource fmu = arguments.GetResource(_fmu);
        _point = _point.Length == arguments.Inputs.Length ? _point : new double[arguments.Inputs.Length];
        arguments.Inputs.CopyTo(_point);
        foreach (SlopeColumn column in Columns)
        {
            if (column.Rows.Length > 0 && (column.Known is null || !fmu.TryGetSlopes(_query, _point, column.Known, _slopes)))
            {
                Difference(fmu, column);
            }

            for (int i = 0; i < column.Rows.Length; i++)
            {
                arguments.Outputs[column.First + i] = _slopes[column.Rows[i]];
            }
        }
    }

    private bool MayDepend(int row, Storage? known) =>
        (_query.Kind != QueryKind.Variables || _query.Variables.Elements[row].Variable.IsContinuous)
        && (known is null || _query.Dependencies is [] || _query.Dependencies[row]?.Contains(known) != false);

    /// <summary>Central where it can be. Time must not go back behind the last step, and a limit may bar either side.</summary>
    private void Difference(ModelExchangeResource fmu, SlopeColumn column)
    {
        bool isSingle = column.Known?.Variable.Type == VariableType.Float32
            || Array.Exists(_query.Variables.Groups, group => group.Type == VariableType.Float32);
        double scale = column.Known is null ? 1 : Math.Max(Math.Abs(_point[column.Position]), column.Known.Variable.Nominal);
        double step = (isSingle ? SingleStep : DoubleStep) * scale;

        // A central difference; or, where the FMU refuses one side, a one-sided difference of the same order.
        if (column.Known is not null && TryStencil(fmu, column, step, [(1, 0.5), (-1, -0.5)]))
        {
            return;
        }

        bool TryOneSided(double signedStep) => TryStencil(fmu, column, signedStep, [(0, -1.5), (1, 2), (2, -0.5)]);
        if (!TryOneSided(step) && column.Known is not null)
        {
            TryOneSided(-step);
        }
    }

    private bool TryStencil(
        ModelExchangeResource fmu, SlopeColumn column, double step, ReadOnlySpan<(int Steps, double Weight)> stencil)
    {
        double centre = _point[column.Position];
        step = centre + step - centre;
        Array.Clear(_slopes);
        foreach ((int steps, double weight) in stencil)
        {
            _point[column.Position] = centre + steps * step;
            fmu.Evaluate(_query, _point, _other);
            for (int row = 0; row < _slopes.Length; row++)
            {
                _slopes[row] += weight * _other[row];
            }
        }

        _point[column.Position] = centre;
        bool isFinite = true;
        for (int row = 0; row < _slopes.Length; row++)
        {
            isFinite &= double.IsFinite(_slopes[row] /= step);
        }

        return isFinite;
    }
}
