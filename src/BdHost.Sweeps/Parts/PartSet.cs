namespace BdHost.Sweeps;

/// <summary>All the parts of one sweep, each whole and each once.</summary>
internal sealed class PartSet
{
    private const int MaxNamed = 10;

    private readonly Part[] _parts;

    /// <param name="paths">The parts, in any order.</param>
    /// <param name="target">The file that they are to be joined into.</param>
    /// <exception cref="ModelException">They are not such a set, or the target holds work that would be lost.</exception>
    public PartSet(IEnumerable<string> paths, string target)
    {
        if (File.Exists(target + Journal.Suffix) && File.Exists(target))
        {
            throw new ModelException(
                $"{target} holds an unfinished sweep; choose another output, or delete it and {target}{Journal.Suffix}");
        }

        _parts = [.. paths.Select(Read).OrderBy(part => part.Heading.Shard.Index)];
        if (_parts.Length == 0 || Array.Exists(_parts, part => Path.GetFullPath(part.Path) == Path.GetFullPath(target)))
        {
            throw new ModelException(_parts.Length == 0 ? "there are no parts to merge" : $"{target} is one of the parts");
        }

        RequireOneSweep(_parts);
        RequireEachOnce(_parts);
    }

    public SweepSummary CopyTo(Stream output)
    {
        Array.ForEach(_parts, part => part.CopyTo(output));
        long runs = _parts[0].Heading.Runs;
        return new SweepSummary(runs, runs, _parts.Sum(part => part.Failed));
    }

    private static Part Read(string path) => path.EndsWith(Journal.Suffix, StringComparison.Ordinal) && File.Exists(path)
        ? throw new ModelException($"{path[..^Journal.Suffix.Length]} is unfinished; run its sweep again to finish it")
        : Part.Read(path);

    private static void RequireOneSweep(Part[] parts)
    {
        Part usual = parts.GroupBy(part => (part.Heading.Fingerprint, part.Heading.Shard.Count))
            .MaxBy(alike => alike.Count())!.First();
        Dictionary<string, (string Digest, Part Reader)> files = [];
        foreach (Part part in parts)
        {
            if (part.Heading.Fingerprint != usual.Heading.Fingerprint)
            {
                throw new ModelException(
                    $"{part.Path} is from another sweep than {usual.Path}: the model, options or version of bdhost differ");
            }

            if (part.Heading.Shard.Count != usual.Heading.Shard.Count)
            {
                throw new ModelException($"the sweep was split in two ways: {part.Path} is part {part.Heading.Shard}, "
                    + $"but {usual.Path} is part {usual.Heading.Shard}");
            }

            foreach ((string digest, string path) in part.Files)
            {
                if (!files.TryAdd(path, (digest, part)) && files[path].Digest != digest)
                {
                    throw new ModelException(
                        $"{part.Path} is from another sweep than {files[path].Reader.Path}: {path} differed");
                }
            }
        }
    }

    private static void RequireEachOnce(Part[] sorted)
    {
        foreach ((Part one, Part next) in sorted.Zip(sorted.Skip(1)))
        {
            if (one.Heading == next.Heading)
            {
                throw new ModelException($"part {one.Heading.Shard} is given twice: {one.Path} and {next.Path}");
            }
        }

        long count = sorted[0].Heading.Shard.Count;
        long missing = count - sorted.Length;
        if (missing > 0)
        {
            IEnumerable<int> absent = Enumerable.Range(0, (int)Math.Min(count, int.MaxValue))
                .Except(sorted.Select(part => (int)part.Heading.Shard.Index));
            throw new ModelException($"of the sweep's {count} parts, {(missing == 1 ? "this is" : "these are")} missing: "
                + string.Join(", ", absent.Take(MaxNamed)) + (missing > MaxNamed ? $" and {missing - MaxNamed} more" : ""));
        }
    }
}
