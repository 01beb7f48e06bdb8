using System.Runtime.CompilerServices;

namespace BdHost.Language;

/// <summary>
/// What a thread knows while it runs script code: its budget, and which changes it must record or refuse. It is ambient because
/// control passes through plugins and the compiler, which call back into scripts. Disposing of it restores the one before.
/// </summary>
internal sealed class Execution : IDisposable
{
    private const int StepsBetweenChecks = 1 << 16;

    // Near the limit of memory, garbage is collected again only after this much more has been allocated.
    private const long BytesBetweenCollections = Limits.MemoryBytes / 8;

    [ThreadStatic]
    private static Execution? s_current;

    private static long s_lastEpoch;

    private readonly Execution? _outer;
    private readonly Budget _budget;

    private Execution(bool isTracing, CancellationToken cancellation)
    {
        _outer = s_current;
        _budget = _outer?._budget ?? new Budget(cancellation);
        Epoch = NextEpoch();
        TraceStart = isTracing ? Epoch : _outer?.TraceStart ?? 0;
        Journal = isTracing ? null : _outer?.Journal;
        Site = _outer?.Site;
        s_current = this;
    }

    public static Execution Current => s_current ?? throw new InvalidOperationException("no script is running on this thread");

    /// <summary>
    /// The stamp that lists, dicts and arrays get when they are made. It rises whenever a trace or a journal starts, which so can
    /// tell the containers that are older than itself.
    /// </summary>
    public long Epoch { get; set; }

    /// <summary>
    /// Containers from before this epoch belong to the script, and the function being traced may not change them.
    /// </summary>
    public long TraceStart { get; }

    public bool IsTracing => TraceStart > 0;

    public bool IsExhausted => _budget.Refusal is not null;

    public CancellationToken Cancellation => _budget.Cancellation;

    public Journal? Journal { get; set; }

    /// <summary>How many undecided conditions the code now running lies under.</summary>
    public int BranchDepth { get; set; }

    public int CallDepth { get; set; }

    /// <summary>The innermost code that is running, for a plugin that calls back.</summary>
    public ICallSite? Site { get; set; }

    public static Execution Begin(CancellationToken cancellation = default) => new(isTracing: false, cancellation);

    /// <summary>Starts a call from a block or a plugin, which stands for every call that a run will make.</summary>
    public static Execution BeginTrace() => new(isTracing: true, default);

    public static long NextEpoch() => Interlocked.Increment(ref s_lastEpoch);

    /// <summary>Accounts for work, before it is done.</summary>
    public static void Charge(long steps) => Current.Spend(steps);

    /// <summary>Accounts for looking through a text, at worst, for another.</summary>
    public static void ChargeSearch(string text, string? sought) =>
        Charge(text.Length / PerStep.CharactersSearched * (1L + (sought?.Length ?? 0) / PerStep.CharactersSought));

    /// <summary>Accounts for one step of a recursion over values or syntax.</summary>
    public static void Descend()
    {
        Charge(1);
        RequireStack();
    }

    public static void RequireStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new ModelException(
                "this is nested too deeply; does a function call itself for ever, or a list contain itself?");
        }
    }

    public void Spend(long steps)
    {
        _budget.Steps += steps;
        if (_budget.Steps >= _budget.NextCheck)
        {
            Check();
        }
    }

    /// <summary>Ends the script. Every later step fails too, since a block that keeps the fault would otherwise go on.</summary>
    public ModelException Exhaust(string reason)
    {
        _budget.Refusal ??= reason;
        _budget.NextCheck = 0;
        return new ModelException(_budget.Refusal);
    }

    /// <summary>Makes a value with an earlier <see cref="Epoch"/>, for one that is older but was not needed until now.</summary>
    public T Backdate<T>(long epoch, Func<T> make)
    {
        long now = Epoch;
        Epoch = epoch;
        try
        {
            return make();
        }
        finally
        {
            Epoch = now;
        }
    }

    public void Dispose() => s_current = _outer;

    private void Check()
    {
        _budget.Cancellation.ThrowIfCancellationRequested();
        if (_budget.Refusal is not null || _budget.Steps > Limits.Steps)
        {
            throw Exhaust($"the script is past the limit of {Limits.Steps} steps");
        }

        _budget.NextCheck = _budget.Steps + StepsBetweenChecks;
        long used = GC.GetTotalMemory(forceFullCollection: false);
        _budget.MemoryAtStart ??= used;
        if (used > Math.Max(_budget.MemoryAtStart.Value + Limits.MemoryBytes, _budget.NextCollection))
        {
            GC.Collect();
            used = GC.GetTotalMemory(forceFullCollection: false);
            _budget.NextCollection = used + BytesBetweenCollections;
            if (used - _budget.MemoryAtStart > Limits.MemoryBytes)
            {
                throw Exhaust($"the script is past the limit of {Limits.MemoryBytes >> 20} MB of memory");
            }
        }
    }

    private sealed class Budget(CancellationToken cancellation)
    {
        public CancellationToken Cancellation { get; } = cancellation;

        public long Steps { get; set; }

        public long NextCheck { get; set; } = StepsBetweenChecks;

        public long? MemoryAtStart { get; set; }

        public long NextCollection { get; set; }

        public string? Refusal { get; set; }
    }
}
