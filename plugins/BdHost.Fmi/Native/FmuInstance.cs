using System.Runtime.InteropServices;
using System.Text;

namespace BdHost.Fmi;

/// <summary>An FMU's answer that it cannot compute at this point, though it may at another.</summary>
internal sealed class DiscardedException(string message) : ModelException(message);

/// <summary>One instance of an FMU. This part has its life and its statuses, and a subclass each version.</summary>
internal abstract unsafe partial class FmuInstance : IDisposable
{
    private readonly LibraryCopy _library;
    private readonly FmuLog _log;
    private readonly Dictionary<string, nint> _functions = [];
    private readonly List<byte[]> _texts = [];
    private string _calling = "";
    private bool _isInitialized;
    private bool _hasFailed;

    protected FmuInstance(FmuArchive archive, FmuInterface kind, FmuLog log)
    {
        Archive = archive;
        Kind = kind;
        _log = log;
        _library = LibraryPool.Borrow(archive, kind);
        Channel = LogChannel.Open(log);
    }

    protected FmuArchive Archive { get; }

    protected FmuInterface Kind { get; }

    protected nint Channel { get; }

    protected nint Handle { get; private set; }

    /// <summary>The absolute path of the resources, ending in a separator.</summary>
    protected string ResourceFolder => Path.Combine(_library.Folder, "resources") + Path.DirectorySeparatorChar;

    private string Prefix => $"fmi{Archive.Description.Version}";

    public static FmuInstance Create(FmuArchive archive, FmuInterface kind, string name, FmuLog log)
    {
        FmuInstance instance =
            archive.Description.Version == 2 ? new Fmi2Instance(archive, kind, log) : new Fmi3Instance(archive, kind, log);
        try
        {
            instance.Handle = instance.Instantiate(name);
            instance.Check(instance.Handle == 0 ? FmiStatus.Error : FmiStatus.Ok);
            instance.ChooseLogCategories();
            return instance;
        }
        catch
        {
            instance.Dispose();
            throw;
        }
    }

    /// <summary>Gives the start time, and the tolerance unless it is 0. The stop time is left open, for resuming.</summary>
    public abstract void SetUpExperiment(double startTime, double tolerance);

    public abstract void EnterInitializationMode();

    public void ExitInitializationMode()
    {
        Call("ExitInitializationMode");
        _isInitialized = true;
    }

    /// <summary>Calls a function that takes only the instance, such as <c>EnterEventMode</c>.</summary>
    public void Call(string function) => Check(((delegate* unmanaged<nint, FmiStatus>)Find(function))(Handle));

    public void SetTime(double time) => Check(((delegate* unmanaged<nint, double, FmiStatus>)Find("SetTime"))(Handle, time));

    public void SetStates(ReadOnlySpan<double> states) => Exchange("SetContinuousStates", states);

    public void GetStates(Span<double> states) => Exchange("GetContinuousStates", states);

    public abstract void GetDerivatives(Span<double> derivatives);

    public void GetIndicators(Span<double> indicators) => Exchange("GetEventIndicators", indicators);

    /// <summary>One round of an event.</summary>
    public abstract EventRound UpdateDiscreteStates();

    public abstract (bool WantsEvent, bool Terminates) CompleteStep();

    /// <summary>A step of Co-Simulation. Says whether the FMU has ended the run.</summary>
    public abstract bool DoStep(double time, double step);

    /// <summary>The slopes of some variables along a direction, which has a number for each element of one known.</summary>
    public abstract void GetDirectionalDerivative(uint[] unknowns, uint known, ReadOnlySpan<double> seed, Span<double> slopes);

    public void Dispose()
    {
        try
        {
            if (Handle != 0 && !_library.IsCorrupt)
            {
                End();
            }
        }
        finally
        {
            Handle = 0;
            LogChannel.Close(Channel);
            LibraryPool.Return(_library);
        }
    }

    protected abstract nint Instantiate(string name);

    /// <summary>The address of a function, named without its prefix, which the next <see cref="Check"/> then speaks of.</summary>
    protected nint Find(string name)
    {
        _calling = name;
        if (_library.IsCorrupt)
        {
            throw new ModelException("the FMU has had a fatal error, and can do no more");
        }

        if (!_functions.TryGetValue(name, out nint function))
        {
            // A library that was compiled as if for static linking has the model's name before each function's.
            function = _library.FindFunction(Prefix + name);
            function = function != 0 ? function : _library.FindFunction($"{Kind.Identifier}_{Prefix}{name}");
            _functions[name] = function != 0 ? function : throw new ModelException($"the FMU's library lacks {Prefix}{name}");
        }

        return function;
    }

    protected void Check(FmiStatus status, string? function = null)
    {
        if (status is FmiStatus.Ok or FmiStatus.Warning)
        {
            _log.Flush();
            return;
        }

        _hasFailed |= status != FmiStatus.Discard;
        _library.IsCorrupt |= status == FmiStatus.Fatal;
        string reason = _log.Explain();
        throw status == FmiStatus.Discard
            ? new DiscardedException($"the FMU could not do {Prefix}{function ?? _calling}{reason}")
            : new ModelException($"the FMU failed in {Prefix}{function ?? _calling}{reason}");
    }

    /// <summary>Passes an array either way. An empty one is not passed, since FMUs without states refuse it.</summary>
    protected void Exchange(string function, ReadOnlySpan<double> values)
    {
        if (!values.IsEmpty)
        {
            fixed (double* first = values)
            {
                Check(((delegate* unmanaged<nint, double*, nuint, FmiStatus>)Find(function))(
                    Handle, first, (nuint)values.Length));
            }
        }
    }

    /// <summary>Text for the FMU, which lasts as long as the instance, since some FMUs keep the pointer and not a copy.</summary>
    protected nint Pin(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        _texts.Add(bytes);
        return Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0);
    }

    private void ChooseLogCategories()
    {
        if (_log.Categories.Length > 0)
        {
            fixed (nint* categories = Array.ConvertAll(_log.Categories, Pin))
            {
                // The status is passed over: an FMU that refuses its own categories still runs.
                _ = ((delegate* unmanaged<nint, int, nuint, nint*, FmiStatus>)Find("SetDebugLogging"))(
                    Handle, 1, (nuint)_log.Categories.Length, categories);
            }
        }
    }

    private void End()
    {
        try
        {
            FreeSavedStates();
            if (_isInitialized && !_hasFailed)
            {
                // FMUs take logging that is on as a request for their solver's statistics.
                _log.HidesNotes = true;
                Call("Terminate");
                _log.HidesNotes = false;
            }
        }
        finally
        {
            if (!_library.IsCorrupt)
            {
                ((delegate* unmanaged<nint, void>)Find("FreeInstance"))(Handle);
                _log.Flush();
            }
        }
    }
}

/// <summary>What an FMU answers to a round of an event.</summary>
/// <param name="WantsAnother">Whether the event needs another round.</param>
/// <param name="Terminates">Whether the FMU ends the run.</param>
/// <param name="NextEventTime">Its next time event; infinite if there is none.</param>
internal readonly record struct EventRound(bool WantsAnother, bool Terminates, double NextEventTime);
