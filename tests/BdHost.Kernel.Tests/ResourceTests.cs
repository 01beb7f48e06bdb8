using System.Collections.Concurrent;

namespace BdHost.Kernel.Tests;

public class ResourceTests
{
    private readonly Diagram _diagram = Blocks.NewDiagram(new Experiment { EndTime = 2.75 });
    private readonly ConcurrentQueue<Doser> _made = [];

    [Fact]
    public void One_resource_serves_outputs_derivatives_and_time_events_and_is_disposed()
    {
        // x' = 1, 2, 3 in the first, second and third second.
        Assert.Equal(1 + 2 + 3 * 0.75, Tank(rate: 1).Final(), 1e-9);

        Doser doser = Assert.Single(_made);
        Assert.Equal([1.0, 2.0], doser.Events);
        Assert.Equal(1, doser.Disposals);
    }

    [Fact]
    public void It_is_told_of_each_accepted_step_and_never_called_behind_one()
    {
        Results rows = Tank(rate: 1).Run();

        Assert.Equal(rows.Times.Skip(1), _made.Single().Steps);
    }

    [Fact]
    public void A_located_comparison_among_its_inputs_is_an_instant_at_which_it_may_reset_a_state()
    {
        // It is full at 1 + 0.5 / 2, then every 1.5 / 2, and at 2 + 1.5 / 3.
        Assert.Equal(3 * 0.25, Tank(rate: 1, full: 1.5).Final(), 1e-9);
    }

    [Fact]
    public void It_may_ask_for_an_instant_after_a_step()
    {
        _diagram.Experiment = _diagram.Experiment with { MaxStep = 0.25, EndTime = 1 };
        PlacedBlock counter = _diagram.Define("counter", block =>
        {
            HeldState count = block.HeldState("count", 0);
            block.Resource(_ => new StepCounter()).Writes(count);
            block.Output(() => count.Value);
        });

        Assert.Equal([0, 1, 2, 3, 4], counter.Run()["y"]);
    }

    [Fact]
    public void Initial_values_pass_along_a_chain_of_resources_in_any_order()
    {
        PlacedBlock last = Copier("last"), first = Copier("first");
        _ = _diagram.Source(_ => 7) >> first >> last;

        Assert.Equal(9, last.Run()["y"][0]);
    }

    [Fact]
    public void Initial_values_that_never_settle_are_refused()
    {
        PlacedBlock loop = Copier("loop");
        loop[0] = loop;

        Assert.Contains("'loop'", loop.Failure());
    }

    [Fact]
    public void A_snapshot_takes_it_into_another_run()
    {
        _diagram.Watch("y", Tank(rate: 1));
        Model model = _diagram.Compile();
        using Simulation first = model.Start(), second = model.Start();
        first.AdvanceTo(1.5);

        second.Restore(first.Save());
        second.Finish();

        Assert.Equal(5.25, second["y"], 1e-9);
    }

    [Fact]
    public void A_run_whose_resource_cannot_be_saved_says_so()
    {
        _diagram.Watch("y", _diagram.Source(_ => 0) >> Copier("copier"));
        using Simulation run = _diagram.Compile().Start();

        Assert.Contains("'copier'", Assert.Throws<DiagnosticException>(run.Save).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Each_run_of_a_sweep_has_its_own_even_if_it_fails(int threads)
    {
        _diagram.Watch("y", Tank(_diagram.Param("rate", 1).Scalar));

        SweepRow[] rows = [.. new Sweep(_diagram.Compile()) { Threads = threads }.Vary("rate", [1, -1, 2, 3]).Run()];

        Assert.Equal([5.25, 10.5, 15.75], rows.Where(row => row.Run != 1).Select(row => Math.Round(row.Values[0], 9)));
        Assert.Equal([1, 1, 1, 1], _made.Select(doser => doser.Disposals));
    }

    [Fact]
    public void A_fault_names_the_block_and_the_resource_is_still_disposed()
    {
        Assert.Matches("'tank'.*at t = 0, the rate is negative", Tank(rate: -1).Failure());
        Assert.Equal(1, _made.Single().Disposals);
    }

    [Fact]
    public void Linearize_and_trim_use_one_and_dispose_it()
    {
        PlacedBlock tank = Tank(rate: 2, leak: 0.5);

        Assert.Equal(-0.5, _diagram.Linearize([], [tank]).A[0, 0], 1e-9);
        Assert.Equal(4, _diagram.Trim().Values[0], 1e-8);
        Assert.Equal([1, 1], _made.Select(doser => doser.Disposals));
    }

    [Fact]
    public void An_opaque_function_has_one_instance_for_each_block_in_each_run()
    {
        ConcurrentQueue<Negation> instances = [];
        var shared = new Negation(instances);
        Signal start = _diagram.Param("start", 1);
        foreach (string name in (string[])["a", "b"])
        {
            _diagram.Define(name, block =>
            {
                ContinuousState x = block.State("x", start);
                x.Derivative(() => shared.Apply(x.Value.Elements, 1)[0]);
                block.Output(() => shared.Apply(x.Value.Elements, 1)[0]);
            });
        }

        _ = new Sweep(_diagram.Compile()) { Threads = 1, Experiment = new() { Solver = "radau" } }.Vary("start", [1, 2, 3])
            .Run().ToList();

        Assert.Equal([1, 1, 1, 1, 1, 1], instances.Select(instance => instance.Disposals));
        Assert.Equal(0, shared.Disposals);
    }

    [Fact]
    public void A_solved_algebraic_loop_reaches_the_resource_of_its_run()
    {
        _diagram.Experiment = _diagram.Experiment with { SolveAlgebraicLoops = true, EndTime = 0.5 };
        PlacedBlock loop = _diagram.Define("loop", block =>
        {
            Input u = block.Input();
            ResourceHandle<Doser> doser = block.Resource(Make, 3);
            block.Output(
                () => doser.Apply(u.Value.Elements, 1, (own, call) => call.Outputs[0] = own.Flow - 2 * call.Inputs[0])[0]);
        });
        loop[0] = loop;

        Assert.Equal(1, loop.Final(), 1e-9);
        Assert.Single(_made);
    }

    [Fact]
    public void Native_code_is_refused_unless_the_catalog_allows_it()
    {
        static void Native(BlockBuilder block)
        {
            block.RequireNativeCode("pump.so");
            block.Output(() => 1);
        }

        Assert.Equal(1, new Diagram(new Catalog { AllowsNativeCode = true }).Define("pump", Native).Final());
        _diagram.Define("pump", Native);
        Assert.Contains("--allow-native", Assert.Throws<DiagnosticException>(() => _diagram.Compile()).Message);
    }

    private Doser Make(ResourceContext context)
    {
        var doser = new Doser(context.Parameters[0]);
        _made.Enqueue(doser);
        return doser;
    }

    private PlacedBlock Tank(Expr rate, double full = 100, double leak = 0) => _diagram.Define("tank", block =>
    {
        ContinuousState level = block.State("level", 0);
        ResourceHandle<Doser> doser = block.Resource(Make, rate);
        doser.Reads(() => Expr.Locate(level.Value.Scalar > full - 1e-12));
        doser.Writes(level);
        level.Derivative(() => doser.Apply([block.Time, level.Value.Scalar], 1, (own, call) =>
        {
            Assert.True(call.Inputs[0] >= own.Steps.LastOrDefault());
            call.Outputs[0] = own.Flow - leak * call.Inputs[1];
        })[0]);
        block.Output(() => doser.Apply(level.Value.Elements, 1, (_, call) => call.Outputs[0] = call.Inputs[0])[0]);
    });

    private PlacedBlock Copier(string name) => _diagram.Define(name, block =>
    {
        Input u = block.Input();
        HeldState copy = block.HeldState("copy", 0);
        ResourceHandle<Successor> successor = block.Resource(_ => new Successor());
        successor.Reads(() => u.Value);
        successor.Writes(copy);
        block.Output(() => copy.Value);
    });

    /// <summary>Raises its flow at each whole second, and empties the tank when it is full.</summary>
    private sealed class Doser(double rate) : BlockResource
    {
        private int _second = 1;

        public double Flow => rate * _second;

        public List<double> Events { get; } = [];

        public List<double> Steps { get; } = [];

        public int Disposals { get; private set; }

        protected internal override double NextEventTime => _second;

        protected internal override void Initialize(ResourceCall arguments) =>
            _second = rate >= 0 ? 1 : throw new ModelException("the rate is negative");

        protected internal override bool OnStep(ResourceCall arguments)
        {
            Steps.Add(arguments.Time);
            return false;
        }

        protected internal override bool OnInstant(ResourceCall arguments)
        {
            if (arguments.Inputs is [1])
            {
                arguments.States[0] = 0;
            }

            if (arguments.IsTimeEvent)
            {
                Events.Add(arguments.Time);
                _second++;
            }

            return arguments.IsTimeEvent;
        }

        protected internal override object Save() => _second;

        protected internal override void Restore(object saved) => _second = (int)saved;

        protected override void Dispose(bool disposing)
        {
            Disposals++;
            base.Dispose(disposing);
        }
    }

    private sealed class StepCounter : BlockResource
    {
        private int _steps;

        protected internal override bool OnStep(ResourceCall arguments) => ++_steps > 0;

        protected internal override bool OnInstant(ResourceCall arguments)
        {
            arguments.States[0] = _steps;
            return false;
        }
    }

    private sealed class Successor : BlockResource
    {
        protected internal override void Initialize(ResourceCall arguments) => arguments.States[0] = arguments.Inputs[0] + 1;
    }

    private sealed class Negation(ConcurrentQueue<Negation> instances) : OpaqueFunction, IDisposable
    {
        public int Disposals { get; private set; }

        public override bool IsPure => false;

        public override OpaqueFunction ForRun()
        {
            var instance = new Negation(instances);
            instances.Enqueue(instance);
            return instance;
        }

        public override void Evaluate(OpaqueCall arguments) => arguments.Outputs[0] = -arguments.Inputs[0];

        public void Dispose() => Disposals++;
    }
}
