using System.Runtime.InteropServices;

namespace BdHost.Fmi;

/// <summary>
/// The arguments after a C format, which .NET has no way to declare. The callback declares more integers and doubles than any
/// message uses, and this finds each argument among them by the platform's calling convention.
/// </summary>
/// <param name="words">The integer registers that five fixed arguments leave, and then the stack.</param>
/// <param name="floats">The floating-point registers.</param>
internal ref struct VariadicArguments(ReadOnlySpan<nint> words, ReadOnlySpan<double> floats)
{
    private readonly ReadOnlySpan<nint> _words = words;
    private readonly ReadOnlySpan<double> _floats = floats;
    private int _nextRegister;
    private int _nextFloat;
    private int _nextOnStack = SpareRegisters;

    private static bool IsArm => RuntimeInformation.ProcessArchitecture == Architecture.Arm64;

    /// <summary>
    /// System V on x64 has six integer registers, and ARM64 eight. Windows passes everything as words, one after another.
    /// </summary>
    private static int SpareRegisters => OperatingSystem.IsWindows() ? 0 : IsArm ? 3 : 1;

    /// <summary>Apple's ARM64 puts every variadic argument on the stack.</summary>
    private static bool UsesRegisters => !OperatingSystem.IsWindows() && !(IsArm && OperatingSystem.IsMacOS());

    public long? NextWord() => UsesRegisters && _nextRegister < SpareRegisters ? _words[_nextRegister++] : NextOnStack();

    public double? NextDouble() => UsesRegisters && _nextFloat < _floats.Length ? _floats[_nextFloat++]
        : NextOnStack() is long bits ? BitConverter.Int64BitsToDouble(bits) : null;

    private long? NextOnStack() => _nextOnStack < _words.Length ? _words[_nextOnStack++] : null;
}
