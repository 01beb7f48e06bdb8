namespace BdHost;

/// <summary>
/// Ordinary code inside a compiled diagram, for what equations cannot say: a factorisation, an iteration, a device.
/// </summary>
/// <remarks>
/// It is called at the solver's trial points too, out of time order, and from both sides of an <c>if</c>. So where there is
/// no answer, write NaN and give a <see cref="FailureReason"/>: the solver then tries a shorter step, and reports the reason
/// only if the NaN persists. An exception ends the run at once, reported with the block, its plugin and the time.
/// </remarks>
public abstract class OpaqueFunction
{
    /// <summary>How many numbers <see cref="OpaqueCall.Memory"/> keeps from call to call.</summary>
    public virtual int MemorySize => 0;

    /// <summary>
    /// Whether the outputs are numbers that depend on the inputs alone, so that a call on constants can be made once, while
    /// compiling. Say no for a device, or for a function that takes or gives objects.
    /// </summary>
    public virtual bool IsPure => MemorySize == 0;

    /// <summary>What it means when finite inputs give a NaN or an infinity, such as "the matrix is singular".</summary>
    public virtual string? FailureReason => null;

    /// <summary>Computes every output.</summary>
    public abstract void Evaluate(OpaqueCall arguments);

    /// <summary>
    /// The instance that one block will use in one run, for all its calls and their derivatives. Return a new one if
    /// <see cref="Evaluate"/> writes to fields. A new one that is <see cref="IDisposable"/> is disposed with the run.
    /// </summary>
    public virtual OpaqueFunction ForRun() => this;

    /// <summary>
    /// The outputs' derivative along <paramref name="direction"/>. By default it is found by central differences.
    /// </summary>
    /// <param name="inputs">Where the function is called.</param>
    /// <param name="outputs">What it gives there.</param>
    /// <param name="direction">The derivative of each input.</param>
    public virtual Expr[] Derivative(ReadOnlySpan<Expr> inputs, ReadOnlySpan<Expr> outputs, ReadOnlySpan<Expr> direction) =>
        new CentralDifference(this, inputs.Length, outputs.Length).Apply([.. inputs, .. direction], outputs.Length);

    /// <summary>Uses the function in an equation, and gives its outputs.</summary>
    public Expr[] Apply(ReadOnlySpan<Expr> inputs, int outputCount)
    {
        Node call = MakeCall(inputs.ToArray(), outputCount);
        if (call.Dependence != Dependence.None)
        {
            return OutputsOf(call);
        }

        var site = new CallSite(call, [], new RunScope());
        try
        {
            site.InvokeUnguarded();
        }
        finally
        {
            site.Scope.Release();
        }

        if (FailureReason is not null && !Array.TrueForAll(site.Outputs, double.IsFinite))
        {
            // Left in the graph, so that the reason can be given if the result is ever used.
            return OutputsOf(call);
        }

        return Array.ConvertAll(site.Outputs, value => (Expr)value);
    }

    internal static Expr[] OutputsOf(Node call)
    {
        Expr[] operands = [Expr.Of(call)];
        var outputs = new Expr[call.Index];
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = Expr.Of(new Node(Op.CallOutput, operands, index: i));
        }

        return outputs;
    }

    internal Node MakeCall(Expr[] inputs, int outputCount) =>
        new(Op.Call, inputs, this, outputCount, IsPure ? Dependence.None : Dependence.Flow);
}
