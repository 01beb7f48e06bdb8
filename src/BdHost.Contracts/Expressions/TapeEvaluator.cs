namespace BdHost;

/// <summary>
/// The plain interpreter of the graph, and the reference that emitted code is held to. Not for several threads.
/// </summary>
internal sealed class TapeEvaluator
{
    private readonly Tape _tape;
    private readonly CallSite?[] _sites;
    private readonly RunScope? _scope;

    /// <param name="tape">What to run.</param>
    /// <param name="siteOf">The call site for each call; by default this evaluator makes its own.</param>
    public TapeEvaluator(Tape tape, Func<Node, CallSite>? siteOf = null)
    {
        _tape = tape;
        Values = new double[tape.Code.Length];
        _sites = new CallSite?[tape.Code.Length];
        List<object?> objects = [];
        for (int i = 0; i < tape.Code.Length; i++)
        {
            Instruction instruction = tape.Code[i];
            Values[i] = instruction.Constant;
            if (instruction.Op == Op.Call)
            {
                _sites[i] = siteOf?.Invoke(instruction.Node!)
                    ?? new CallSite(instruction.Node!, objects, _scope ??= RunScope.UnderConstruction ?? new RunScope());
            }
        }
    }

    /// <summary>The value at each position of the tape. The caller sets the variables' before <see cref="Run()"/>.</summary>
    public double[] Values { get; }

    /// <summary>The values of expressions in params, as the params now stand.</summary>
    public static double[] CurrentValues(ReadOnlySpan<Expr> known, bool pin)
    {
        var tape = new Tape(known);
        var evaluator = new TapeEvaluator(tape);
        for (int i = 0; i < tape.Code.Length; i++)
        {
            if (tape.Code[i].Node is ParameterVariable parameter)
            {
                parameter.IsPinned |= pin;
                evaluator.Values[i] = parameter.Value;
            }
        }

        try
        {
            evaluator.Run();
        }
        finally
        {
            if (evaluator._scope != RunScope.UnderConstruction)
            {
                evaluator._scope?.Release();
            }
        }

        return Array.ConvertAll(tape.Results, position => evaluator.Values[position]);
    }

    public void Run() => Run(0, _tape.Code.Length);

    /// <summary>Runs the instructions from one position to just before another.</summary>
    public void Run(int first, int end)
    {
        double[] values = Values;
        Instruction[] code = _tape.Code;
        for (int i = first; i < end; i++)
        {
            ref readonly Instruction step = ref code[i];
            switch (step.Op)
            {
                case Op.Constant or Op.Variable:
                    break;
                case Op.Call:
                    Invoke(_sites[i]!, _tape.ArgumentsOf(step));
                    break;
                case Op.CallOutput:
                    values[i] = _sites[step.A]!.Outputs[step.Node!.Index];
                    break;
                case Op.Lookup:
                    values[i] = Arithmetic.Lookup(values[step.A], (double[])step.Node!.Payload!);
                    break;
                default:
                    values[i] = Arithmetic.Apply(
                        step.Op, values[step.A], step.B < 0 ? 0 : values[step.B], step.C < 0 ? 0 : values[step.C]);
                    break;
            }
        }
    }

    private void Invoke(CallSite site, ReadOnlySpan<int> arguments)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            site.Inputs[i] = Values[arguments[i]];
        }

        site.Invoke();
    }
}
