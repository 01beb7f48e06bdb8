using System.Globalization;

namespace BdHost.Sweeps;

/// <summary>One of several consecutive, near-equal shares of a sweep's runs.</summary>
public sealed record Shard
{
    /// <summary>Names a share.</summary>
    /// <param name="index">Which, from 0.</param>
    /// <param name="count">Of how many.</param>
    public Shard(long index, long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, int.MaxValue);
        Index = index;
        Count = count;
    }

    /// <summary>Which share it is, from 0.</summary>
    public long Index { get; }

    /// <summary>How many shares there are.</summary>
    public long Count { get; }

    internal static Shard Whole { get; } = new(0, 1);

    /// <summary>Reads <c>I/N</c>; null if the text is not that.</summary>
    internal static Shard? Parse(string text) =>
        text.Split('/') is [string index, string count] && (Number(index), Number(count)) is (long i, long n) && i < n
            ? new Shard(i, n)
            : null;

    /// <summary>
    /// The share that Open MPI, MPICH or Slurm has given this process. In a job array, each job's tasks split that job's share.
    /// </summary>
    /// <exception cref="ModelException">There is no launcher, or its variables make no sense.</exception>
    public static Shard FromLauncher() => FromLauncher(Environment.GetEnvironmentVariable);

    internal static Shard FromLauncher(Func<string, string?> environment)
    {
        long? Read(string name) => environment(name) is { Length: > 0 } text
            ? Number(text) ?? throw new ModelException($"expected a whole number in {name}, not '{text}'")
            : null;

        Shard? Rank(string index, string count) => (Read(index), Read(count)) switch
        {
            (null, _) => null,
            (long i, long n) when i < n => new Shard(i, n),
            (long i, var n) => throw new ModelException(
                $"found {index}={i}, but {(n is null ? $"no {count}" : $"{count}={n}")}"),
        };

        // A batch script is told its job's number of tasks, but is one process until it calls srun.
        Shard? SlurmTask() => Read("SLURM_STEP_NUM_TASKS") is not null ? Rank("SLURM_PROCID", "SLURM_STEP_NUM_TASKS")
            : environment("ENVIRONMENT") == "BATCH" && Read("SLURM_PROCID") is not null ? Whole
            : Read("SLURM_NTASKS") is null && Read("SLURM_PROCID") == 0 ? Whole
            : Rank("SLURM_PROCID", "SLURM_NTASKS");

        // MPI comes first: under mpirun in a Slurm job, Slurm's variables describe MPI's daemons and not this process.
        Shard? task = Rank("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ?? Rank("PMI_RANK", "PMI_SIZE") ?? SlurmTask();
        return (ArrayJob(Read), task) switch
        {
            ({ } job, not null) => new Shard(job.Index * task.Count + task.Index, job.Count * task.Count),
            (var job, _) => job ?? task ?? throw new ModelException(
                "there is no sign of Open MPI, MPICH or Slurm; start the process with one of those"),
        };
    }

    /// <summary>The number of this share's first run, and how many it has.</summary>
    internal (long First, long Count) RunsOf(long total)
    {
        long Start(long index) => (long)Math.Floor((decimal)total * index / Count);
        return (Start(Index), Start(Index + 1) - Start(Index));
    }

    /// <summary>The share as <c>I/N</c>.</summary>
    public override string ToString() => $"{Index}/{Count}";

    private static Shard? ArrayJob(Func<string, long?> read)
    {
        if (read("SLURM_ARRAY_TASK_ID") is not long id)
        {
            return null;
        }

        long first = read("SLURM_ARRAY_TASK_MIN") ?? 0;
        long step = Math.Max(read("SLURM_ARRAY_TASK_STEP") ?? 1, 1);
        long? spanned = (read("SLURM_ARRAY_TASK_MAX") - first) / step + 1;
        long count = read("SLURM_ARRAY_TASK_COUNT") ?? spanned
            ?? throw new ModelException("found SLURM_ARRAY_TASK_ID, but not the size of the array");
        (long index, long rest) = Math.DivRem(id - first, step);
        return (spanned ?? count) == count && rest == 0 && index >= 0 && index < count
            ? new Shard(index, count)
            : throw new ModelException($"cannot tell the place of job {id} in an array that is not evenly spaced; "
                + "use a range such as --array=0-9 or --array=10-50:10");
    }

    private static long? Number(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
}
