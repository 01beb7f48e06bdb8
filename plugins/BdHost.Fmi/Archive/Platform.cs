using System.Runtime.InteropServices;

namespace BdHost.Fmi;

/// <summary>Where an FMU keeps its library for this machine.</summary>
internal static class Platform
{
    private static string Architecture => RuntimeInformation.ProcessArchitecture switch
    {
        System.Runtime.InteropServices.Architecture.X64 => "x86_64",
        System.Runtime.InteropServices.Architecture.Arm64 => "aarch64",
        var other => other.ToString().ToLowerInvariant(),
    };

    public static string Extension => OperatingSystem.IsWindows() ? ".dll" : OperatingSystem.IsMacOS() ? ".dylib" : ".so";

    /// <summary>The folders under <c>binaries</c> that suit, the version's own first. Some tools use the other's.</summary>
    public static string[] Folders(int version)
    {
        string system = OperatingSystem.IsWindows() ? "windows" : OperatingSystem.IsMacOS() ? "darwin" : "linux";
        string tuple = $"{Architecture}-{system}";
        string legacy = $"{(OperatingSystem.IsWindows() ? "win" : system)}64";
        return Architecture != "x86_64" ? [tuple] : version == 2 ? [legacy, tuple] : [tuple, legacy];
    }
}
