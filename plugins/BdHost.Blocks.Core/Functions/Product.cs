namespace BdHost.Blocks.Core;

[Block("PROD", "Multiplies and divides its inputs.", Category = Categories.Functions, Example = "PROD(\"*/\")",
    Details = "Inputs are taken in port order. Arrays are combined element by element, or with matrix=True by the matrix "
        + "product, where dividing multiplies by the inverse. Scalars always scale, and poses always compose.")]
public sealed class Product : Block
{
    [Parameter("ops", "A * or a / for each input.")]
    public string Operations { get; init; } = "**";

    [Parameter("matrix", "Whether arrays are multiplied as matrices.")]
    public bool Matrix { get; init; }

    [Parameter("inverse",
        "Whether an array divided by a square matrix is its product with the inverse, even without matrix=True.")]
    internal bool Inverts { get; init; }

    protected override BlockLook DiagramLook => Operations.Contains('/')
        ? new() { Outline = BlockOutline.Circle, InputSigns = Operations.Replace('*', '×').Replace('/', '÷') }
        : new() { Outline = BlockOutline.Circle, Text = "×" };

    protected override void Define(BlockBuilder block)
    {
        if (Operations.Length == 0 || Operations.AsSpan().ContainsAnyExcept('*', '/'))
        {
            throw new ModelException($"ops must be a * or a / for each input, not \"{Operations}\"");
        }

        Input[] inputs = block.Inputs(Operations.Length);
        block.Output(() =>
        {
            Signal[] factors = Array.ConvertAll(inputs, input => input.Value);
            Signal product = Operations[0] == '*' ? factors[0] : Divide(1, factors[0]);
            for (int i = 1; i < factors.Length; i++)
            {
                product = Operations[i] == '*' ? Multiply(product, factors[i]) : Divide(product, factors[i]);
            }

            return product;
        });
    }

    private Signal Multiply(Signal a, Signal b) => Matrix ? Shapes.Product(a, b) : a * b;

    private Signal Divide(Signal a, Signal b) => UsesInverse(a, b) ? Shapes.Product(a, LinearAlgebra.Inverse(b)) : a / b;

    private bool UsesInverse(Signal a, Signal b) => b.IsArray && (Matrix
        ? b.Shape.Rank > 0
        : Inverts && a is { IsArray: true, Count: > 1 } && b.Shape is { Rank: 2, Rows: > 1 } && b.Shape.Rows == b.Shape.Columns);
}
