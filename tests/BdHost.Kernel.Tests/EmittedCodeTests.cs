using CsCheck;

namespace BdHost.Kernel.Tests;

public class EmittedCodeTests
{
    [Theory]
    [InlineData(30, 60)]
    [InlineData(2000, 4)]
    public void Emitted_code_gives_what_the_interpreter_gives(int size, int graphs) => Gen.Int.ForAll(
        seed =>
        {
            var random = new Random(seed);
            Variable[] states = [.. Enumerable.Range(0, 4).Select(_ => new Variable("x", Dependence.Flow))];
            var held = new Variable("h", Dependence.Discrete);
            List<Expr> all =
                RandomFormulas.Grow(random, states.Append(held).Append(Variable.Time).Select(Expr.Of), size, smooth: false);
            var layout = new Layout();
            Array.ForEach(states, layout.AddState);
            layout.Hold(held);
            AssertAgree(new GraphProgram([.. all.Where(_ => random.Next(3) == 0), all[^1]], layout), random);
        },
        cases: graphs);

    [Fact]
    public void Repeated_structure_becomes_loops_that_give_what_the_interpreter_gives()
    {
        int loops = 0;
        Gen.Int.ForAll(
            seed =>
            {
                var random = new Random(seed);
                (int cells, int stride) = (random.Next(26, 70), random.Next(1, 4));
                Variable[] states = [.. Enumerable.Range(0, cells * stride).Select(_ => new Variable("x", Dependence.Flow))];
                var layout = new Layout();
                Array.ForEach(states, layout.AddState);
                Expr[][] Layer(Func<int, Expr[]> leaves, int shape) => [.. Enumerable.Range(0, cells).Select(cell =>
                    RandomFormulas.Grow(new Random(shape), [.. leaves(cell), 0.3 + cell, Expr.Of(Variable.Time)], 12,
                        smooth: false).TakeLast(3).ToArray())];
                Expr[][] first = Layer(
                    cell => [Expr.Of(states[cell * stride]), Expr.Of(states[^(cell + 1)]), Expr.Of(states[0])], random.Next());
                Expr[][] second = Layer(cell => [.. first[cell], .. first[(cell + 1) % cells]], random.Next());
                var program = new GraphProgram([.. second.SelectMany(cell => cell), .. states.Select(Expr.Of)], layout);
                loops += new Schedule(program, inLanes: false).Fragments.Count(fragment => fragment.Repeats > 1);
                AssertAgree(program, random);
            },
            cases: 60);
        Assert.InRange(loops, 120, 2000);
    }

    [Fact]
    public void Derivatives_agree_with_differences() => Gen.Int.ForAll(
        seed =>
        {
            var random = new Random(seed);
            Signal x = Symbolic.SymbolsLike(Signal.Zeros(Shape.Vector(3)));
            Signal y = Signal.Vector([.. RandomFormulas.Grow(random, x.Elements.ToArray(), 25, smooth: true).TakeLast(6)]);
            Signal point = Signal.Vector(3, _ => random.NextDouble() * 2 - 1);
            Signal jacobian = Symbolic.Substitute(Symbolic.Jacobian(y, x), x, point);
            for (int j = 0; j < 3; j++)
            {
                Signal step = Signal.Vector(3, i => i == j ? 1e-6 : 0);
                double[] slopes =
                    ((Symbolic.Substitute(y, x, point + step) - Symbolic.Substitute(y, x, point - step)) / 2e-6).ToArray();
                Assert.All(slopes.Index(),
                    slope => Assert.Equal(slope.Item, jacobian[slope.Index, j].ToDouble(), 1e-6 * (1 + Math.Abs(slope.Item))));
            }
        },
        cases: 200);

    [Fact]
    public void Inlined_sines_and_cosines_agree_with_the_library()
    {
        Expr x = Expr.Symbol();
        var inlined = new NumericFunction(
            x, Signal.Vector(StepArithmetic.Inline(Expr.Sin(x).Node!), StepArithmetic.Inline(Expr.Cos(x).Node!)));
        double[] At(double angle)
        {
            var values = new double[2];
            inlined.Evaluate([angle], values);
            return values;
        }

        var random = new Random(1);
        foreach (double angle in Enumerable.Range(0, 20_000)
            .Select(i => i < 2000 ? i * Math.PI / 2 : (random.NextDouble() - 0.5) * Math.Pow(10, i % 24 - 10)))
        {
            Assert.Equal(Math.Sin(angle), At(angle)[0], 4.5e-16 * Math.Abs(Math.Sin(angle)));
            Assert.Equal(Math.Cos(angle), At(angle)[1], 4.5e-16 * Math.Abs(Math.Cos(angle)));
        }

        Assert.All(At(1e300), value => Assert.InRange(value, -1, 1));
        Assert.All([.. At(double.NaN), .. At(double.PositiveInfinity)], (double value) => Assert.Equal(double.NaN, value));
    }

    [Fact]
    public void Equal_subexpressions_are_computed_once()
    {
        Diagram diagram = Blocks.NewDiagram();
        diagram.Watch("a", diagram.Source(t => Expr.Sin(2 * t) + 1));
        diagram.Watch("b", diagram.Source(t => Expr.Sin(t * 2) - 1));
        diagram.Source(t => Expr.Cos(t), "unused");

        Op[] operations = [.. diagram.Compile().Programs.Results.Tape.Code.Select(step => step.Op)];

        Assert.Single(operations, op => op == Op.Sin);
        Assert.DoesNotContain(Op.Cos, operations);
    }

    private static void AssertAgree(GraphProgram program, Random random)
    {
        var memory = new RunMemory(program.Layout);
        Routine compiled = Assert.IsType<CompiledRoutine>(program.Bind(memory));
        Routine interpreted = program.Interpret(memory);
        for (int trial = 0; trial < 5; trial++)
        {
            double[] state = [.. Enumerable.Range(0, program.Layout.StateCount)
                .Select(_ => trial == 0 ? random.Next(-1, 2) : random.NextDouble() * 6 - 3)];
            foreach (ref double value in memory.Held.AsSpan())
            {
                value = random.NextDouble();
            }

            Assert.Equal(interpreted.Evaluate(trial, state), compiled.Evaluate(trial, state));
        }
    }
}
