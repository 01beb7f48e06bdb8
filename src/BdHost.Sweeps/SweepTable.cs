using BdHost.Kernel;

namespace BdHost.Sweeps;

/// <summary>Spells a sweep's rows as CSV, and hands each batch to the output as soon as it is made.</summary>
internal sealed class SweepTable(Sweep sweep, IReadOnlyList<VariedParameter> variations)
{
    public IEnumerable<string> Columns => ["run", .. variations.SelectMany(varied => varied.Columns), .. sweep.Columns, "status"];

    /// <summary>How many runs the whole sweep has.</summary>
    public long Count => sweep.Count;

    /// <summary>The first failure that this process has met.</summary>
    public SweepRow? FirstFailure { get; private set; }

    /// <summary>Makes those of some runs that the output lacks.</summary>
    public void Fill(SweepOutput output, long first, long count, IProgress<long>? progress, CancellationToken cancellation)
    {
        var bytes = new MemoryStream();
        var csv = new CsvWriter(bytes);
        ReadOnlySpan<byte> Take()
        {
            csv.Flush();
            int length = (int)bytes.Position;
            bytes.Position = 0;
            return bytes.GetBuffer().AsSpan(0, length);
        }

        foreach (string column in Columns)
        {
            csv.Add(column);
        }

        csv.EndRow();
        output.Begin(Take());
        int width = sweep.Columns.Count;
        foreach (SweepRow[] batch in sweep.RunInBatches(first + output.Rows, count - output.Rows, cancellation))
        {
            int failed = 0;
            foreach (SweepRow row in batch)
            {
                Write(row, width, csv);
                failed += row.Failure is null ? 0 : 1;
            }

            output.Append(Take(), batch.Length, failed);
            progress?.Report(output.Rows);
        }

        output.Finish();
    }

    private void Write(SweepRow row, int width, CsvWriter csv)
    {
        csv.AddWhole(row.Run);
        for (int i = 0; i < variations.Count; i++)
        {
            variations[i].Write(row.Parameters[i], csv);
        }

        if (row.Failure is null)
        {
            for (int i = 0; i < width; i++)
            {
                csv.Add(row.Values[i]);
            }

            csv.AddPlain("ok"u8);
        }
        else
        {
            for (int i = 0; i < width; i++)
            {
                csv.AddPlain([]);
            }

            csv.Add(row.Failure);
            FirstFailure ??= row;
        }

        csv.EndRow();
    }
}
