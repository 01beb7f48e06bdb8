using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class LinalgTests
{
    // Its rows are orthogonal, so its singular values are their lengths, 5 and 2.
    private const string Wide = "[[3, 0, -4], [0, 2, 0]]";

    [Theory]
    [InlineData("[[0, 2], [4, 0]]", "INVERSE()", 0.0, 0.25, 0.5, 0.0, 2.0)]
    [InlineData(Wide, "INVERSE()", 0.12, 0.0, 0.0, 0.5, -0.16, 0.0, 2.5)]
    public void Inverse_gives_the_matrix_and_its_condition(string matrix, string block, params double[] expected) =>
        AssertNear(expected, ValueOf($"(t * np.array({matrix})) >> {block} >> MUX(2)"));

    [Theory]
    [InlineData("1e-200")]
    [InlineData("1e-20")]
    [InlineData("1e200")]
    public void Norms_and_conditions_hold_at_any_scale(string size)
    {
        string matrix = $"(t * np.array([[2, 1], [1, 2]]) * {size})";
        AssertNear([3], ValueOf($"{matrix} >> COND()"));
        AssertNear([4], ValueOf($"({matrix} >> NORM('nuc')) / {size}"));
        AssertNear([6], ValueOf($"((t * np.array([3, 4, 5]) * {size}) >> NORM(3)) / {size}"));
    }

    [Fact]
    public void The_unused_condition_of_a_singular_matrix_is_harmless() =>
        AssertNear([0.25, 0.25, 0.25, 0.25], ValueOf("((t * np.ones((2, 2))) >> INVERSE(pinv=True)).inv"));

    [Theory]
    [InlineData("[[1, 2], [3, 4]]", "DET()", -2.0)]
    [InlineData(Wide, "COND()", 2.5)]
    [InlineData(Wide, "TRANSPOSE()", 3.0, 0.0, 0.0, 2.0, -4.0, 0.0)]
    [InlineData(Wide, "FLATTEN()", 3.0, 0.0, -4.0, 0.0, 2.0, 0.0)]
    [InlineData(Wide, "FLATTEN('f')", 3.0, 0.0, 0.0, 2.0, -4.0, 0.0)]
    [InlineData(Wide, "NORM(1)", 4.0)]
    [InlineData(Wide, "NORM(-1)", 2.0)]
    [InlineData(Wide, "NORM(2)", 5.0)]
    [InlineData(Wide, "NORM(-2)", 2.0)]
    [InlineData(Wide, "NORM(inf)", 7.0)]
    [InlineData(Wide, "NORM('nuc')", 7.0)]
    [InlineData(Wide, "NORM(axis=-1)", 5.0, 2.0)]
    [InlineData(Wide, "NORM(1, axis=0)", 3.0, 2.0, 4.0)]
    [InlineData("[[1, 2], [2, 4]]", "NORM('fro')", 5.0)]
    [InlineData("[3, 0, -4]", "NORM()", 5.0)]
    [InlineData("[3, 0, -4]", "NORM(0)", 2.0)]
    [InlineData("[3, 5, -4]", "NORM(3)", 6.0)]
    [InlineData("[3, 5, -4]", "NORM(-inf)", 3.0)]
    [InlineData("[3, 5, -4]", "SLICE1([-1, 0])", -4.0, 3.0)]
    [InlineData("[3, 5, -4]", "SLICE1((None, None, -2))", -4.0, 3.0)]
    [InlineData(Wide, "SLICE2([0, 1], [2, 1])", -4.0, 2.0)]
    [InlineData(Wide, "SLICE2(cols=(1, None, None))", 0.0, -4.0, 2.0, 0.0)]
    public void A_block_gives_its_value(string input, string block, params double[] expected) =>
        AssertNear(expected, ValueOf($"(t * np.array({input})) >> {block}"));

    [Theory]
    [InlineData("[1, 2]", "SLICE1(1)", "y")]
    [InlineData("[1, 2]", "SLICE1([1])", "y[0]")]
    [InlineData("[1, 2]", "INDEX([1])", "y")]
    [InlineData("[1, 2]", "TRANSPOSE()", "y[0][0]", "y[1][0]")]
    [InlineData(Wide, "SLICE2(cols=[1])", "y[0]", "y[1]")]
    [InlineData(Wide, "SLICE2(1, 1)", "y")]
    public void A_block_gives_its_shape(string input, string block, params string[] columns) =>
        Assert.Equal(columns, Watch($"CONSTANT({input}) >> {block}").Columns);
}
