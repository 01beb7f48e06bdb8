using System.Collections.Concurrent;

namespace BdHost.Kernel;

/// <summary>The forms of <see cref="StepProgram"/> that suit a model, each built when it is first wanted.</summary>
internal sealed class InlinedPrograms(ModelPrograms programs)
{
    // Six copies of larger equations cost more to compile, and in the instruction cache, than inlining saves.
    private const int LargestAlone = 240;
    private const int LargestInLanes = 3000;
    private const int LargestUpdate = 600;

    private readonly Lazy<StepCode?> _step = new(() => StepProgram.Of(programs, LargestAlone)?.AttemptAlone());
    private readonly Lazy<LaneCode?> _lanes = new(() =>
        StepProgram.Of(programs, LargestInLanes, inLanes: true) is { } step && step.AttemptInLanes() is var attempt
        ? new LaneCode(step, attempt, MachineCode.Of(attempt, inLanes: true))
        : null);
    private readonly ConcurrentDictionary<int, TickCode?> _ticks = [];

    public StepCode? Step => _step.Value;

    public LaneCode? Lanes => _lanes.Value;

    public TickCode? ToTickOf(int clock) => _ticks.GetOrAdd(clock, _ =>
    {
        Update[] updates =
            [programs.Ticks[clock], .. programs.Latches.Where(stage => stage.Clock == clock).Select(stage => stage.Update)];
        return Array.TrueForAll(updates, update => StepProgram.CanInline(update.Program, LargestUpdate))
            && StepProgram.Of(programs, LargestAlone) is { } step
                ? new TickCode(
                    step.ToTick(updates), [.. updates.SelectMany(update => update.Addresses).Select(address => address.Index)])
                : null;
    });
}

/// <summary>A step of one run, and the waves that it reads, if any.</summary>
internal sealed record StepCode(GraphProgram Step, GraphProgram? Waves);

/// <summary>A step of several runs at once, for sweeps.</summary>
internal sealed record LaneCode(StepProgram Step, GraphProgram Program, MachineCode Code);

/// <summary>A step and a tick in one, and the held slots that take its new values.</summary>
internal sealed record TickCode(GraphProgram Program, int[] Slots);
