using BdHost.Blocks.Systems;

namespace BdHost.Control;

/// <summary>Reads what scripts pass.</summary>
internal static class Arguments
{
    /// <summary>A sample time. As in python-control, 0 means none.</summary>
    public static double? Period(double? dt) => dt is null or 0 ? null : Sampling.RequirePeriod(dt.Value, nameof(dt));

    /// <summary>A number, a list or a vector, real or complex.</summary>
    public static Complex[] Complexes(object? value, string name) => value switch
    {
        Complex one => [one],
        Complex[] vector => vector,
        IReadOnlyList<object?> items =>
            [.. items.Select(item => Complexes(item, name) is [var one] ? one : throw NotNumbers(name))],
        long or double or bool or Signal { IsArray: true, Shape.Rank: < 2 } =>
            Array.ConvertAll(Signal.From(value).ToArray(), real => (Complex)real),
        _ => throw NotNumbers(name),
    };

    public static double[] Frequencies(Signal omega) =>
        omega.ToArray() is [_, ..] values && omega.Shape.Rank < 2 && Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw new ModelException("omega must be a list of finite frequencies, in rad/s");

    /// <summary>The matrix whose rows pick out an index, a list of them or a slice.</summary>
    public static Matrix Selection(object? key, int count, string noun)
    {
        int[] chosen = key is Slice slice ? slice.Indices(count) : Array.ConvertAll(Signal.From(key).ToArray(), index =>
            double.IsInteger(index) && index >= -count && index < count
                ? (int)(index + count) % count
                : throw new ModelException($"the system has no {noun} {Numerals.Show(index)}; it has {count}, counted from 0"));
        return chosen.Length > 0
            ? Dense.Of(chosen.Length, count, (i, j) => chosen[i] == j ? 1 : 0)
            : throw new ModelException($"a system needs an {noun}");
    }

    private static ModelException NotNumbers(string name) => new($"{name} must be a number or a list of numbers");
}
