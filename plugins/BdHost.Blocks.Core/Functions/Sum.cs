namespace BdHost.Blocks.Core;

[Block("SUM", "Adds and subtracts its inputs.", Category = Categories.Functions, Example = "SUM(\"+-\")",
    Details = "Arrays are broadcast. In mode, r leaves a number alone, c wraps an angle to [-pi, pi), C wraps it to [0, 2 "
        + "pi), and L or l folds it to [0, pi]. A scalar uses the first letter, a vector one for each element and a "
        + "matrix one for each row.")]
public sealed class Sum : Block
{
    [Parameter("signs", "A + or a - for each input.")]
    public string Signs { get; init; } = "++";

    [Parameter("mode", "Letters that say which elements of the sum are angles.")]
    public string? Mode { get; init; }

    protected override BlockLook DiagramLook => new() { Outline = BlockOutline.Circle, InputSigns = Signs };

    protected override void Define(BlockBuilder block)
    {
        if (Signs.Length == 0 || Signs.AsSpan().ContainsAnyExcept('+', '-'))
        {
            throw new ModelException($"signs must be a + or a - for each input, not \"{Signs}\"");
        }

        if (Mode is not null && Mode.Any(letter => letter is not ('r' or 'c' or 'C' or 'L' or 'l')))
        {
            throw new ModelException($"mode must be made of the letters r, c, C and L, not \"{Mode}\"");
        }

        Input[] inputs = block.Inputs(Signs.Length);
        block.Output(() =>
        {
            Signal[] terms = Array.ConvertAll(inputs, input => input.Value);
            Signal sum = Signs[0] == '+' ? terms[0] : -terms[0];
            for (int i = 1; i < terms.Length; i++)
            {
                sum = Signs[i] == '+' ? sum + terms[i] : sum - terms[i];
            }

            return string.IsNullOrEmpty(Mode) ? sum : Wrapped(sum.RequireArray(), Mode);
        });
    }

    private static Signal Wrapped(Signal sum, string mode) => sum.Shape.Rank == 0 || mode.Length == sum.Shape.Rows
        ? sum.Each(i => Wrapped(sum[i], mode[i / sum.Shape.Columns]))
        : throw new ModelException($"mode \"{mode}\" needs {sum.Shape.Rows} letters, since the sum is {sum.Describe()}");

    // Subtracting whole turns, unlike shifting by pi and back, leaves a small angle exact.
    private static Expr Wrapped(Expr angle, char mode) => mode switch
    {
        'r' => angle,
        'c' => angle - Math.Tau * Expr.Floor((angle + Math.PI) / Math.Tau),
        'C' => angle % Math.Tau,
        _ => Expr.Abs(Wrapped(angle, 'c')),
    };
}
