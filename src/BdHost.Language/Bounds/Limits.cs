using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>What a model may ask of the reader. Each lies far above real use, and docs/limits.md lists them.</summary>
internal static class Limits
{
    public const int Tokens = 10_000_000;
    public const int Nesting = 100;
    public const int CallDepth = 200;
    public const long Steps = 100_000_000;
    public const long MemoryBytes = 1L << 30;
    public const int Items = 10_000_000;
    public const int Characters = 10_000_000;
    public const int ArrayElements = 4_000_000;
    public const int FaultyBlocks = 1000;
    public const int SubsystemDepth = 50;
    public const int Subsystems = 200_000;
    public const int ExpandedBlocks = Diagram.MaxBlocks;

    private const int QuotedCharacters = 60;

    public static int CheckItems(long count) => Check(count, Items, "a list", "items");

    public static int CheckCharacters(long count) => Check(count, Characters, "a text", "characters");

    public static int CheckElements(long count) => Check(count, ArrayElements, "an array", "elements");

    public static ModelException IntegerOverflow() =>
        new("a whole number is past the limit of 64 bits; write it as a float, such as 1e20 or 2.0 ** 70");

    /// <summary>As much of a text as a message may quote.</summary>
    public static string Shorten(string text) =>
        text.Length <= QuotedCharacters ? text : $"{text[..(QuotedCharacters - "...".Length)]}...";

    private static int Check(long count, int limit, string what, string unit) =>
        count <= limit ? (int)count : throw new ModelException($"{what} of {count} {unit} is past the limit of {limit}");
}
