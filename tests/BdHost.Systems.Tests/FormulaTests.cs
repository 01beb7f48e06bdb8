using BdHost.Blocks.Systems;

namespace BdHost.Systems.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("symbols('q1:4 w')", "[q1, q2, q3, w]")]
    [InlineData("symbol_matrix('A', 1, 2)", "[[A_11, A_12]]")]
    [InlineData("symbol_matrix('S', 2, symmetric=True)", "[[S_11, S_12], [S_12, S_22]]")]
    [InlineData("symbol_matrix('D', 2, diagonal=True)", "[[D_11, 0], [0, D_22]]")]
    [InlineData("block_matrix([[np.eye(2), [a, b]], [np.zeros((1, 2)), 3]])", "[[1, 0, a], [0, 1, b], [0, 0, 3]]")]
    [InlineData("subs(a - 2 * b, [a, b], [b, a])", "b - 2*a")]
    [InlineData("subs(a - 2 * b, [(a, b), (b, a)])", "b - 2*a")]
    [InlineData("subs(a * b, {'a': 3})", "3*b")]
    [InlineData("subs(np.cos(a) + b, [a, b], 0)", "1")]
    [InlineData("subs(symbol_matrix('D', 2, diagonal=True) + a, symbol_matrix('D', 2, diagonal=True), np.eye(2))[0, 1]", "a")]
    [InlineData("diff(b * np.sin(a), a)", "b*cos(a)")]
    [InlineData("subs(diff(a ** 4, a, 3), a, 2)", "48")]
    [InlineData("gradient(a * b, [a, b])", "[b, a]")]
    [InlineData("jacobian([a * b, b], [a, b])", "[[b, a], [0, 1]]")]
    [InlineData("jacobian(lambda x: x[0] * x[1], [a, 3])", "[[3, a]]")]
    [InlineData("jacobian(lambda x: jacobian(lambda y: y[0] ** 2 * y[1], x), [3, 5])", "[[10, 6], [6, 0]]")]
    [InlineData("lambdify([[a, b]], a - b)(5, 3)", "2")]
    [InlineData("lambdify([a, b], a - b)(np.array([5, 3]))", "2")]
    [InlineData("free_symbols(b + 1)", "[b]")]
    [InlineData("SymbolicSystem(a * b, a, b).augment_input().f", "[a*b, b_dot]")]
    public void Formulas_come_out_as_by_hand(string expression, string expected)
    {
        string printed = Script.Output($"a, b = symbols('a, b')\nprint({expression})");
        static string Bare(string text) =>
            string.Concat(text.Replace(".0", "").Where(c => !char.IsWhiteSpace(c) && c is not (',' or '.')));
        Assert.Equal(Bare(expected), Bare(printed));
    }

    [Fact]
    public void A_Jacobian_follows_a_param_without_a_new_compile()
    {
        Model model = Script.Compile("p = param(1)\nwatch(J=CONSTANT(jacobian(lambda x: p * np.sin(x), p)))");
        model.Run(new RunOptions { Parameters = new Dictionary<string, Signal> { ["p"] = 2 } })
            .Follows("J[0][0]", _ => 2 * Math.Cos(2));
    }

    [Fact]
    public void A_Jacobian_can_be_taken_inside_an_equation() => Script
        .Run("watch(y=SYSTEM(lambda t, x, u: -jacobian(lambda z: z ** 2, x), x0=1, nin=0))")
        .Follows("y", t => Math.Exp(-2 * t));

    [Fact]
    public void A_symbolic_system_has_feedthrough_only_where_its_formula_does() => Script.Run("""
        t, x, u, k = symbols("t x u k")
        plant = SymbolicSystem(-k * t * u, x, u, h=2 * x, t=t, constants={"k": 0.5}).block(x0=1)
        plant[0] = plant
        watch(y=plant)
        """).Follows("y", t => 2 * Math.Exp(-t * t / 2));

    [Fact]
    public void A_symmetric_matrix_equation_settles_on_the_regulator()
    {
        Results results = Script.Run("""
            A, B = np.array([[0, 1], [0, 0]]), np.array([[0], [1]])
            S = symbol_matrix("S", 2, symmetric=True)
            watch(S=SymbolicSystem(np.eye(2) + A.T @ S + S @ A - S @ B @ B.T @ S, S).block())
            """, end: 20);
        Assert.Equal(1, results["S[1][0]"][^1], 1e-8);
        Assert.Equal(Math.Sqrt(3), results["S[1][1]"][^1], 1e-8);
    }

    [Fact]
    public void An_augmented_input_becomes_a_state()
    {
        Results results = Script.Run("""
            x, a, b = symbols("x a b")
            system = SymbolicSystem(a * b, x, [a, b])
            full = system.augment_input(a).block()
            narrow = system.augment_input(a, extend=False).block()
            connect(CONSTANT(np.array([2, 3])), full, narrow)
            watch(full=full, narrow=narrow)
            """);
        results.Follows("full[1]", t => 2 * t);
        results.Follows("narrow", t => 3 * t * t);
    }

    [Fact]
    public void Events_can_be_formulas() => Script
        .Run("x = symbols('x')\nwatch(y=SymbolicSystem(1, x).block(event=x - 0.7, update=x - 0.7))")
        .Follows("y", t => t % 0.7);

    [Fact]
    public void The_same_tools_serve_CSharp()
    {
        Signal x = Formulas.Symbols("x1:3");
        var pendulum = new SymbolicSystem(Signal.Vector(x[1], -Expr.Sin(x[0])), x);
        ModelFunction slopes = Formulas.Lambdify([x], Formulas.Jacobian(pendulum.StateEquation!, x));
        slopes.Evaluate(Signal.Vector(Math.PI, 0)).IsNear(Signal.Matrix([0, 1], [1, 0]));
    }

    [Theory]
    [InlineData("symbols('2x')", "cannot name a symbol")]
    [InlineData("symbols('x3:3')", "is empty")]
    [InlineData("symbol_matrix('S', 2, 3, symmetric=True)", "must be square")]
    [InlineData("symbol_matrix('S', 100000)", "from 1 to")]
    [InlineData("block_matrix([[np.eye(2), np.eye(3)]])", "cannot stand beside")]
    [InlineData("block_matrix([[np.eye(2)], [np.eye(3)]])", "row 1 is 3 wide")]
    [InlineData("subs(a, 2 * a, 1)", "2*a is not a symbol")]
    [InlineData("subs(a, [a, b], [1, 2, 3])", "cannot take the place of [a, b]")]
    [InlineData("diff(a, [a, b])", "one symbol")]
    [InlineData("lambdify([a, a], a)", "given twice")]
    [InlineData("lambdify([a, b], a)(1)", "takes 2 arguments")]
    [InlineData("SymbolicSystem(a * b, a).block()", "nothing gives a value to b")]
    [InlineData("SymbolicSystem([a, a], a)", "f is a vector of 2, but x is a scalar")]
    [InlineData("SymbolicSystem(b, a, b).augment_input(a)", "a is not an input")]
    [InlineData("S = symbol_matrix('S', 2, symmetric=True)\nSymbolicSystem(S, S).block([[1, 2], [3, 4]])", "must be symmetric")]
    public void Mistakes_are_explained(string line, string cause) =>
        Assert.Contains(cause, Script.Failure($"a, b = symbols('a, b')\n{line}"));
}
