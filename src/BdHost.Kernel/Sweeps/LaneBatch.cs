using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BdHost.Kernel;

/// <summary>
/// Makes a sweep's runs several at a time, in the lanes of SIMD registers. Each operation of a step waits for the one before, so
/// there are two banks of lanes, which take turns: the processor works on one while the other waits.
/// </summary>
internal sealed class LaneBatch
{
    /// <summary>How many runs it makes at once.</summary>
    public const int Width = 2 * LaneFrame.Width;

    private readonly List<SweepRow> _handedBack = [];
    private readonly LaneBank _first;
    private readonly LaneBank _second;

    private LaneBatch(Model model, RunOptions options, Action<SweepRow, RunState> setParameters, LaneCode code)
    {
        bool watchesStiffness = model.SettingsWith(options.Experiment).Solver.Name == "auto";
        RunOptions explicitOnly = options with { Experiment = (options.Experiment ?? new()) with { Solver = "rk45" } };
        Lane CreateLane() => new(model, explicitOnly, setParameters);
        _first = new LaneBank(code, CreateLane, watchesStiffness, _handedBack);
        _second = new LaneBank(code, CreateLane, watchesStiffness, _handedBack);
    }

    /// <summary>Null unless the solver is Dormand-Prince, and the model's step can be compiled for lanes.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">What all its runs share.</param>
    /// <param name="setParameters">Gives a run the values of a row.</param>
    public static LaneBatch? For(Model model, RunOptions options, Action<SweepRow, RunState> setParameters)
    {
        bool isSuited = RuntimeFeature.IsDynamicCodeCompiled && Vector128.IsHardwareAccelerated
            && model.SettingsWith(options.Experiment).Solver is { Name: "rk45" or "auto", IsBuiltIn: true }
            && !model.Programs.SeesEveryStep;
        return isSuited && model.Programs.Steps.LanesWith(options.Summaries) is { } code
            ? new LaneBatch(model, options, setParameters, code)
            : null;
    }

    /// <summary>Completes the rows, except those that it gives back to be run alone.</summary>
    public List<SweepRow> Run(List<SweepRow> rows, CancellationToken cancellation)
    {
        _handedBack.Clear();
        try
        {
            for (int next = 0; next < rows.Count || _first.IsBusy || _second.IsBusy;)
            {
                cancellation.ThrowIfCancellationRequested();
                if (next < rows.Count && (_first.HasRoom || _second.HasRoom))
                {
                    (_first.HasRoom ? _first : _second).Start(rows[next++]);
                }
                else
                {
                    StepUntilARunWaits();
                }
            }

            return _handedBack;
        }
        finally
        {
            _first.Release();
            _second.Release();
        }
    }

    private void StepUntilARunWaits()
    {
        for (bool hasWaited = false; !hasWaited;)
        {
            _first.Attempt();
            _second.Attempt();
            hasWaited = _first.Conclude();
            hasWaited |= _second.Conclude();
        }
    }
}
