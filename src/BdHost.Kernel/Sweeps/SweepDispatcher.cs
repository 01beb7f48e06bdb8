using System.Collections.Concurrent;
using System.Diagnostics;

namespace BdHost.Kernel;

/// <summary>Shares a sweep's runs among threads, a chunk at a time, and gives their rows back in order.</summary>
internal sealed class SweepDispatcher(Sweep sweep)
{
    // Chunks grow until one takes about this long: enough to keep lanes full, and little to lose if the process is killed.
    private const double ChunkSeconds = 0.05;
    private const int MaxChunk = 4096;
    private const double MaxChunkGrowth = 8;
    private const int ChunksAheadPerThread = 3;
    private const int MillisecondsBetweenLooks = 200;
    private const int MaxModelsKept = 32;

    private readonly ConcurrentBag<SweepWorker> _idle = [];
    private readonly ConcurrentDictionary<string, Lazy<Model>> _rebuilt = [];

    public IEnumerable<SweepRow[]> Run(long first, long end, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken token = stop.Token;
        var factory =
            new TaskFactory(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, sweep.Threads).ConcurrentScheduler);
        var pending = new Queue<(SweepRow[] Rows, Task<double> Seconds)>();
        var worker = new SweepWorker(sweep, sweep.Model);
        _idle.Add(worker);
        try
        {
            for (long next = first, size = worker.Width; next < end || pending.Count > 0;)
            {
                while (next < end && pending.Count < sweep.Threads * ChunksAheadPerThread)
                {
                    long start = next;
                    SweepRow[] chunk = new SweepRow[Math.Clamp((end - next) / sweep.Threads, 1, size)];
                    pending.Enqueue((chunk, factory.StartNew(() => RunChunk(start, chunk, token), token)));
                    next += chunk.Length;
                }

                (SweepRow[] rows, Task<double> work) = pending.Dequeue();
                foreach (SweepRow[] batch in AsTheyEnd(rows, work))
                {
                    yield return batch;
                }

                double growth = Math.Min(MaxChunkGrowth, ChunkSeconds / work.Result);
                size = (long)Math.Clamp(rows.Length * growth, worker.Width, MaxChunk);
            }
        }
        finally
        {
            stop.Cancel();
        }
    }

    /// <summary>
    /// A chunk's rows: all at once if it is quick, and else a few at a time, so that none waits for a slow run.
    /// </summary>
    private static IEnumerable<SweepRow[]> AsTheyEnd(SweepRow[] rows, Task work)
    {
        for (int given = 0; given < rows.Length;)
        {
            if (Task.WaitAny([work], MillisecondsBetweenLooks) == 0)
            {
                work.GetAwaiter().GetResult();
            }

            int waiting = Array.FindIndex(rows, given, row => row?.HasEnded != true);
            int ready = waiting >= 0 ? waiting : rows.Length;
            if (ready > given)
            {
                yield return rows[given..ready];
                given = ready;
            }
        }
    }

    /// <returns>How many seconds it took.</returns>
    private double RunChunk(long first, SweepRow[] rows, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        List<SweepRow> alike = [];
        _idle.TryTake(out SweepWorker? worker);
        for (int i = 0; i < rows.Length; i++)
        {
            var row = new SweepRow(sweep, first + i);
            rows[i] = row;
            try
            {
                Model model = ModelFor(row);
                if (model != worker?.Model)
                {
                    worker?.Run(alike, cancellation);
                    alike.Clear();
                    worker = new SweepWorker(sweep, model);
                }

                alike.Add(row);
            }
            catch (ModelException fault)
            {
                row.Fail(fault);
            }
        }

        if (worker is not null)
        {
            worker.Run(alike, cancellation);
            _idle.Add(worker);
        }

        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    /// <summary>The sweep's own model, unless the run has values that it cannot take.</summary>
    private Model ModelFor(SweepRow row)
    {
        Model model = sweep.Model;
        SortedDictionary<string, Signal>? builtIn = null;

        // They are built in together, as one may not suit another's old value. In the new diagram, more may shape it.
        while (AddUnsettable(row, model, ref builtIn))
        {
            model = Rebuilt(new Dictionary<string, Signal>(builtIn!));
        }

        return model == sweep.Model || model.Columns.SequenceEqual(sweep.Model.Columns)
            ? model
            : throw new ModelException("with these values the model has other columns than the sweep");
    }

    /// <summary>Adds the run's values that a model cannot take without a rebuild, and says whether any is new.</summary>
    private bool AddUnsettable(SweepRow row, Model model, ref SortedDictionary<string, Signal>? builtIn)
    {
        bool hasAdded = false;
        for (int i = 0; i < sweep.Axes.Count; i++)
        {
            string name = sweep.Axes[i].Name;
            Signal value = row.Parameters[i];
            if (model.Parameters.CanSet(name, value))
            {
                continue;
            }

            if (sweep.Rebuild is null)
            {
                throw model.Parameters.CannotSet(name, value);
            }

            builtIn ??= new(StringComparer.Ordinal);
            hasAdded |= builtIn.TryAdd(name, value);
        }

        return hasAdded;
    }

    private Model Rebuilt(Dictionary<string, Signal> values)
    {
        if (_rebuilt.Count > MaxModelsKept)
        {
            _rebuilt.Clear();
        }

        return _rebuilt.GetOrAdd(string.Join('\n', values), _ => new Lazy<Model>(() => sweep.Rebuild!(values))).Value;
    }
}
