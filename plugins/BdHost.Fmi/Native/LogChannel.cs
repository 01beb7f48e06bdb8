using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace BdHost.Fmi;

/// <summary>The callbacks that an instance is given, which lead to its <see cref="FmuLog"/>.</summary>
/// <remarks>
/// Their memory is used again but never freed, since some FMUs keep the last instance's callbacks in a global variable. No
/// callback lets an exception into native code: formatting and queueing a message throw none.
/// </remarks>
internal static unsafe class LogChannel
{
    private static readonly ConcurrentDictionary<nint, FmuLog> s_open = [];
    private static readonly ConcurrentBag<nint> s_spare = [];

    /// <summary>Takes the messages of an FMU that does not hand its environment back.</summary>
    [ThreadStatic]
    private static nint s_latest;

    public static nint Version3Logger => (nint)(delegate* unmanaged<nint, int, nint, nint, void>)&LogVersion3;

    /// <returns>The address of FMI 2's callback functions, which also serves as the environment in both versions.</returns>
    public static nint Open(FmuLog log)
    {
        if (!s_spare.TryTake(out nint channel))
        {
            channel = (nint)NativeMemory.AllocZeroed((nuint)sizeof(Version2Callbacks));
            *(Version2Callbacks*)channel = new Version2Callbacks
            {
                Logger = (nint)(delegate* unmanaged<
                    nint, nint, int, nint, nint,
                    nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint, nint,
                    double, double, double, double, double, double, double, double, void>)&LogVersion2,
                Allocate = &Allocate,
                Free = &Free,
                Environment = channel,
            };
        }

        s_open[channel] = log;
        return s_latest = channel;
    }

    public static void Close(nint channel)
    {
        s_open.TryRemove(channel, out _);
        s_spare.Add(channel);
    }

    private static FmuLog? Find(nint environment) => s_open.GetValueOrDefault(environment) ?? s_open.GetValueOrDefault(s_latest);

    private static string Text(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    [UnmanagedCallersOnly]
    private static void LogVersion3(nint environment, int status, nint category, nint message)
    {
        if (Find(environment) is { } log && log.Wants((FmiStatus)status, Text(category)))
        {
            log.Receive((FmiStatus)status, Text(message));
        }
    }

    [UnmanagedCallersOnly]
    private static void LogVersion2(
        nint environment, nint instanceName, int status, nint category, nint format,
        nint w0, nint w1, nint w2, nint w3, nint w4, nint w5, nint w6, nint w7,
        nint w8, nint w9, nint w10, nint w11, nint w12, nint w13, nint w14, nint w15,
        double f0, double f1, double f2, double f3, double f4, double f5, double f6, double f7)
    {
        if (Find(environment) is { } log && log.Wants((FmiStatus)status, Text(category)))
        {
            var arguments = new VariadicArguments(
                [w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12, w13, w14, w15], [f0, f1, f2, f3, f4, f5, f6, f7]);
            log.Receive((FmiStatus)status, Printf.Format(Text(format), arguments));
        }
    }

    [UnmanagedCallersOnly]
    private static void* Allocate(nuint count, nuint size)
    {
        try
        {
            return NativeMemory.AllocZeroed(count, size);
        }
        catch (OutOfMemoryException)
        {
            return null;
        }
    }

    [UnmanagedCallersOnly]
    private static void Free(void* memory) => NativeMemory.Free(memory);

    [StructLayout(LayoutKind.Sequential)]
    private struct Version2Callbacks
    {
        public nint Logger;
        public delegate* unmanaged<nuint, nuint, void*> Allocate;
        public delegate* unmanaged<void*, void> Free;
        public nint StepFinished;
        public nint Environment;
    }
}
