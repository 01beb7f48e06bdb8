namespace BdHost.Hosting;

/// <summary>The managed and native libraries on the block path at one moment, from which later changes can be told.</summary>
internal sealed class LibraryFiles
{
    private readonly HashSet<FileStamp> _stamps = [];

    /// <summary>Looks at the disk. The bundled plugins are left out, since they do not change.</summary>
    public LibraryFiles(PluginOptions options)
    {
        foreach (SearchFolder folder in options.Folders.Where(folder => !folder.IsBundled))
        {
            try
            {
                _stamps.UnionWith(LibrariesAt(folder.Path).Select(StampOf));
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // A build is changing the folder just now; the next look will find it different again.
            }
        }
    }

    public bool IsSameAs(LibraryFiles other) => _stamps.SetEquals(other._stamps);

    /// <summary>The paths of the files that have been added or rewritten since an earlier look.</summary>
    public IEnumerable<string> ChangedSince(LibraryFiles earlier) => _stamps.Except(earlier._stamps).Select(stamp => stamp.Path);

    /// <summary>A symbolic link changes when its target does.</summary>
    private static FileStamp StampOf(FileInfo file)
    {
        FileInfo target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        return new FileStamp(file.FullName, target.Exists ? target.Length : -1, target.LastWriteTimeUtc);
    }

    /// <summary>An entry of the block path is a folder, whose subfolders are searched too, or one DLL.</summary>
    private static IEnumerable<FileInfo> LibrariesAt(string entry)
    {
        if (Directory.Exists(entry))
        {
            var folder = new DirectoryInfo(entry);
            return folder.EnumerateDirectories().Prepend(folder).SelectMany(LibrariesIn);
        }

        return File.Exists(entry) ? LibrariesIn(new FileInfo(entry).Directory!) : [];
    }

    private static IEnumerable<FileInfo> LibrariesIn(DirectoryInfo folder)
    {
        var platforms = new DirectoryInfo(Path.Combine(folder.FullName, ShadowCopy.PlatformFolder));
        var recursively = new EnumerationOptions { RecurseSubdirectories = true };
        return folder.EnumerateFiles("*", new EnumerationOptions())
            .Concat(platforms.Exists ? platforms.EnumerateFiles("*", recursively) : [])
            .Where(file => ShadowCopy.IsLibrary(file.Name));
    }

    private sealed record FileStamp(string Path, long Length, DateTime Written);
}
