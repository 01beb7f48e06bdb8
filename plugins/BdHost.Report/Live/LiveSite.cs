using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;

namespace BdHost.Report;

/// <summary>What the live page can ask for.</summary>
/// <remarks>
/// <code>
/// GET  (nothing)       the page
/// GET  model/N         the params, the diagram and any mistakes, as soon as there is a revision other than N
/// POST run             the plots for a RunOrder; it cancels the same page's earlier run
/// POST cancel          only cancels that run
/// POST results/FORMAT  the results for a RunOrder, as a file
/// </code>
/// </remarks>
internal sealed class LiveSite(CommandContext context, LiveModel live)
{
    /// <summary>A wait for a new revision ends before a browser would give it up.</summary>
    private static readonly TimeSpan s_longestWait = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<long, Viewer> _viewers = [];

    public async Task<Reply> Get(string resource, CancellationToken stop) => resource.Split('/') switch
    {
        [""] => Reply.Page(ReportPage.BuildLive(Path.GetFileName(context.ModelPath), new JsonObject
        {
            ["fileName"] = Path.GetFileName(context.ModelPath),
            ["stem"] = Path.GetFileNameWithoutExtension(context.ModelPath),
            ["formats"] = ReportText.JsonList(context.NamesOf<ResultsFormat>()),
        })),
        ["model", string known] when int.TryParse(known, CultureInfo.InvariantCulture, out int number) =>
            Reply.Json(RevisionData.Of(await RevisionAfter(number, stop))),
        _ => NotFound(),
    };

    public async Task<Reply> Post(string resource, byte[] body, CancellationToken stop)
    {
        if (RunOrder.Parse(body) is not { } order)
        {
            return Reply.Refusal(HttpStatusCode.BadRequest, "A param takes only finite numbers.");
        }

        try
        {
            return (resource.Split('/'), live.Current.Model) switch
            {
                (["cancel"], _) => Cancel(order),
                (["run"] or ["results", _], null) => throw new ModelException("the model has not compiled yet"),
                (["run"], { } model) => await OnOwnThread(() => Run(model, order, stop)),
                (["results", string format], { } model) when context.NamesOf<ResultsFormat>().Contains(format) =>
                    await OnOwnThread(() => Download(model, order, format, stop)),
                _ => NotFound(),
            };
        }
        catch (OperationCanceledException)
        {
            return Cancelled();
        }
        catch (Exception fault)
        {
            // A run that fails is an answer like any other, but a download that fails must not be saved as the file.
            var errors = new JsonObject { ["errors"] = RevisionData.Problems(context.Explain(fault)) };
            return Reply.Json(errors, resource == "run" ? HttpStatusCode.OK : HttpStatusCode.UnprocessableContent);
        }
    }

    private static Reply NotFound() => Reply.Refusal(HttpStatusCode.NotFound, "There is nothing here.");

    private static Reply Cancelled() => Reply.Json(new JsonObject { ["isCancelled"] = true });

    /// <summary>A long run on one of the pool's few threads would hold up the very request that is to cancel it.</summary>
    private static Task<Reply> OnOwnThread(Func<Reply> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private async Task<Revision> RevisionAfter(int known, CancellationToken stop)
    {
        Revision current = live.Current;
        if (current.Number == known)
        {
            await Task.WhenAny(current.Next.Task, Task.Delay(s_longestWait, stop));
        }

        return live.Current;
    }

    private Viewer ViewerOf(RunOrder order) => _viewers.GetOrAdd(order.Page, _ => new Viewer());

    private Reply Cancel(RunOrder order)
    {
        ViewerOf(order).Supersede(order.Serial);
        return Cancelled();
    }

    private Reply Run(CompiledModel model, RunOrder order, CancellationToken stop)
    {
        Viewer viewer = ViewerOf(order);
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop, viewer.Supersede(order.Serial));
        (RunResults results, CompiledModel loaded) = viewer.Run(model, order, cancellation.Token);
        double[]? lastRow = results.Times.Count == 0
            ? null
            : [results.Times[^1], .. results.Columns.Select((_, column) => results[column][^1])];
        var plots = new PlotData(results.Run);
        var data = new JsonObject
        {
            ["run"] = RunData.Of(results.Run, lastRow),
            ["diagramOfRun"] = DiagramData.OfRun(results.Run, loaded),
            ["values"] = RevisionData.ValuesIn(results.Run),
            ["plots"] = plots.Description,
        };
        return Reply.JsonAndNumbers(data, plots.Numbers);
    }

    private Reply Download(CompiledModel model, RunOrder order, string formatName, CancellationToken stop)
    {
        ResultsFormat format = context.Create<ResultsFormat>(formatName);
        using (format as IDisposable)
        {
            using var file = new MemoryStream();
            var request = new RunRequest { Parameters = order.ParametersFor(model), RecordFigures = format.RequiresRun };
            model.Run(request, stop).WriteTo(format, file);
            return Reply.File(file.ToArray());
        }
    }
}
