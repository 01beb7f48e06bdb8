namespace BdHost.Language.Tests;

public class TracingTests
{
    [Theory]
    [InlineData("f = lambda u: 1 if -1 < u < 1 or not u < 5 else -1", -1, 1, -1)]
    [InlineData("f = lambda u: u and 7", 7, 0, 7)]
    [InlineData("f = lambda u: max(u, 1) + min([u, 0]) + int(u / 2) + u // 2", -3, 1, 5)]
    [InlineData("f = lambda u: max([-1, 2], key=lambda k: k * u)", -1, -1, 2)]
    [InlineData("f = lambda u: [10, 20, 30, 40][int(u)]", 30, 10, 40)]
    [InlineData("f = lambda u: np.array([[1, 2], [3, 4]])[1, int(u > 0)]", 3, 3, 4)]
    [InlineData("f = lambda u: u in (0, 3)", 0, 1, 1)]
    [InlineData("f = lambda u: (math.floor if u > 0 else abs)(u + 0.5)", 1.5, 0.5, 3)]
    [InlineData("f = lambda u: (Turn(1) if u > 0 else Turn(u)).angle", -2, 0, 1)]
    [InlineData("f = lambda u: np.interp(u, [-4, 0, 2], [0, 8, 9])", 4, 8, 9)]
    [InlineData("def f(u):\n mode = 'up' if u > 0 else 'down'\n return {'up': 1, 'down': 2}[mode] + 10 * (mode == 'up')",
        2, 2, 11)]
    [InlineData("def f(u):\n y = 0\n if u > 0:\n  y = np.ones(2)\n return np.sum(y + np.ones(2))", 2, 2, 4)]
    [InlineData("def f(u):\n d = {}\n if u > 0:\n  d['a'] = 1\n  return d['a']\n d['b'] = 2\n return len(d) + d['b']", 3, 3, 1)]
    [InlineData("def f(u):\n a = []\n if u < 0:\n  a.append(u)\n else:\n  a.append(5)\n return a[0]", -2, 5, 5)]
    [InlineData("def f(u):\n if u >= 0:\n  if u > 1:\n   return 9\n  y = 1\n else:\n  y = 2\n return y", 2, 1, 9)]
    [InlineData("def f(u):\n v = np.array([u, 1])\n v[v < 0] = 4\n v[int(u > 0)] += 1\n return v @ [1, 10]", 15, 11, 23)]
    [InlineData("def f(u):\n if u > 0:\n  a = np.ones(1)\n  b = a\n else:\n  a = b = np.zeros(1)\n a[0] += 5\n return b[0]",
        5, 5, 6)]
    [InlineData("f = lambda u: np.array([u, 1]) if u > 0 else [7, 1] if u < 0 else (8, 1)", 7, 8, 3)]
    [InlineData("f = lambda u: 1 if u > 1 else np.array([u])", -2, 0, 1)]
    [InlineData("f = lambda u: math.floor(min(np.array([u]), 1.5))", -2, 0, 1)]
    [InlineData("f = lambda u: np.dot(np.array([u, 1]) if u > 0 else [2, u], [1, 10])", -18, 2, 13)]
    [InlineData("def f(u):\n a, b = (u, 1) if u > 0 else [2, u]\n return a + 10 * b", -18, 2, 13)]
    [InlineData("f = lambda u: sorted([1, u, -1])[1]", -1, 0, 1)]
    [InlineData("f = lambda u: sorted([4, -4, 1], key=lambda k: abs(k - u), reverse=True)[0]", 4, 4, -4)]
    public void One_trace_holds_for_every_input(string script, double atMinusTwo, double atZero, double atThree)
    {
        Func<double, double[]> f = Script.Trace(script);
        Assert.Equal([atMinusTwo, atZero, atThree], [f(-2)[0], f(0)[0], f(3)[0]]);
    }

    [Theory]
    [InlineData("def f(u):\n if u > 0:\n  y = 1\n return y", 4, "set on only one side of the condition on line 2")]
    [InlineData("def f(u):\n if u > 0:\n  return 1", 1, "is a return or an else missing?")]
    [InlineData("f = lambda u: np.ones(2) if u > 0 else 0", 1, "a vector of 2 on one side and the number 0 on the other")]
    [InlineData("f = lambda u: np.ones(2) if u > 0 else [1, 2, 3]", 1, "a vector of 2 on one side and a list of 3 on the other")]
    [InlineData("def f(u):\n a = []\n if u > 0:\n  a.append(1)\n return sum(a)", 5, "the length of this list depends on")]
    [InlineData("f = lambda u: [x for x in [1, 2] if x > u]", 1, "cannot depend on a signal")]
    [InlineData("f = lambda u: sum(range(u))", 1, "a number is needed here")]
    [InlineData("seen = []\ndef f(u):\n seen.append(u)\n return u", 3, "persistent=True")]
    [InlineData("total = np.zeros(2)\ndef f(u):\n total[:1][0] += u\n return u", 3, "persistent=True")]
    [InlineData("def f(u, memory={}):\n memory['u'] = u\n return u", 2, "persistent=True")]
    [InlineData("def f(u):\n return GAIN(u)", 2, "cannot add blocks")]
    [InlineData("f = lambda u: 0 if u < 0 else f(u - 1)", 1, "nested")]
    [InlineData("def f(u):\n a, b = np.ones(2), np.ones(2)\n c = a if u > 0 else b\n c[0] = 5\n return a", 1, ".copy()")]
    [InlineData("def f(u):\n a, b = [1], [2]\n c = a if u > 0 else b\n a[0] = 5\n return c[0]", 5, ".copy()")]
    public void What_cannot_be_compiled_is_refused(string script, int line, string message)
    {
        var fault = Assert.ThrowsAny<ModelException>(() => Script.Trace(script));
        Assert.Contains(message, fault.Message);
        Assert.Equal(line, fault.Location?.Line);
    }

    [Theory]
    [InlineData("{'n': 0}", "'n'")]
    [InlineData("np.zeros(1)", "0")]
    public void Extra_arguments_are_no_memory_either(string argument, string key) =>
        Assert.Contains("persistent=True", Script.Error(
        $"def f(u, kept):\n kept[{key}] += u\n return u\nwatch(y=TIME() >> FUNCTION(f, fargs=[{argument}]))"));

    [Fact]
    public void Thousands_of_conditions_in_a_row_cost_little()
    {
        Func<double, double[]> f = Script.Trace("""
            def f(u):
                count = 0
                marks = np.zeros(3000)
                for i in range(3000):
                    if u > i:
                        count += 1
                        marks[i] = 2
                for i in range(3000):
                    count += 1
                    if u == -i - 1:
                        return -i
                return count + marks.sum()
            """);
        Assert.Equal([3 * 1235 + 3000, -2499], [f(1234.5)[0], f(-2500)[0]]);
    }

    [Fact]
    public void An_argument_that_is_only_passed_on_is_not_read()
    {
        ModelFunction f = Script.Function("""
            def g(x, u=None): return 2 * x
            def forward(*all): return g(*all)
            def f(x, u):
                v = u
                a, b = x, v
                if x > 0:
                    w = b
                return 0 if u is None else forward(a, b) + g(x, u=v)
            """);
        Signal x = Expr.Symbol();
        Signal y = f.Evaluate(x, Signal.Deferred(() => throw new InvalidOperationException("u was read")));
        Assert.Equal([12], Symbolic.Substitute(y, x, 3.0).ToArray());
    }

    [Fact]
    public void A_call_that_the_compiler_abandons_leaves_nothing_behind()
    {
        ModelFunction f = Script.Function("def f(x, u):\n y = 1\n if x > 0:\n  y = slope(lambda z: z * u, 1)[0, 0]\n return y");
        Signal x = Expr.Symbol();
        Assert.Throws<OperationCanceledException>(
            () => f.Evaluate(x, Signal.Deferred(() => throw new OperationCanceledException())));
        Assert.Equal([5], Symbolic.Substitute(f.Evaluate(x, (Signal)5.0), x, 1.0).ToArray());
    }

    [Fact]
    public void An_input_first_read_on_one_side_keeps_its_value_on_the_other()
    {
        ModelFunction f = Script.Function("def f(x, d):\n if x > 0:\n  d['v'][0] = 9\n return d['v']");
        Signal x = Expr.Symbol();
        Signal y = f.Evaluate(x, new DictionarySignal([new("v", Signal.Vector(1, 2))]));
        Assert.Equal([9, 2, 1, 2], [.. Symbolic.Substitute(y, x, 1.0).ToArray(), .. Symbolic.Substitute(y, x, -1.0).ToArray()]);
    }

    [Fact]
    public void An_event_changes_part_of_a_state_under_a_condition()
    {
        Diagram diagram = Script.Loader.LoadScript("""
            x = CONSTANT([1, 0]) >> INTEGRATOR(x0=[0, 0])
            def count(event, state):
                if state[x][0] > 1:
                    state[x][1] += 10
            def look(event, state):
                seen = state[x]
            wave = WAVEFORM("sine", freq=1, phase=0.25)
            connect(wave, EVENT("+", count), EVENT("+", look))
            watch(y=x)
            experiment(T=3)
            """);
        Assert.Equal(20, Script.Final(diagram, "y[1]"));
    }

    [Fact]
    public void A_persistent_dict_keeps_what_was_stored() => Assert.Equal(3, Script.Final("""
        def peak(u, memory):
            if u > memory.setdefault("top", u):
                memory["top"] = u
            return memory.get("top")
        watch(y=PIECEWISE((0, 1), (1, 3), (2, 2)) >> FUNCTION(peak, persistent=True))
        """));

    [Fact]
    public void A_random_function_traced_once_agrees_with_calls_on_numbers()
    {
        double[] points = [-3.5, -1, 0, 0.5, 2, 4];
        for (int seed = 0; seed < Fuzzing.Count(100); seed++)
        {
            string script = new RandomFunction(seed).Text;
            (Func<double, double[]> traced, ModelFunction direct) = (Script.Trace(script), Script.Function(script));
            Assert.All(points, u => Assert.True(traced(u).SequenceEqual(direct.Evaluate(u).ToArray()), $"at {u}:\n{script}"));
        }
    }
}
