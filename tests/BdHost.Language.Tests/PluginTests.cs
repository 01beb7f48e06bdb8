namespace BdHost.Language.Tests;

public class PluginTests
{
    [Theory]
    [InlineData("print(answer, tools.answer)", "42 42")]
    [InlineData("answer = 1\nprint(answer, tools.answer)", "1 42")]
    [InlineData("print(kind(3), kind('a'), kind('a', loud=True), kind(text='b', loud=None), kind(1.5, 2))",
        "int 3 a A b 2 numbers")]
    [InlineData("d = options(2, colour='red')\nd['size'] += 1\nprint(d)", "{'colour': 'red', 'size': 3.0}")]
    [InlineData("v, word = pair([1, 2])\nv[0] = 9\nprint(v, word)", "[9.0, 4.0] twice")]
    [InlineData("print((Turn(1) * Turn(2) @ Turn()).angle, Turn.Half().angle == pi)", "3.0 True")]
    [InlineData("print(slope(lambda x: np.array([x[0] * x[1], x[1] if x[0] > 0 else 0]), [2, 3]))", "[[3.0, 2.0], [0.0, 1.0]]")]
    public void Offers_its_marked_names(string script, string output) => Assert.Equal(output, Script.Output(script));

    [Theory]
    [InlineData("Turn(1, 2)", "it takes 1 argument, but is given 2; write Turn(angle=...)")]
    [InlineData("pair('a')", "parameter 'x': expected a number or an array")]
    [InlineData("pair(None)", "cannot be None")]
    [InlineData("Turn(1) + Turn(2)", "'+' has no meaning between a turn and a turn")]
    [InlineData("broken()", "m.bds:1: error: broken threw InvalidOperationException: out of order")]
    public void A_bad_call_is_explained(string script, string message) => Assert.Contains(message, Script.Error(script));

    [Theory]
    [InlineData("Hidden()")]
    [InlineData("tools.Hidden()")]
    [InlineData("Turn(1).GetType()")]
    [InlineData("Turn(1).Elements")]
    [InlineData("Turn.Assembly")]
    [InlineData("'a'.GetType()")]
    [InlineData("().__class__")]
    [InlineData("clock(1).Period")]
    [InlineData("(lambda: 0).__globals__")]
    [InlineData("STEP().Diagram.Catalog")]
    [InlineData("open('m.bds', 'w')")]
    [InlineData("np.save('x', [1])")]
    [InlineData("'{0.Length}'.format('a')")]
    public void Nothing_unmarked_can_be_reached(string script) => Assert.Throws<DiagnosticException>(() => Script.Output(script));

    [Fact]
    public void A_returned_block_joins_the_diagram() => Assert.Equal(14, Script.Final("watch(y=seven() >> core.GAIN(2))"));
}
