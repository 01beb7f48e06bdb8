namespace BdHost.Kernel;

/// <summary>The resources of a run's blocks, as the time loop sees them. <see cref="BlockResource"/> gives the order.</summary>
internal sealed class RunResources
{
    // Enough for initial values in a loop with a gain of 0.97 to settle to rounding.
    private const int MaxStartingRounds = 1000;
    private const int SpareRounds = 100;

    private readonly RunState _run;
    private readonly BoundResource[] _resources;
    private readonly Routine _inputs;
    private bool _hasStarted;

    public RunResources(RunState run, RunOptions options)
    {
        List<ResourceEquations> declared = run.Programs.Equations.Resources;
        _run = run;
        _resources = [.. declared.Select(equations => new BoundResource(run, options, equations))];
        _inputs = run.Bind(run.Programs.ResourceInputs);
        Dictionary<ResourceDeclaration, BoundResource> bound = new(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < _resources.Length; i++)
        {
            bound[declared[i].Declaration] = _resources[i];
        }

        run.Memory.Scope.ResourceOf = declaration => bound[declaration].Resource;
    }

    /// <summary>The earliest time at which a resource wants an instant; the present, if one asked after the last step.</summary>
    public double NextEventTime { get; private set; } = double.PositiveInfinity;

    /// <summary>The block whose resource last acted at an instant, to name in an error.</summary>
    public FlatBlock? LastActive { get; private set; }

    /// <summary>Makes the resources, and lets them find their initial values.</summary>
    /// <param name="refresh">Brings up to date what their inputs may read: frozen switches and latches.</param>
    public void Start(Action refresh)
    {
        BoundResource? unsettled = _resources[0];
        for (int round = 0; unsettled is not null; round++)
        {
            if (round > MaxStartingRounds + _resources.Length)
            {
                throw RunState.Failure(unsettled.Block, _run.Time,
                    "its initial values depend on themselves through its inputs, and do not settle; break the loop with a state");
            }

            refresh();
            BoundResource? moved = Read();

            // There are always two rounds at least, since the first has no earlier inputs to compare with.
            unsettled = Tell(Initialize) ?? moved ?? (round == 0 ? unsettled : null);
        }

        _hasStarted = true;
        FollowChanges(refresh);
    }

    /// <summary>Tells of the step that ends at the present, and says whether a resource wants an instant here.</summary>
    public bool AcceptStep()
    {
        Read();
        bool isWanted = Tell(static (resource, call) => resource.OnStep(call)) is not null;
        NextEventTime = isWanted ? _run.Time : NextEventTime;
        return NextEventTime <= _run.Time + _run.Settings.Rounding(_run.Time);
    }

    /// <summary>One round of an instant. Says whether another is needed.</summary>
    public bool PassInstant()
    {
        if (!_hasStarted)
        {
            return false;
        }

        Read();
        BoundResource? active = Tell(static (resource, call) => resource.OnInstant(call))
            ?? Array.Find(_resources, static resource => resource.IsTimeEvent);
        LastActive = active?.Block ?? LastActive;
        return active is not null;
    }

    /// <summary>Rounds of an instant until the resources are at rest, with no event handler in between.</summary>
    /// <param name="refresh">Is called after each round that changed something.</param>
    public void FollowChanges(Action refresh)
    {
        for (int round = 0; PassInstant(); round++)
        {
            if (round > _resources.Length + SpareRounds)
            {
                throw RunState.Failure(LastActive!, _run.Time, "its events follow one another without time advancing");
            }

            refresh();
        }
    }

    /// <summary>As <see cref="FollowChanges"/>, for an analysis, which has chosen the continuous states itself.</summary>
    public void FollowImposedStates(Action refresh)
    {
        double[] imposed = [.. _run.State];
        FollowChanges(refresh);
        imposed.CopyTo(_run.State, 0);
        refresh();
    }

    public object[] Save() => Array.ConvertAll(_resources, resource => resource.Save());

    public void Restore(object[] saved)
    {
        NextEventTime = double.PositiveInfinity;
        for (int i = 0; i < _resources.Length; i++)
        {
            _resources[i].Restore(saved[i]);
            NextEventTime = Math.Min(NextEventTime, _resources[i].NextEventTime);
        }

        _hasStarted = true;
    }

    /// <summary>Disposes the resources. The next start makes new ones.</summary>
    public void Release()
    {
        for (int i = _resources.Length - 1; i >= 0; i--)
        {
            _resources[i].Release();
        }

        _hasStarted = false;
        NextEventTime = double.PositiveInfinity;
    }

    private static bool Initialize(BlockResource resource, ResourceCall call)
    {
        resource.Initialize(call);
        return false;
    }

    /// <returns>A resource whose inputs have moved since they were last read, if there is one.</returns>
    private BoundResource? Read()
    {
        ReadOnlySpan<double> values = _inputs.Evaluate(_run.Time, _run.State);
        BoundResource? moved = null;
        foreach (BoundResource resource in _resources)
        {
            moved = resource.Read(values[..resource.InputCount]) ? resource : moved;
            values = values[resource.InputCount..];
        }

        return moved;
    }

    /// <returns>A resource that answered yes or changed a state, if there is one.</returns>
    private BoundResource? Tell(Func<BlockResource, ResourceCall, bool> tell)
    {
        BoundResource? active = null;
        NextEventTime = double.PositiveInfinity;
        foreach (BoundResource resource in _resources)
        {
            active = resource.Tell(tell) ? resource : active;
            NextEventTime = Math.Min(NextEventTime, resource.NextEventTime);
        }

        return active;
    }
}
