using System.Runtime.ExceptionServices;

namespace BdHost.Cli;

/// <summary>
/// Hands rows of numbers to a thread that writes them, so that the run goes on meanwhile. The rows wait in a ring of fixed size,
/// and the run waits when that is full. A slow run's rows are written as they come, for whoever follows the file.
/// </summary>
internal sealed class RowQueue : IDisposable
{
    private const int NumbersInBatch = 1 << 13;
    private const int BatchesInRing = 4;
    private const int LongestWaitMilliseconds = 500;

    private readonly object _gate = new();
    private readonly int _width;
    private readonly int _rowsInBatch;
    private readonly double[] _ring;
    private readonly Action<ReadOnlySpan<double>> _write;
    private readonly Action _flush;
    private readonly Thread _writer;

    // Only the run changes these, and it takes the lock only at the end of a batch.
    private long _added;
    private int _nextPlace;
    private int _roomInBatch;

    // These change only under the lock.
    private long _written;
    private bool _isFlushWanted;
    private bool _isClosed;
    private bool _hasFailed;
    private ExceptionDispatchInfo? _unreported;

    /// <param name="columns">How many values follow the time in a row.</param>
    /// <param name="write">Takes a row, its time first. It is called on the queue's thread, until it throws.</param>
    /// <param name="flush">Passes on what <paramref name="write"/> has kept back. It is called on the same thread.</param>
    public RowQueue(int columns, Action<ReadOnlySpan<double>> write, Action flush)
    {
        _width = 1 + columns;
        _rowsInBatch = Math.Max(1, NumbersInBatch / _width);
        _roomInBatch = _rowsInBatch;
        _ring = new double[BatchesInRing * _rowsInBatch * _width];
        _write = write;
        _flush = flush;
        _writer = new Thread(WriteUntilClosed) { IsBackground = true, Name = "Results" };
        _writer.Start();
    }

    /// <summary>Adds a row. A failure to write an earlier one is thrown, once, from here or from <see cref="Flush"/>.</summary>
    public void Add(double time, ReadOnlySpan<double> values)
    {
        _ring[_nextPlace] = time;
        values.CopyTo(_ring.AsSpan(_nextPlace + 1, _width - 1));
        _nextPlace += _width;
        Volatile.Write(ref _added, _added + 1);
        if (--_roomInBatch == 0 || _unreported is not null)
        {
            BeginBatch();
        }
    }

    /// <summary>Waits until every row has been written and flushed.</summary>
    public void Flush()
    {
        lock (_gate)
        {
            _isFlushWanted = true;
            Monitor.PulseAll(_gate);
            while (_isFlushWanted && !_hasFailed && !_isClosed)
            {
                Monitor.Wait(_gate);
            }

            ReportFailure();
        }
    }

    /// <summary>Ends the thread. Rows that have not been flushed may be lost.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.PulseAll(_gate);
        }

        _writer.Join();
    }

    private void BeginBatch()
    {
        lock (_gate)
        {
            Monitor.PulseAll(_gate);
            while (_added - _written > (BatchesInRing - 1) * _rowsInBatch && !_hasFailed)
            {
                Monitor.Wait(_gate);
            }

            _roomInBatch = _rowsInBatch;
            _nextPlace = _hasFailed ? 0 : _nextPlace % _ring.Length;
            ReportFailure();
        }
    }

    private void ReportFailure()
    {
        ExceptionDispatchInfo? failure = _unreported;
        _unreported = null;
        failure?.Throw();
    }

    private void WriteUntilClosed()
    {
        try
        {
            while (WaitForRows(out long end, out bool flushes))
            {
                Write(_written, end);
                if (flushes)
                {
                    _flush();
                }

                lock (_gate)
                {
                    _written = end;
                    _isFlushWanted &= !(flushes && end == Volatile.Read(ref _added));
                    Monitor.PulseAll(_gate);
                }
            }
        }
        catch (Exception fault)
        {
            lock (_gate)
            {
                _hasFailed = true;
                _unreported = ExceptionDispatchInfo.Capture(fault);
                Monitor.PulseAll(_gate);
            }
        }
    }

    /// <summary>Waits for a whole batch, a request to flush, or the longest wait. False if the queue is closed.</summary>
    private bool WaitForRows(out long end, out bool flushes)
    {
        lock (_gate)
        {
            long batchEnd = (_written / _rowsInBatch + 1) * _rowsInBatch;
            bool isOverdue = false;
            while (Volatile.Read(ref _added) < batchEnd && !(_isFlushWanted || _isClosed || isOverdue))
            {
                isOverdue = !Monitor.Wait(_gate, LongestWaitMilliseconds);
            }

            long added = Volatile.Read(ref _added);
            end = Math.Min(added, batchEnd);
            flushes = end == added && (_isFlushWanted || isOverdue);
            return !_isClosed;
        }
    }

    /// <summary>Writes rows of one batch. Fields are read once, since the run keeps changing their cache line.</summary>
    private void Write(long first, long end)
    {
        int width = _width;
        Action<ReadOnlySpan<double>> write = _write;
        ReadOnlySpan<double> rows = _ring.AsSpan((int)(first * width % _ring.Length), (int)(end - first) * width);
        for (int place = 0; place < rows.Length; place += width)
        {
            write(rows.Slice(place, width));
        }
    }
}
