namespace BdHost;

/// <summary>One use of an opaque function in one run: its buffers and its memory.</summary>
internal sealed class CallSite
{
    private readonly List<object?> _objects;
    private int _firstObject = -1;
    private OpaqueFunction? _function;

    /// <param name="call">The call node.</param>
    /// <param name="objects">The run's objects. On a wire, an object is its position in this list.</param>
    /// <param name="scope">The run's instances of functions, and its resources.</param>
    public CallSite(Node call, List<object?> objects, RunScope scope)
    {
        Call = call;
        Scope = scope;
        Inputs = Array.ConvertAll(call.Operands, operand => operand.Constant);
        Outputs = new double[call.Index];
        Memory = new double[((OpaqueFunction)call.Payload!).MemorySize];
        _objects = objects;
    }

    public Node Call { get; }

    public RunScope Scope { get; }

    /// <summary>Constant inputs are in place from the start.</summary>
    public double[] Inputs { get; }

    public double[] Outputs { get; }

    public double[] Memory { get; }

    public void Invoke()
    {
        try
        {
            InvokeUnguarded();
        }
        catch (Exception fault) when (fault is not (OpaqueFault or OperationCanceledException))
        {
            throw new OpaqueFault(Call, fault);
        }
    }

    public void InvokeUnguarded() => (_function ??= Scope.Bind(this)).Evaluate(new OpaqueCall(this, Inputs, Outputs));

    /// <summary>Lets go of an instance whose run has ended.</summary>
    public void Unbind() => _function = null;

    public object? GetObject(double handle) => _objects[(int)handle];

    public double SetObject(int output, object? value)
    {
        if (_firstObject < 0)
        {
            _firstObject = _objects.Count;
            _objects.AddRange(new object?[Outputs.Length]);
        }

        _objects[_firstObject + output] = value;
        return _firstObject + output;
    }
}

/// <summary>An exception from opaque code, with the call that it came from.</summary>
internal sealed class OpaqueFault(Node call, Exception fault) : ModelException(fault.Message, fault)
{
    public Node Call { get; } = call;
}
