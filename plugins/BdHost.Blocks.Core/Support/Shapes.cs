namespace BdHost.Blocks.Core;

/// <summary>The rules by which signals of slightly different shapes stand for one another.</summary>
internal static class Shapes
{
    /// <summary>An array of one element as a scalar; anything else as it is.</summary>
    public static Signal Squeezed(this Signal signal) =>
        signal is { IsArray: true, Count: 1, Shape.Rank: > 0 } ? signal.Reshape(Shape.Scalar) : signal;

    /// <summary>The one element of a signal that must have no more.</summary>
    public static Expr RequireNumber(this Signal signal, string name) => signal is { IsArray: true, Count: 1 }
        ? signal[0]
        : throw new ModelException($"{name} must be a number, not {signal.Describe()}");

    /// <summary>An input in the shape of the state that it drives. A row or a column may stand for a vector.</summary>
    public static Signal Like(this Signal input, Signal state)
    {
        if (input.IsArray && state.IsArray)
        {
            if (input.Shape == state.Shape)
            {
                return input;
            }

            if (input.Count == state.Count && IsFlat(input.Shape) && IsFlat(state.Shape))
            {
                return input.Reshape(state.Shape);
            }
        }
        else if (input.Describe() == state.Describe()
            || (input.Resolved is DictionarySignal && state.Resolved is DictionarySignal))
        {
            // Choosing between two dictionaries pairs their items by key, whatever their order.
            return Signal.Select(0, state, input);
        }

        throw new ModelException($"the input is {input.Describe()}, but x0 is {state.Describe()}; give x0 the input's shape");
    }

    /// <summary>A parameter with an element for each of a signal's.</summary>
    public static Signal SpreadOver(this Signal parameter, Signal signal, string name) =>
        parameter.Count == 1 ? parameter.Squeezed().BroadcastTo(signal.Shape)
        : parameter.Shape == signal.Shape || (signal.Shape.Rank == 2 && parameter.Shape == Shape.Vector(signal.Shape.Columns))
            ? parameter.BroadcastTo(signal.Shape)
            : throw new ModelException($"{name} is {parameter.Describe()}, which does not fit {signal.Describe()}");

    /// <summary>One of two signals; arrays are broadcast against each other.</summary>
    public static Signal Choose(Expr condition, Signal whenTrue, Signal whenFalse) =>
        whenTrue.IsArray && whenFalse.IsArray && whenTrue.Shape != whenFalse.Shape
            ? Signal.Zip(whenTrue, whenFalse, (a, b) => Expr.Select(condition, a, b))
            : Signal.Select(condition, whenTrue, whenFalse);

    /// <summary>A value, or NaN if the input is. Every comparison with a NaN is false, which would otherwise hide it.</summary>
    public static Expr UnlessNaN(Expr input, Expr value) => Expr.Select(Expr.Equal(input, input), value, input);

    /// <summary>An array of a signal's shape, whose elements a function of their number gives.</summary>
    public static Signal Each(this Signal like, Func<int, Expr> element) =>
        Signal.Vector(like.Count, element).Reshape(like.Shape);

    /// <summary>The matrix product of two arrays; a scalar just scales, and poses compose.</summary>
    public static Signal Product(Signal a, Signal b) =>
        a is { IsArray: true, Shape.Rank: > 0 } && b is { IsArray: true, Shape.Rank: > 0 }
            ? LinearAlgebra.Multiply(a, b)
            : a * b;

    /// <summary>An element of a vector or a row of a matrix.</summary>
    public static Signal Row(this Signal array, int index) => array.Shape.Rank == 2
        ? array[(index * array.Shape.Columns)..((index + 1) * array.Shape.Columns)]
        : array[index];

    /// <summary>An index from the start, given one that counts from the end if it is negative.</summary>
    public static int Position(int index, int length) => index >= -length && index < length
        ? (index < 0 ? index + length : index)
        : throw new ModelException($"index {index} is out of range for an input of length {length}");

    private static bool IsFlat(Shape shape) => shape.Rows == 1 || shape.Columns == 1;
}
