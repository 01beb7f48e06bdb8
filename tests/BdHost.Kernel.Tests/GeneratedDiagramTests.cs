using CsCheck;

namespace BdHost.Kernel.Tests;

/// <summary>Random hybrid diagrams must give the same results however they are written down or executed.</summary>
public class GeneratedDiagramTests
{
    private const int Size = 24;

    private static readonly Experiment s_fixedSteps =
        new() { EndTime = 2, OutputInterval = 0.25, Solver = "rk4", MaxStep = 0.03 };

    private enum Kind { Wave, Step, Sum, Product, Squash, Switch, Lag, Hold, Latch, Delay, Counter }

    [Fact]
    public void Compiled_and_interpreted_runs_agree() => ForRandomDiagrams(parts =>
        AssertSame(Run(parts, InOrder()), Run(parts, InOrder(), interpret: true)));

    [Fact]
    public void The_order_of_the_blocks_does_not_matter() => ForRandomDiagrams(parts =>
        AssertSame(Run(parts, InOrder()), Run(parts, [.. InOrder().OrderBy(i => parts[i].Number)])));

    [Fact]
    public void Subsystems_change_nothing() => ForRandomDiagrams(parts =>
        AssertSame(Run(parts, InOrder()), Run(parts, InOrder(), wraps: true)));

    [Fact]
    public void The_Jacobian_agrees_with_differences() => ForRandomDiagrams(parts =>
    {
        Simulation simulation = Build(parts, InOrder(), wraps: false).Compile().Start();
        simulation.AdvanceTo(0.77);
        (RunState run, var system) = (simulation.Run, new ModelSystem(simulation.Run, []));
        double[] Rates(int state, double shift)
        {
            var rates = new double[system.Size];
            system.Derivatives(run.Time, [.. run.State.Select((x, i) => i == state ? x + shift : x)], rates);
            return rates;
        }

        (int[] starts, int[] columns) = (system.JacobianPattern.RowStarts.ToArray(), system.JacobianPattern.Columns.ToArray());
        var entries = new double[columns.Length];
        system.Jacobian(run.Time, run.State, entries);
        for (int column = 0; column < system.Size; column++)
        {
            (double[] ahead, double[] behind) = (Rates(column, 1e-6), Rates(column, -1e-6));
            for (int row = 0; row < system.Size; row++)
            {
                int entry = Array.IndexOf(columns, column, starts[row], starts[row + 1] - starts[row]);
                Assert.Equal((ahead[row] - behind[row]) / 2e-6, entry < 0 ? 0 : entries[entry], 1e-6);
            }
        }
    });

    private static int[] InOrder() => [.. Enumerable.Range(0, Size)];

    /// <summary>A block with feedthrough reads only earlier blocks, so every loop passes through a state.</summary>
    private static void ForRandomDiagrams(Action<Part[]> check) => Gen.Int.ForAll(
        seed =>
        {
            var random = new Random(seed);
            check([.. InOrder().Select(i =>
            {
                Kind kind =
                    i switch { 0 => Kind.Wave, 1 or 2 => Kind.Lag, _ => (Kind)random.Next(Enum.GetValues<Kind>().Length) };
                int reach = kind is Kind.Lag or Kind.Hold or Kind.Delay ? Size : i;
                return new Part(kind, random.Next(reach), random.Next(reach), 0.2 + random.NextDouble());
            })]);
        },
        cases: 25);

    private static void AssertSame(Results expected, Results actual)
    {
        Assert.Equal(expected.Times, actual.Times);
        Assert.All(expected.Columns, column => Assert.Equal(expected[column], actual[column]));
    }

    private static Results Run(Part[] parts, int[] order, bool wraps = false, bool interpret = false) =>
        Build(parts, order, wraps).Compile().Run(new RunOptions { Interpret = interpret });

    private static Diagram Build(Part[] parts, int[] order, bool wraps)
    {
        Diagram diagram = Blocks.NewDiagram(s_fixedSteps);
        Dictionary<int, PlacedBlock> blocks =
            order.ToDictionary(i => i, i => wraps ? Wrap(diagram, parts[i], i % 3) : Place(diagram, parts[i]));
        foreach ((int i, PlacedBlock block) in blocks)
        {
            diagram.Watch($"y{i}", block);
            for (int port = 0; port < block.InputCount; port++)
            {
                block[port] = blocks[port == 0 ? parts[i].First : parts[i].Second];
            }
        }

        return diagram;
    }

    private static PlacedBlock Wrap(Diagram diagram, Part part, int depth)
    {
        Diagram inner = Blocks.NewDiagram();
        PlacedBlock block = depth == 0 ? Place(inner, part) : Wrap(inner, part, depth - 1);
        inner.Connect(block, inner.Define("out", ports => ports.SubsystemOutputs(1)));
        if (block.InputCount > 0)
        {
            inner.Connect(inner.Define("in", ports => ports.SubsystemInputs(block.InputCount)), block);
        }

        return diagram.Subsystem(inner, "part");
    }

    private static PlacedBlock Place(Diagram diagram, Part part)
    {
        var clock = new Clock(Math.Ceiling(part.Number * 3) / 10);
        return part.Kind switch
        {
            Kind.Wave => diagram.Source(t => Expr.Sin(5 * part.Number * t + part.Number)),
            Kind.Step => diagram.Step(Math.Round(part.Number, 1)),
            Kind.Sum => diagram.Zip((a, b) => a - part.Number * b),
            Kind.Product => diagram.Zip((a, b) => a * b.Map(Expr.Cos)),
            Kind.Squash => diagram.Map(u => u.Map(Expr.Tanh)),
            Kind.Switch => diagram.Define("switch", block =>
            {
                Input[] u = block.Inputs(2);
                block.Output(
                    () => Signal.Select(Expr.Locate(Expr.Sin(7 * block.Time) > part.Number - 0.7), u[0].Value, u[1].Value));
            }),
            Kind.Lag => diagram.Define("lag", block =>
            {
                Input u = block.Input();
                ContinuousState x = block.State("x", part.Number);
                x.Derivative(() => u.Value.Map(Expr.Atan) - part.Number * x.Value);
                block.Output(() => x.Value);
            }),
            Kind.Hold => diagram.Hold(clock),
            Kind.Latch => diagram.Latch(clock),
            Kind.Delay => diagram.Delay(part.Number, 0.1),
            _ => diagram.Counter(Crossing.Either),
        };
    }

    private sealed record Part(Kind Kind, int First, int Second, double Number);
}
