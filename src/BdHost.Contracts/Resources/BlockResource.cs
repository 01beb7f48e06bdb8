namespace BdHost;

/// <summary>
/// Something that a block owns during one run, such as a device, a native solver or an imported model. Each block gets its own
/// in each run, from <see cref="BlockBuilder.Resource"/>, and all its equations share it. One thread uses it at a time.
/// </summary>
/// <remarks>
/// <code>
/// create
/// Initialize, again and again until no resource's inputs change
/// OnInstant, at the start
/// repeat:
///     equations call it at trial points, and then for the rows within the step
///     OnStep, at the end of the accepted step
///     OnInstant, if anything happens there
/// Dispose, however the run ends
/// </code>
/// An exception from any of these but the last ends the run, reported with the block and the time.
/// </remarks>
public abstract class BlockResource : IDisposable
{
    /// <summary>
    /// When the resource next wants <see cref="OnInstant"/>; the solver stops exactly there. It is read after each
    /// <see cref="OnStep"/>, <see cref="OnInstant"/> and <see cref="Restore"/>.
    /// </summary>
    protected internal virtual double NextEventTime => double.PositiveInfinity;

    /// <summary>Frees what the resource holds. The run calls it once, and reports an exception as a warning.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Takes the inputs at the start, and may give the states their initial values. Inputs may come from other resources, so
    /// equations can call the resource before this, and this is repeated until the inputs settle.
    /// </summary>
    protected internal virtual void Initialize(ResourceCall arguments)
    {
    }

    /// <summary>
    /// Is told of the end of each accepted step, after any event has cut it short and before that event happens. Equations never
    /// go back behind this time by more than rounding, unless the run is restored.
    /// </summary>
    /// <returns>Whether the resource wants <see cref="OnInstant"/> here. So it does if it changes a state.</returns>
    protected internal virtual bool OnStep(ResourceCall arguments) => false;

    /// <summary>
    /// Is told of each instant at which anything in the diagram may jump, and is told again whenever something has. It acts once
    /// the event handlers that are due have run. All resources read their inputs first, and then act together.
    /// </summary>
    /// <returns>Whether its equations may now give other values. A change of a state is noticed anyway.</returns>
    protected internal virtual bool OnInstant(ResourceCall arguments) => false;

    /// <summary>
    /// All that <see cref="Restore"/> needs, as an object that never changes. It may be restored any number of times, and in
    /// another run of the same model. By default a run that has this resource cannot be saved.
    /// </summary>
    protected internal virtual object Save() => throw new ModelException("its resource cannot be saved");

    /// <summary>Goes back, or forward, to what <see cref="Save"/> gave.</summary>
    protected internal virtual void Restore(object saved) => throw new ModelException("its resource cannot be restored");

    /// <summary>Frees what the resource holds.</summary>
    /// <param name="disposing">False if a finalizer calls it.</param>
    protected virtual void Dispose(bool disposing)
    {
    }
}
