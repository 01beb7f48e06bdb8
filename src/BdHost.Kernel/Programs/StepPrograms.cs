using System.Collections.Concurrent;

namespace BdHost.Kernel;

/// <summary>A step compiled for the lanes of a sweep.</summary>
/// <param name="Attempt">An attempt at it.</param>
/// <param name="Watch">What watches it.</param>
/// <param name="WatchCode">That in lanes; null if there is nothing to watch.</param>
/// <param name="Frequency">The highest known frequency at the start of the frame; null if there is none.</param>
internal sealed record LaneCode(MachineCode Attempt, WatchProgram Watch, MachineCode? WatchCode, MachineCode? Frequency);

/// <summary>The programs that work on a step's frame, each built when it is first wanted.</summary>
internal sealed class StepPrograms(ModelPrograms programs)
{
    private readonly Lazy<FrameGraph> _frame = new(() => new FrameGraph(programs));
    private readonly Lazy<AttemptProgram?> _attempt = new(() => AttemptProgram.Alone(programs));
    private readonly ConcurrentDictionary<string, Lazy<WatchProgram?>> _watches = [];
    private readonly ConcurrentDictionary<string, Lazy<LaneCode?>> _lanes = [];
    private readonly ConcurrentDictionary<string, GraphProgram> _summarised = [];
    private readonly Lazy<TickProgram?>[] _ticks =
        [.. programs.Equations.Clocks.Select((_, clock) => new Lazy<TickProgram?>(() => TickProgram.Of(programs, clock)))];

    public FrameGraph Frame => _frame.Value;

    public AttemptProgram? Attempt => _attempt.Value;

    public TickProgram? TickOf(int clock) => _ticks[clock].Value;

    public WatchProgram? WatchWith(ColumnSummary[] summaries) => _watches.GetOrAdd(KeyOf(summaries), _ => new(() =>
        WatchProgram.Of(programs, summaries, Attempt?.Program.Layout ?? Frame.Layout, inLanes: false))).Value;

    /// <summary>The column of each summary.</summary>
    public GraphProgram Summarised(ColumnSummary[] summaries) => _summarised.GetOrAdd(KeyOf(summaries),
        _ => new GraphProgram(Array.ConvertAll(summaries, summary => programs.Results.Results[summary.Column]), programs.Layout));

    /// <summary>Null if the model cannot run in lanes.</summary>
    public LaneCode? LanesWith(ColumnSummary[] summaries) =>
        _lanes.GetOrAdd(KeyOf(summaries), _ => new(() => CompileLanes(summaries))).Value;

    private static string KeyOf(ColumnSummary[] summaries) =>
        string.Join(' ', summaries.Select(summary => $"{(int)summary.Kind}:{summary.Column}"));

    private LaneCode? CompileLanes(ColumnSummary[] summaries)
    {
        bool isWatched = WatchProgram.SignalsOf(programs, summaries).Length > 0;
        if (programs.DelaySources.Length > 0 || AttemptProgram.InLanes(programs, hasDenseOutput: isWatched) is not { } attempt
            || WatchProgram.Of(programs, summaries, Frame.Layout, inLanes: true) is not { } watch
            || !AttemptProgram.CanInline(programs.Frequency, int.MaxValue))
        {
            return null;
        }

        Expr frequency = Frame.At([], Frame.From, Expr.Of).Apply(programs.Frequency.Results[0]);
        return new LaneCode(
            MachineCode.Of(attempt.Program, inLanes: true),
            watch,
            isWatched ? MachineCode.Of(watch.Program, inLanes: true) : null,
            frequency.Is(0) ? null : MachineCode.Of(FrameGraph.Finish([frequency], Frame.Layout), inLanes: true));
    }
}
