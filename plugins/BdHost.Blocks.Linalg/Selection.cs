namespace BdHost.Blocks.Linalg;

/// <summary>Which positions along one axis to keep: a slice, or else those listed.</summary>
internal sealed record Selection(Slice? Slice, int[] Listed, bool IsLoneNumber)
{
    public static Selection Read(object? given, string name)
    {
        int Whole(double number) => double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw new ModelException($"{name} must hold whole numbers, not {(Expr)number}");
        int? Part(object? part) => part is null ? null : Whole(Signal.From(part).Scalar.ToDouble());
        return given switch
        {
            null => new(new Slice(), [], false),
            Slice slice => new(slice, [], false),
            object?[] { Length: 3 } parts => new(new Slice(Part(parts[0]), Part(parts[1]), Part(parts[2])), [], false),
            not object?[] when Signal.From(given) is { IsArray: true, IsBoolean: false, Shape.Rank: < 2 } numbers =>
                new(null, Array.ConvertAll(numbers.ToArray(), Whole), numbers.Shape.Rank == 0),
            _ => throw new ModelException(
                $"{name} must be None, a whole number, a list of them, or a tuple (start, stop, step)"),
        };
    }

    public int[] Positions(int length) =>
        Slice?.Indices(length) ?? Array.ConvertAll(Listed, index => index >= -length && index < length
            ? (index < 0 ? index + length : index)
            : throw new ModelException($"index {index} is out of range for an axis of length {length}"));
}
