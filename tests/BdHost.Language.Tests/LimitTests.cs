namespace BdHost.Language.Tests;

public class LimitTests
{
    [Theory]
    [InlineData("x = 2 ** 63", "64 bits")]
    [InlineData("x = 9223372036854775807 + 1", "64 bits")]
    [InlineData("x = (-9223372036854775807 - 1) // -1", "64 bits")]
    [InlineData("x = 1 << 64", "64 bits")]
    [InlineData("x = 99999999999999999999", "64 bits")]
    [InlineData("x = math.factorial(10 ** 18)", "64 bits")]
    [InlineData("x = [0] * 10 ** 12", "a list of")]
    [InlineData("x = list(range(10 ** 18))", "a list of")]
    [InlineData("x = 'ab'\nfor i in range(99): x += x", "a text of")]
    [InlineData("x = f'{1:999999999999}'", "a text of")]
    [InlineData("x = np.zeros((10 ** 6, 10 ** 6))", "an array of")]
    [InlineData("x = np.ones((10 ** 5, 1)) + np.ones(10 ** 5)", "an array of")]
    [InlineData("x = np.linalg.pinv(np.ones((1500, 1500)))", "steps")]
    [InlineData("x = 'a' * 10 ** 7\nfor i in range(10 ** 18): x.find('b')", "steps")]
    [InlineData("def f(n): return f(n + 1)\nf(0)", "nested")]
    [InlineData("x = []\nx.append(x)\nprint(x)", "contain itself")]
    [InlineData("x = []\nx.append(x)\nCONSTANT(x)", "contains itself")]
    [InlineData("x = []\nx.append(x)\nnp.array(x)", "contain itself")]
    [InlineData("x = ()\nfor i in range(10 ** 5): x = (x,)\nd = {x: 1}", "nested")]
    [InlineData("x = [1]\nfor i in range(10 ** 5): x = zip(x)\nlist(x)", "nested")]
    [InlineData("def f():\n SUBSYSTEM(f)\n SUBSYSTEM(f)\nf()", "subsystems are nested past the limit")]
    [InlineData("for i in range(10 ** 6): GAIN(1, 2, 3)", "1000 blocks could not be made")]
    public void What_is_too_large_is_refused(string script, string message) =>
        Assert.Contains(message, ErrorOnSmallStack(script));

    [Theory]
    [InlineData("(", ")")]
    [InlineData("[", "]")]
    [InlineData("-", "")]
    [InlineData("not ", "")]
    [InlineData("2 ** ", "")]
    [InlineData("lambda: ", "")]
    [InlineData("1 if 0 else ", "")]
    [InlineData("", ".T")]
    [InlineData("", " < 2 > 1")]
    public void Deep_nesting_never_overflows_the_stack(string before, string after) => Assert.Contains(
        "nested", ErrorOnSmallStack(
            $"x = {string.Concat(Enumerable.Repeat(before, 50_000))}(1){string.Concat(Enumerable.Repeat(after, 50_000))}"));

    [Fact]
    public void A_long_sum_is_not_deep() =>
        Assert.Equal("50000", Script.Output($"print({string.Join(" + ", Enumerable.Repeat(1, 50_000))})"));

    [Fact]
    public void A_deeply_nested_editor_file_is_refused()
    {
        using var folder = new Folder();
        string path = folder.Write("deep.bd", "{\"blocks\": " + new string('[', 100_000));
        Assert.Contains("nested", Assert.Throws<DiagnosticException>(() => Script.Loader.Load(path)).Message);
    }

    private static string? ErrorOnSmallStack(string script)
    {
        Exception? fault = null;
        var thread = new Thread(() => fault = Record.Exception(() => Script.Output(script)), maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        return Assert.IsType<DiagnosticException>(fault).Message;
    }
}
