using CsCheck;

namespace BdHost.Tests;

/// <summary>
/// Property tests that try the same cases every time. CsCheck's own <c>seed</c> fixes only the first case, and draws the rest at
/// random.
/// </summary>
internal static class Seeded
{
    /// <summary>Multiplies the number of cases, for a longer search by hand.</summary>
    private static readonly int s_effort = int.TryParse(Environment.GetEnvironmentVariable("BDHOST_FUZZ"), out int effort)
        ? effort
        : 1;

    public static void ForAll<T>(this Gen<T> values, Action<T> check, int cases = 100)
    {
        var random = new PCG(stream: 1, seed: 0x5EED);
        for (int i = 0; i < cases * s_effort; i++)
        {
            check(values.Generate(random, null, out _));
        }
    }

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> values, Action<T1, T2> check, int cases = 100) =>
        values.ForAll(value => check(value.Item1, value.Item2), cases);

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> values, Action<T1, T2, T3> check, int cases = 100) =>
        values.ForAll(value => check(value.Item1, value.Item2, value.Item3), cases);
}
