namespace BdHost.Language.Tests;

public class SessionTests
{
    private readonly Session _session = new(Script.Catalog, TextWriter.Null);

    [Fact]
    public void Variables_last_and_the_last_expression_is_shown()
    {
        Assert.Null(_session.Execute("x = np.array([1.5, 2])"));
        Assert.Equal("array([3.0, 4.0])", _session.Execute("y = 2; y * x"));
        Assert.Equal("('a', 7.0)", _session.Execute("'a', sum(_)"));
    }

    [Theory]
    [InlineData("1 / 0")]
    [InlineData("GIAN(2)")]
    [InlineData("connect(kept[0], SUM()[5])")]
    public void A_failed_statement_leaves_no_trace(string failure)
    {
        _session.Execute("n, items, table, v, kept = 1, [1], {'a': 1}, np.zeros(40), [TIME()]\nK = param(1)");
        Assert.Throws<DiagnosticException>(() => _session.Execute($"""
            n = fresh = 2
            items.append(2); table['b'] = 2; v[39] = 2
            K, J = 5, param(6)
            named = kept[0]
            watch(y=named >> GAIN(2))
            experiment(T=9)
            {failure}
            """));
        Assert.Equal("(1, [1], {'a': 1}, 0.0, 1)", _session.Execute("n, items, table, v.sum(), K"));
        Assert.False(_session.HasVariable("fresh"));
        Assert.Equal(["K"], _session.Params.Names);
        Assert.Equal([1], _session.Diagram.Parameters.Values.SelectMany(value => value.ToArray()));
        Assert.Equal(new Experiment(), _session.Diagram.Experiment);
        Assert.Equal((0, 0), (_session.Diagram.Wires.Count, _session.Diagram.Watches.Count));
        _session.Execute("GAIN(3)");
        Assert.Equal(["time.0", "gain.0"], _session.Diagram.Blocks.Select(block => block.Name));
    }

    [Fact]
    public void Looking_at_a_param_leaves_it_free_to_change()
    {
        Assert.Equal("[2, array([4, 0.5])]", _session.Execute("K = param(2)\nwatch(y=CONSTANT(K))\n[K, np.array([2 * K, 0.5])]"));
        var changed = new RunOptions { Parameters = new Dictionary<string, Signal> { ["K"] = 3.0 } };
        Assert.Equal(3, _session.Diagram.Compile().Run(changed)["y"][^1]);
    }

    [Fact]
    public void Cancelling_undoes_the_statement()
    {
        using var cancellation = new CancellationTokenSource();
        _session.Define("cancel", "", _ =>
        {
            cancellation.Cancel();
            return null;
        });
        _session.Execute("x = 1");
        Assert.Throws<OperationCanceledException>(
            () => _session.Execute("cancel()\nfor x in range(10 ** 7): pass", cancellation.Token));
        Assert.Equal("1", _session.Execute("x"));
    }

    [Fact]
    public void The_host_adds_functions_and_objects()
    {
        _session.Define("run", "T=", call => new Outcome(Value.ToDouble(call[0] ?? 5.0)));
        Assert.Equal("(2.0, 'y!')", _session.Execute("out = run(T=2)\nout.t[-1], out['y']"));
        Assert.Equal(["t"], _session.Complete("1 + out."));
    }

    [Theory]
    [InlineData("x = 1", false)]
    [InlineData("x = 1 +", false)]
    [InlineData("x = [1,", true)]
    [InlineData("x = '''a", true)]
    [InlineData("x = 1 + \\", true)]
    [InlineData("def f():", true)]
    [InlineData("def f():\n  if x:", true)]
    [InlineData("def f():\n  return 1", true)]
    [InlineData("def f():\n  return 1\n", false)]
    public void Knows_when_input_is_unfinished(string text, bool expected) => Assert.Equal(expected, Session.IsIncomplete(text));

    [Theory]
    [InlineData("if x:\n  y = 1", "else:", true)]
    [InlineData("if x:\n  y = 1\n", "  z = 1", true)]
    [InlineData("x = [1,", "2]", true)]
    [InlineData("if x:\n  y = 1", "z = 1", false)]
    public void Knows_where_a_piped_statement_ends(string text, string line, bool expected) =>
        Assert.Equal(expected, Session.Continues(text, line));

    [Theory]
    [InlineData("2 * spe", "speed")]
    [InlineData("np.linalg.pi", "pinv")]
    [InlineData("GAIN(f(1, 2), prem", "premul=")]
    [InlineData("experiment(max_", "max_step=")]
    [InlineData("Turn.H", "Half")]
    [InlineData("'spe", "")]
    public void Completes_names(string text, string expected)
    {
        _session.Execute("speed = 1");
        Assert.Equal(expected, string.Join(' ', _session.Complete(text)));
    }

    [Fact]
    public void Tokens_cover_text_that_is_wrong() => Assert.Equal(
        [(TokenKind.Keyword, 0, 2), (TokenKind.Number, 5, 1), (TokenKind.Comment, 7, 3), (TokenKind.Text, 11, 3)],
        Session.Tokenize("if $ 1 # c\n'ab").Select(token => (token.Kind, token.Start, token.Length)));

    private sealed class Outcome(double end) : IScriptObject
    {
        public string Description => "an outcome";

        public IEnumerable<string> MemberNames => ["t"];

        public bool TryGetMember(string name, out object? value)
        {
            value = new[] { 0, end };
            return name == "t";
        }

        public object? GetItem(object? key) => $"{key}!";
    }
}
