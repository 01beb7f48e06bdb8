namespace BdHost.Fmi;

/// <summary>A <see cref="Query"/> in the diagram's equations. Its inputs are the point.</summary>
internal sealed class QueryFunction(ResourceHandle<ModelExchangeResource> fmu, ModelExchangeLayout layout, Query query)
    : OpaqueFunction
{
    internal const string NoAnswer = "the FMU gives no finite answer here";

    private readonly Lock _lock = new();
    private readonly List<Slopes> _made = [];

    public override bool IsPure => false;

    public override string FailureReason => NoAnswer;

    public override void Evaluate(OpaqueCall arguments) =>
        arguments.GetResource(fmu).Evaluate(query, arguments.Inputs, arguments.Outputs);

    /// <summary>
    /// The compiler asks for one direction at a time. All directions share one call for the slopes by the states, one for those
    /// by the inputs, and one for that by time, each made only if it is needed.
    /// </summary>
    public override Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction)
    {
        var change = new Expr[outputs.Length];
        int firstInput = 1 + layout.States.Count;
        for (int position = 0; position < inputs.Length; position++)
        {
            if (direction[position].TryGetConstant(out double speed) && speed == 0)
            {
                continue;
            }

            Range part = position == 0 ? 0..1 : position < firstInput ? 1..firstInput : firstInput..inputs.Length;
            Slopes slopes = SlopesOf(inputs, outputs[0], part);
            SlopeColumn column = slopes.Columns[position - part.Start.Value];
            for (int i = 0; i < column.Rows.Length; i++)
            {
                change[column.Rows[i]] += slopes.Values[column.First + i] * direction[position];
            }
        }

        return change;
    }

    private Slopes SlopesOf(ReadOnlySpan<Expr> point, Expr firstOutput, Range part)
    {
        lock (_lock)
        {
            Slopes? slopes = _made.Find(made => made.FirstOutput.IsSameAs(firstOutput) && made.Part.Equals(part));
            if (slopes is null)
            {
                var function = new SlopeFunction(fmu, layout, query, part);
                _made.Add(slopes = new Slopes(firstOutput, part, function.Columns, function.Apply(point, function.Count)));
            }

            return slopes;
        }
    }

    /// <summary>The slopes of the call that has a certain first output, by a part of its point.</summary>
    private sealed record Slopes(Expr FirstOutput, Range Part, SlopeColumn[] Columns, Expr[] Values);
}
