using System.Globalization;

namespace BdHost.Language.Tests;

public class SemanticsTests
{
    [Theory]
    [InlineData("python", "en-US")]
    [InlineData("numpy", "en-US")]
    [InlineData("complex", "en-US")]
    [InlineData("python", "tr-TR")]
    public void Prints_what_CPython_prints(string name, string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.Equal(
                Script.Sample($"{name}.txt").TrimEnd().Split('\n'), Script.Output(Script.Sample($"{name}.bds")).Split('\n'));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("abs(9007199254740993)", "9007199254740993")]
    [InlineData("abs(-9007199254740993)", "9007199254740993")]
    [InlineData("range(10**10)[-1]", "9999999999")]
    [InlineData("range(1, 10**10, 2)[2**31]", "4294967297")]
    public void Keeps_large_integers_exact(string expression, string expected) =>
        Assert.Equal(expected, Script.Output($"print({expression})"));

    [Theory]
    [InlineData("x = 1\ny = x +\n", "m.bds:2: error: expected a value, but found the end of the line")]
    [InlineData("x = [1,\n2\ny = 3", "m.bds:1: error: this '[' is never closed")]
    [InlineData("x = (1]", "does not match the '('")]
    [InlineData("x = 'abc\n", "no closing '")]
    [InlineData("if 1:\n\tx = 1\n    y = 2", "m.bds:3: error: the indentation matches no line above; it mixes tabs and spaces")]
    [InlineData("x = “a”", "typographic quote")]
    [InlineData("\nx = bd.STEP(T=1)", "m.bds:2: error: the name 'bd' is not defined; write STEP(...)")]
    [InlineData("while True: pass", "there is no while")]
    [InlineData("x = sin(1)", "write math.sin")]
    [InlineData("speed = 1\nx = sped", "did you mean speed?")]
    [InlineData("x = np.zeroes(2)", "did you mean zeros?")]
    [InlineData("x = np.sum([1], axes=0)", "did you mean axis?")]
    [InlineData("x = 2.0 ^ 2", "for a power, write **")]
    [InlineData("x = [1, 2] * 0.5", "make it an np.array")]
    [InlineData("x = [1, 2][2]", "index 2 is out of range for a list of 2")]
    [InlineData("x = {'a': 1}['b']", "no item 'b'; it has 'a'")]
    [InlineData("x = 1 / 0", "division by zero")]
    [InlineData("x = math.sqrt(-1)", "math.sqrt has no finite value for -1")]
    [InlineData("x = (-8) ** 0.5", "no finite value")]
    [InlineData("x = np.linalg.inv([[1, 2], [2, 4]])", "singular")]
    [InlineData("x = np.array([0, 0])\nx[0] = 0.5", "NumPy would drop the fraction")]
    [InlineData("x = np.zeros(2)\nx += np.zeros((2, 2))", "cannot put a 2x2 matrix into a vector of 2")]
    [InlineData("x = np.zeros((2, 2, 2))", "at most two dimensions")]
    [InlineData("if np.ones(2): pass", "neither true nor false")]
    [InlineData("a, b = 1, 2, 3", "3 values cannot be unpacked into 2 names")]
    [InlineData("n = 0\ndef f():\n    n += 1\nf()", "m.bds:3: error: 'n' is read before it is set")]
    [InlineData("def f(a): pass\nf(1, 2)", "m.bds:2: error: f() takes 1 argument, but is given 2")]
    [InlineData("assert 1 > 2, 'too small'", "the assertion fails: too small")]
    public void A_mistake_gets_its_line_and_advice(string script, string message) =>
        Assert.Contains(message, Script.Error(script));

    [Theory]
    [InlineData("np.linalg.norm([3e200, 4e200])", 5e200)]
    [InlineData("np.linalg.norm([[3e-200], [4e-200]])", 5e-200)]
    [InlineData("math.dist([3e200, 0], [0, 4e200])", 5e200)]
    public void A_norm_is_right_although_its_squares_are_out_of_range(string expression, double expected) =>
        Assert.Equal(1, Assert.IsType<double>(Script.Loader.Evaluate(expression)) / expected, 1e-15);

    [Fact]
    public void An_expression_has_a_value_as_plugins_see_it()
    {
        Assert.Equal(new List<object?> { 1L, 2.5, "a", null }, Script.Loader.Evaluate(" [1, 2.5, 'a', None]"));
        Assert.Equal([0, 0.5, 1], Assert.IsType<Signal>(Script.Loader.Evaluate("np.linspace(0, 1, 3)")).ToArray());
        Assert.Throws<DiagnosticException>(() => Script.Loader.Evaluate("x = 1"));
    }
}
