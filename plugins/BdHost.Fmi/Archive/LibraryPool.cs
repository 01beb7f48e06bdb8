namespace BdHost.Fmi;

/// <summary>Lends out copies of FMUs' libraries.</summary>
/// <remarks>
/// Many FMUs are not safe across threads whatever they declare, so each thread of a sweep gets a copy, which its instances share.
/// Copies stay loaded for the next run, since few FMUs are tested for unloading. An FMU that allows one instance in a process
/// gets a fresh copy for each, which is unloaded afterwards.
/// </remarks>
internal static class LibraryPool
{
    private static readonly Lock s_lock = new();
    private static readonly List<Slot> s_slots = [];

    /// <summary>A copy that is loaded, with its files in place. It must be given back.</summary>
    public static LibraryCopy Borrow(FmuArchive archive, FmuInterface kind)
    {
        string library = archive.FindLibrary(kind);
        FmuArchive.Entry[] files = [.. archive.FilesFor(library)];
        string contents = string.Join('|', files.Select(file => $"{file.Name} {file.Length} {file.Checksum}").Append(library));
        Slot slot;
        lock (s_lock)
        {
            List<Slot> same = s_slots.FindAll(other => other.Contents == contents && !other.Copy.IsCorrupt);
            if (kind.IsOncePerProcess && same.Count > 0 && SecondLibrary(files, library) is { } shared)
            {
                throw new ModelException($"the FMU {archive.Path} allows one instance in a process, and a second copy would "
                    + $"share {shared} with the first; use it in one block, and sweep with --threads 1 or in shards");
            }

            int thread = Environment.CurrentManagedThreadId;
            Slot? found = kind.IsOncePerProcess
                ? null
                : same.Find(other => other.Users > 0 && other.Thread == thread) ?? same.Find(other => other.Users == 0);
            slot = found ?? new Slot(contents, new LibraryCopy(library), kind.IsOncePerProcess);
            if (found is null)
            {
                s_slots.Add(slot);
            }

            slot.Thread = thread;
            if (++slot.Users > 1)
            {
                return slot.Copy;
            }
        }

        try
        {
            slot.Copy.Open(archive);
            return slot.Copy;
        }
        catch
        {
            slot.Copy.IsCorrupt = true;
            Return(slot.Copy);
            throw;
        }
    }

    public static void Return(LibraryCopy copy)
    {
        lock (s_lock)
        {
            Slot slot = s_slots.Find(other => other.Copy == copy)!;
            if (--slot.Users == 0)
            {
                copy.Close(unloads: slot.IsForOneUse);
                if (slot.IsForOneUse || copy.IsCorrupt)
                {
                    s_slots.Remove(slot);
                }
            }
        }
    }

    /// <summary>The loader finds a library's dependencies by name, so those are never loaded twice.</summary>
    private static string? SecondLibrary(FmuArchive.Entry[] files, string library) => files.Select(file => file.Name)
        .FirstOrDefault(name => name != library && (name + '.').Contains(Platform.Extension + '.', StringComparison.Ordinal));

    private sealed record Slot(string Contents, LibraryCopy Copy, bool IsForOneUse)
    {
        public int Users { get; set; }

        /// <summary>The thread that has it, while it has users.</summary>
        public int Thread { get; set; }
    }
}
