namespace BdHost.Language.Tests;

public class DiagramTests
{
    [Fact]
    public void A_loop_wired_by_arithmetic_follows_its_closed_form() => Assert.Equal(0.8 * (1 - Math.Exp(-5)), Script.Final("""
        K = param(4)
        plant = LTI_SISO(1, [1, 1])
        plant[0] = K * (1 - plant)
        watch(y=plant)
        experiment(T=1, rtol=1e-10, atol=1e-12)
        """), 1e-8);

    [Fact]
    public void A_block_takes_the_first_variable_that_it_is_assigned_to()
    {
        Diagram diagram = Script.Loader.LoadScript("""
            a, b = STEP(), TIME(name="given")
            again = a
            def make():
                inner = RAMP()
                return inner
            outer = make()
            for each in [CONSTANT(1)]: pass
            """);
        Assert.Equal(["a", "given", "inner", "constant.0"], diagram.Blocks.Select(block => block.Name));
    }

    [Fact]
    public void Ports_go_by_number_name_and_slice()
    {
        Results results = Script.Loader.LoadScript("""
            mix = FUNCTION(lambda a, b: [a + b, a - b], nin=2, nout=2, inames=["left", "right"], onames=["mid", "side"])
            mix.left = CONSTANT(5)
            mix["right"] = 2
            swapped = MUX(2)
            swapped[:] = mix[::-1]
            watch(swapped, mix[0], total=sum([mix.mid, mix[-1]]))
            """).Compile().Run();
        Assert.Equal([3, 7, 7, 10], results.Columns.Where(column => column != "t").Select(column => results[column][^1]));
    }

    [Fact]
    public void Every_faulty_block_and_wire_is_reported()
    {
        string[] lines = Script.Error("""
            a = INTEGRATER()
            b = GAIN(2, premull=True)
            c = FUNCTION(lambda u: u, onames=["speed"])
            a >> b >> c
            c.sped >> NULL()
            """).Split('\n');
        Assert.Contains(lines, line => line.StartsWith("m.bds:1:", StringComparison.Ordinal) && line.Contains("INTEGRATOR?"));
        Assert.Contains(lines, line => line.StartsWith("m.bds:2:", StringComparison.Ordinal) && line.Contains("premul?"));
        Assert.Contains(lines, line => line.StartsWith("m.bds:5:", StringComparison.Ordinal) && line.Contains("speed?"));
    }

    [Fact]
    public void A_script_that_stops_reports_the_faults_before() => Assert.Equal(
        [1, 2],
        Assert.Throws<DiagnosticException>(() => Script.Output("a = GIAN(2)\nb = 1 / 0"))
            .Diagnostics.Select(found => found.Location?.Line));

    [Fact]
    public void Params_change_without_a_new_compile()
    {
        Model model = Script.Loader.LoadScript("""
            K, offsets, period = param(2), param([1, 2]), param(0.4)
            scaled = CONSTANT(max(K, 0) ** 2) >> FUNCTION(lambda u: u + offsets[1] * math.cos(0 * K))
            watch(y=scaled, held=TIME() >> ZOH(clock(1000 * period, "ms")))
            experiment(T=1)
            """).Compile();
        var changed = new Dictionary<string, Signal> { ["K"] = 2.5, ["offsets"] = Signal.Vector(0, 10), ["period"] = 0.3 };
        Results results = model.Run(new RunOptions { Parameters = changed });
        Assert.Equal(16.25, results["y"][^1]);
        Assert.Equal(0.9, results["held"][^1], 1e-12);
    }

    [Fact]
    public void A_param_that_shapes_the_diagram_acts_as_its_number_and_is_pinned()
    {
        const string Text =
            "N = param(5)\nprint(f'x{N // 2}', [0] * (N - 3), list(range(N))[N - 1], N / 2)\nwatch(y=CONSTANT(N))";
        Assert.Equal("x2 [0, 0] 4 2.5", Script.Output(Text));
        var changed = new RunOptions { Parameters = new Dictionary<string, Signal> { ["N"] = 6.0 } };
        Assert.ThrowsAny<ModelException>(() => Script.Loader.LoadScript(Text).Compile().Run(changed));
    }

    [Fact]
    public void A_long_loop_may_test_a_sum_of_params() =>
        Assert.Equal("49999",
            Script.Output("dt = param(1)\nt = n = 0\nfor i in range(100000):\n t += dt\n if t < 50000: n += 1\nprint(n)"));

    [Fact]
    public void Overrides_replace_params_of_any_kind()
    {
        const string Text = "gain = param(1)\nf = param(abs)\nwave = param('sine')\n"
            + "watch(y=WAVEFORM(wave, freq=0.01) >> FUNCTION(f) >> GAIN(gain))";
        static ModelLoader With(params (string Name, string Value)[] items) =>
            new(Script.Catalog) { Overrides = items.ToDictionary(item => item.Name, item => item.Value) };
        Assert.Equal(-6, Script.Final(With(("gain", "2 * 3"), ("f", "lambda u: -u"), ("wave", "'square'")).LoadScript(Text)));
        Assert.Contains(
            "did you mean gain?", Assert.Throws<DiagnosticException>(() => With(("gian", "1")).LoadScript(Text)).Message);
        Assert.Contains(
            "text needs quotes", Assert.Throws<DiagnosticException>(() => With(("wave", "square")).LoadScript(Text)).Message);
    }

    [Fact]
    public void Later_settings_join_earlier_ones() => Assert.Equal(
        new Experiment { EndTime = 3, OutputInterval = 0.5, Solver = "bdf", StartTime = 1, SolveAlgebraicLoops = true },
        Script.Loader.LoadScript("experiment(2, 0.5)\nexperiment(T=3, solver='bdf', t0=1, algebraic_loops='solve')").Experiment);

    [Fact]
    public void Subsystems_find_their_files_and_take_their_params_from_globalvars()
    {
        using var folder = new Folder();
        folder.Write("parts/scale.bds", "k = param(2)\nINPORT(1) >> GAIN(k) >> OUTPORT(1)");
        folder.Write("parts/library.bds",
            "def twice():\n INPORT(1) >> SUBSYSTEM('scale.bds') >> SUBSYSTEM('scale.bds', globalvars={'k': 5}) >> OUTPORT(1)");
        string main =
            folder.Write("main.bds", "load('parts/library.bds')\nk = param(100)\nwatch(y=CONSTANT(k) >> SUBSYSTEM(twice))");
        Assert.Equal(1000, Script.Final(Script.Loader.Load(main)));
    }

    [Fact]
    public void A_file_that_includes_itself_is_named()
    {
        using var folder = new Folder();
        folder.Write("b.bds", "SUBSYSTEM('./a.bds')");
        string a = folder.Write("a.bds", "SUBSYSTEM('b.bds')");
        Assert.Contains(
            "a.bds -> b.bds -> a.bds", Assert.Throws<DiagnosticException>(() => Script.Loader.Load(a).Compile()).Message);
    }

    [Fact]
    public void An_empty_file_is_no_model()
    {
        using var folder = new Folder();
        string path = folder.Write("m.bds", "\n");
        Assert.Contains(
            "m.bds: error: the file is empty", Assert.Throws<DiagnosticException>(() => Script.Loader.Load(path)).Message);
    }

    [Fact]
    public void A_subsystem_cannot_be_wired_to_a_block_outside() =>
        Assert.Contains("belongs to another diagram", Script.Error("x = TIME()\ndef f():\n 2 * x >> OUTPORT(1)\nSUBSYSTEM(f)"));

    [Fact]
    public void A_long_chain_loads() =>
        Assert.Equal(100_001, Script.Loader.LoadScript("s = TIME()\nfor i in range(100000):\n s = s >> GAIN(1)").Blocks.Count);
}
