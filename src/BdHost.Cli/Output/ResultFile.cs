using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>
/// Streams a run's rows into one file, in some format. Nothing is opened before the first row, so a run that cannot begin leaves
/// what was there.
/// </summary>
internal sealed class ResultFile : IDisposable
{
    private readonly DoorEntry _entry;
    private readonly ResultsFormat _format;
    private readonly CompiledModel _model;
    private readonly LazyOutputStream _stream;
    private RowQueue? _rows;
    private volatile bool _hasFailed;

    public ResultFile(DoorEntry entry, CompiledModel model, Func<OutputStream> open)
    {
        _entry = entry;
        _format = entry.Create<ResultsFormat>();
        _model = model;
        _stream = new LazyOutputStream(open);
    }

    /// <summary>Where rows have gone, or null if none has.</summary>
    public string? Name => _stream.Name;

    /// <summary>Whether it holds every row that it was given.</summary>
    public bool IsWhole => !_hasFailed;

    public bool RequiresRun => _format.RequiresRun;

    public void Write(double time, ReadOnlySpan<double> values) => (_rows ??= Begin()).Add(time, values);

    /// <summary>Writes what is waiting.</summary>
    public void Flush() => _rows?.Flush();

    /// <summary>Completes the file. A run that ended well without a row still gives one, and any run gives its report.</summary>
    /// <exception cref="ModelException">It cannot be written.</exception>
    public void Finish(RunRecord run)
    {
        if (_rows is null && !_hasFailed && (run.Errors.Count == 0 || RequiresRun))
        {
            _rows = Begin();
        }

        Flush();
        if (_rows is not null && !_hasFailed)
        {
            _rows.Dispose();
            Call(() => _format.Finish(run));
            _stream.Open();
        }
    }

    public void Dispose()
    {
        _rows?.Dispose();
        (_format as IDisposable)?.Dispose();
        _stream.Dispose();
    }

    private RowQueue Begin()
    {
        Call(() =>
        {
            // A table's file is opened now, so that a bad path ends the run at once. A report's failure must not lose the
            // results.
            if (!RequiresRun)
            {
                _stream.Open();
            }

            _format.Begin(new ResultsLayout(["t", .. _model.Columns]) { Model = _model }, _stream);
        });
        Action flush = _format.Flush;
        return new RowQueue(_model.Columns.Count, WriteRow, () => Call(flush));
    }

    private void WriteRow(ReadOnlySpan<double> numbers)
    {
        try
        {
            _format.Write(new ResultRow(numbers));
        }
        catch (Exception fault) when (Fails(fault))
        {
            throw _entry.Blame(fault);
        }
    }

    private void Call(Action work)
    {
        try
        {
            work();
        }
        catch (Exception fault) when (Fails(fault))
        {
            throw _entry.Blame(fault);
        }
    }

    /// <summary>Notes a failure, after which the format is not used again. True if its plugin is to be blamed.</summary>
    private bool Fails(Exception fault)
    {
        _hasFailed = true;
        return DoorEntry.IsUnexpected(fault);
    }
}
