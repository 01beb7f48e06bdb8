namespace BdHost;

/// <summary>The inputs, outputs and memory of one call of an <see cref="OpaqueFunction"/>.</summary>
public readonly ref struct OpaqueCall
{
    internal OpaqueCall(CallSite site, ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        Site = site;
        Inputs = inputs;
        Outputs = outputs;
    }

    /// <summary>The inputs, in the order given to <see cref="OpaqueFunction.Apply"/>.</summary>
    public ReadOnlySpan<double> Inputs { get; }

    /// <summary>Where the outputs go.</summary>
    public Span<double> Outputs { get; }

    /// <summary>Numbers kept between calls: zeros at the start of a run, and saved and restored with it.</summary>
    public Span<double> Memory => Site.Memory;

    internal CallSite Site { get; }

    /// <summary>A block's resource in this run. A function that uses one must say that it is not pure.</summary>
    public T GetResource<T>(ResourceHandle<T> handle) where T : BlockResource => Site.Scope.ResourceOf is { } find
        ? (T)find(handle.Declaration)
        : throw new InvalidOperationException("a resource exists only during a run, so a function that uses one is not pure");

    /// <summary>The object on an input that is the element of an <see cref="ObjectSignal"/>.</summary>
    public object? GetObject(int input) => Site.GetObject(Inputs[input]);

    /// <summary>Gives an object as an output; <see cref="ObjectSignal.FromOutput"/> puts it on a wire.</summary>
    public void SetObject(int output, object? value) => Outputs[output] = Site.SetObject(output, value);
}
