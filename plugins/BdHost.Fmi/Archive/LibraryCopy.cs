using System.Runtime.InteropServices;

namespace BdHost.Fmi;

/// <summary>
/// One copy of an FMU's library in this process, with global variables of its own, and the private folder that it is unpacked
/// in while instances use it. <see cref="LibraryPool"/> decides who shares it.
/// </summary>
/// <param name="library">The library's entry in the archive.</param>
internal sealed class LibraryCopy(string library)
{
    private const string FolderPrefix = "bdhost-fmu-";

    private nint _handle;

    public string Folder { get; private set; } = "";

    /// <summary>Whether an instance has reported a fatal error, after which nothing in the library may be called.</summary>
    public bool IsCorrupt { get; set; }

    /// <summary>Unpacks the files, and loads the library unless it is loaded still.</summary>
    public void Open(FmuArchive archive)
    {
        MakeFolder(archive);
        AppDomain.CurrentDomain.ProcessExit += RemoveFolder;
        archive.Unpack(archive.FilesFor(library).Where(entry => _handle == 0 || entry.Name != library), Folder);
        try
        {
            _handle = _handle != 0 ? _handle : NativeLibrary.Load(Path.GetFullPath(Path.Combine(Folder, library)));
        }
        catch (Exception fault) when (fault is DllNotFoundException or BadImageFormatException)
        {
            // The system's own reason comes last, after the runtime's general advice.
            string reason = fault.Message.TrimEnd().Split('\n')[^1].Replace(Folder + Path.DirectorySeparatorChar, "");
            throw new ModelException($"cannot load {library} of the FMU {archive.Path}: {reason}", fault);
        }
    }

    /// <summary>Removes the files. The library's code can stay in memory without them, except on Windows.</summary>
    public void Close(bool unloads)
    {
        if (_handle != 0 && !IsCorrupt && (unloads || OperatingSystem.IsWindows()))
        {
            NativeLibrary.Free(_handle);
            _handle = 0;
        }

        AppDomain.CurrentDomain.ProcessExit -= RemoveFolder;
        RemoveFolder(this, EventArgs.Empty);
    }

    public nint FindFunction(string name) => NativeLibrary.TryGetExport(_handle, name, out nint function) ? function : 0;

    private void MakeFolder(FmuArchive archive)
    {
        string before = Folder;
        Folder = "";
        try
        {
            Folder = Directory.CreateTempSubdirectory(FolderPrefix).FullName;

            // A loaded library looks for its files where it was loaded from. A move fails if another has taken that name.
            if (_handle != 0)
            {
                Directory.Move(Folder, before);
                Folder = before;
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"cannot unpack the FMU {archive.Path} in {Path.GetTempPath()}: {fault.Message}", fault);
        }
    }

    private void RemoveFolder(object? sender, EventArgs arguments)
    {
        try
        {
            if (Folder.Length > 0)
            {
                Directory.Delete(Folder, recursive: true);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A temporary file that something still holds open is no reason to fail a run that has its results.
        }
    }
}
