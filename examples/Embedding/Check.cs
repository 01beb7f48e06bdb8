using System.Runtime.CompilerServices;

namespace Embedding;

/// <summary>Holds each example to a result that is known in closed form.</summary>
internal static class Check
{
    public static void Near(double expected, double actual, [CallerMemberName] string example = "")
    {
        if (!(Math.Abs(actual - expected) <= 1e-5 * (1 + Math.Abs(expected))))
        {
            throw new InvalidOperationException($"{example} gave {actual}, not {expected}");
        }
    }

    public static void That(bool holds, [CallerArgumentExpression(nameof(holds))] string claim = "")
    {
        if (!holds)
        {
            throw new InvalidOperationException($"it is false that {claim}");
        }
    }
}
