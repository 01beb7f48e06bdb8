namespace BdHost.Hosting;

/// <summary>
/// A temporary mirror of a plugin's folder, to load from. The runtime and the system's loader each remember a library by its
/// path and keep its file mapped, so only a copy at a new path lets the original be rebuilt and loaded again. Code is copied;
/// all else is linked, so that a plugin finds its data beside its assembly as usual.
/// </summary>
internal sealed class ShadowCopy : IDisposable
{
    /// <summary>Where <c>dotnet publish</c> puts the libraries of each platform.</summary>
    public const string PlatformFolder = "runtimes";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("bdhost-plugin-");

    public ShadowCopy(string plugin)
    {
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        Path = System.IO.Path.Combine(_folder.FullName, System.IO.Path.GetFileName(plugin));
        Mirror(new FileInfo(plugin).Directory!, _folder);
    }

    /// <summary>The copy of the plugin's own DLL.</summary>
    public string Path { get; }

    /// <summary>Whether a file is a native library of Linux or macOS. On Windows they are DLLs like any other.</summary>
    public static bool IsNativeLibrary(string name) => name.EndsWith(".so", StringComparison.Ordinal)
        || name.Contains(".so.", StringComparison.Ordinal) || name.EndsWith(".dylib", StringComparison.Ordinal);

    public static bool IsLibrary(string name) =>
        name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) || IsNativeLibrary(name);

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        try
        {
            // This removes links, and leaves what they lead to.
            _folder.Delete(recursive: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a loaded library's file locked.
        }
    }

    private static void Mirror(DirectoryInfo original, DirectoryInfo copy, bool isOfPlatforms = false)
    {
        foreach (FileSystemInfo entry in original.GetFileSystemInfos())
        {
            string place = System.IO.Path.Combine(copy.FullName, entry.Name);
            try
            {
                if (entry is DirectoryInfo folder && (isOfPlatforms || entry.Name == PlatformFolder))
                {
                    Mirror(folder, Directory.CreateDirectory(place), isOfPlatforms: true);
                }
                else if (entry is FileInfo { Length: > 0 } file && IsCode(entry.Name))
                {
                    file.CopyTo(place);
                }
                else
                {
                    Link(entry, place);
                }
            }
            catch (Exception fault) when (fault is FileNotFoundException or UnauthorizedAccessException)
            {
                // A neighbour that has gone, or is not ours to read, is of no use to the plugin either.
            }
        }
    }

    private static bool IsCode(string name) => IsLibrary(name)
        || name.EndsWith(".pdb", StringComparison.OrdinalIgnoreCase)
        || name.EndsWith(".deps.json", StringComparison.OrdinalIgnoreCase);

    private static void Link(FileSystemInfo entry, string place)
    {
        try
        {
            _ = entry is DirectoryInfo
                ? Directory.CreateSymbolicLink(place, entry.FullName)
                : File.CreateSymbolicLink(place, entry.FullName);
        }
        catch (IOException) when (OperatingSystem.IsWindows())
        {
            // Links need a privilege there.
            (entry as FileInfo)?.CopyTo(place);
        }
    }

    private void OnExit(object? sender, EventArgs arguments) => Dispose();
}
