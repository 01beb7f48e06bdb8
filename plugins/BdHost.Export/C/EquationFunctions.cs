namespace BdHost.Export;

/// <summary>Writes a model's equations as the C functions and tables that the templates call on.</summary>
internal sealed class EquationFunctions(ModelEquations model, Storage storage, Constants constants, string prefix)
{
    private const string PileUp = "events pile up without time advancing (Zeno behaviour, or chatter)";
    private const string BadDelay = "its delay must be at least 1/1000 of the step, and cannot change in mid-run";
    private const string RoughDelay = "its input changes too fast for its past to be kept; export with a shorter step";
    private const string Chatter = "it chatters where the simulator would slide, so the error is of the order of the step";

    private readonly FunctionWriter _writer = new(storage, constants);
    private readonly string _reads = $"const {prefix}_state *s, const {prefix}_point *at";
    private readonly string _changes = $"{prefix}_state *s, const {prefix}_point *at";

    public string Write()
    {
        WriteParameters();
        WriteFlow();
        if (model.Timers.Count > 0)
        {
            WriteTimers();
            WriteClocks();
        }

        if (model.Delays.Count > 0)
        {
            WriteDelays();
        }

        WriteGuards();
        if (model.Handlers.Count > 0)
        {
            WriteHandlers();
        }

        if (model.Requirements.Count > 0)
        {
            _writer.Add("The first of the blocks' own checks that fails, or null.", $"const char *broken_requirement({_reads})",
                _writer.Body(model.Requirements.Select(Check)) + "    return 0;\n");
        }

        return constants.Tables + _writer;
    }

    private static string Fault(BlockOrigin? block, string message) => CText.Literal($"{CText.Describe(block)}: {message}");

    private static string Table(string members, string name, IEnumerable<(string Row, BlockOrigin Block)> rows) =>
        $"static const struct {{ {members} }} {name}[] = {{\n"
        + string.Concat(rows.Select(row => $"    {{{row.Row}}}, /* {CText.Cite(row.Block)} */\n")) + "};";

    private static Statement Check(RequiredCondition required) => new(required.Condition, required.Block, holds =>
        $"if (!{holds.Truth.Within(Binding.Atom)}) {{\n        return {Fault(required.Block, required.Message)};\n    }}");

    private static int Flag(bool isSet) => isSet ? 1 : 0;

    private IEnumerable<Statement> Assign(IEnumerable<Equation> equations, string held, string states = "") =>
        equations.Select(equation => Statement.Assign(
            $"{(equation.Variable.Kind == TermKind.State ? states : held)}[{storage.SlotOf(equation.Variable)}]",
            equation.Value, equation.Variable.Block));

    private void AddUnlessEmpty(string comment, string signature, IEnumerable<Statement> statements, bool readsDerived = true)
    {
        if (_writer.Body(statements, readsDerived: readsDerived) is { Length: > 0 } body)
        {
            _writer.Add(comment, signature, body);
        }
    }

    private void WriteParameters()
    {
        IEnumerable<string> defaults = storage.Parameters.Paths.Zip(
            model.Parameters.Elements(), (member, parameter) => $"    params->{member} = {constants.Number(parameter.Value)};\n");
        _writer.Add("The values that the params had in the model.", $"void default_params({prefix}_params *params)",
            string.Concat(defaults.DefaultIfEmpty("    params->unused = 0;\n")));
        AddUnlessEmpty("Works out what follows from the params alone.", $"void derive({prefix}_state *s)",
            storage.Derived.Select((term, slot) => Statement.Assign($"s->derived[{slot}]", term, null)), readsDerived: false);
        AddUnlessEmpty("Gives the states their first values.", $"void initial_values({prefix}_state *s)",
            Assign(model.InitialValues, "s->held", "s->now.x"));
    }

    private void WriteFlow()
    {
        AddUnlessEmpty("The rates of change of the continuous states.", $"void derivatives({_reads}, real *rate)",
            Assign(model.Derivatives, "", "rate"));
        _writer.Add("The outputs.", $"void outputs({_reads}, {prefix}_outputs *out)", _writer.Body(storage.Outputs.Paths.Zip(
            model.Outputs.Elements(), (member, value) => Statement.Assign($"out->{member}", value, value.Block))));
        AddUnlessEmpty("What blocks remember from step to step.", $"void after_step({_reads}, real *next)",
            Assign(model.AfterStep, "next"));
        AddUnlessEmpty("What blocks note of how things stand before a jump.", $"void before_instant({_reads}, real *next)",
            Assign(model.BeforeInstant, "next"));
    }

    private void WriteTimers()
    {
        _writer.Add("The clocks, and the other instants that are known beforehand. A clock has no slot for its count.",
            Table("int is_periodic; long length; int count_slot;", "timer_kinds", model.Timers.Select(timer => (
                $"{Flag(timer.IsPeriodic)}, {timer.Times.Count}, {(timer.Count is null ? "-1" : storage.SlotOf(timer.Count))}",
                timer.Block))));
        string Times(TimerEquations timer) => storage.TunableTimes.TryGetValue(timer, out int first)
            ? $"&s->derived[{first}]"
            : constants.Table(timer.Times.Select(time => time.Value).DefaultIfEmpty(), timer.Block);
        _writer.Add("The period and the offset of a periodic timer, or the times of any other.",
            $"const real *times_of(const {prefix}_state *s, int timer)",
            FunctionWriter.Choice("timer", [.. model.Timers.Select(Times)]));
        _writer.Add("What to say if those make no sense.", "const char *timing_fault(int timer)", FunctionWriter.Choice("timer",
        [
            .. model.Timers.Select(timer => Fault(timer.Block, timer.IsPeriodic
                ? "its period must be above zero, and its period and offset few enough steps to count"
                : "its times must ascend")),
        ]));
    }

    private void WriteClocks()
    {
        if (model.Timers.Any(timer => timer.Ticks.Count > 0))
        {
            _writer.Add("The values of the sampled states from a clock's tick on.", $"void tick({_reads}, int timer, real *next)",
                _writer.Cases("timer", model.Timers.Select(timer => Assign(timer.Ticks, "next"))));
        }

        if (model.Latches.Count > 0)
        {
            List<TimerEquations> timers = [.. model.Timers];
            string clocks = string.Join(", ", model.Latches.Select(latch => timers.IndexOf(latch.Clock)));
            _writer.Add("The clock of each stage of latches.", $"static const int latch_clocks[] = {{{clocks}}};");
            _writer.Add("Sampled blocks with feedthrough read their inputs.", $"void latch({_changes}, int stage)",
                _writer.Cases("stage", model.Latches.Select(latch => Assign(latch.Readings, "s->held"))));
        }
    }

    private void WriteDelays()
    {
        IEnumerable<Statement> Each(string array, Func<FixedDelay, Term> value) =>
            model.Delays.Select((delay, number) => Statement.Assign($"{array}[{number}]", value(delay), delay.Variable.Block));
        _writer.Add("How long each delay is, and what comes out of it at first.",
            $"void delay_settings(const {prefix}_state *s, real *times, real *initial)",
            _writer.Body([.. Each("times", delay => delay.Duration), .. Each("initial", delay => delay.Initial)]));
        _writer.Add("What goes into the delays.", $"void delay_sources({_reads}, real *values)",
            _writer.Body(Each("values", delay => delay.Source)));
        _writer.Add("What to say if a delay makes no sense.", "const char *delay_fault(int delay)", FunctionWriter.Choice(
            "delay", [.. model.Delays.Select(delay => Fault(delay.Variable.Block, BadDelay))]));
        _writer.Add("What to say if it cannot follow its input.", "const char *delay_warning(int delay)", FunctionWriter.Choice(
            "delay", [.. model.Delays.Select(delay => Fault(delay.Variable.Block, RoughDelay))]));
    }

    private void WriteGuards()
    {
        AddUnlessEmpty("Works out the comparisons that are frozen during a step, upstream ones first.",
            $"void update_switches({_changes})", model.Switches.Select(one =>
                Statement.Assign($"s->held[{storage.SlotOf(one.Variable)}]", one.Value, one.Variable.Block)));
        AddUnlessEmpty("The functions whose zero crossings are events; then those that turn positive when a switch must change.",
            $"void guards({_reads}, real *values)",
            model.Guards().Select((guard, number) => Statement.Assign($"values[{number}]", guard.Function, guard.Block)));
        if (model.Guards().Any())
        {
            _writer.Add("What to say if a guard trips too often in one step.", "const char *guard_fault(int guard)",
                FunctionWriter.Choice("guard", [.. model.Guards().Select(guard => Fault(guard.Block, PileUp))]));
        }

        if (model.Switches.Count > 0)
        {
            _writer.Add("What to say if a switch chatters.", "const char *chatter_warning(int guard)",
                FunctionWriter.Choice("guard", [.. model.Guards().Select(guard => Fault(guard.Block, Chatter))]));
        }
    }

    private void WriteHandlers()
    {
        _writer.Add("The events.", Table("int is_condition, stops;", "handler_kinds", model.Handlers.Select(handler =>
            ($"{Flag(handler.Direction is null)}, {Flag(handler.Stops)}", handler.Block))));
        if (model.Crossings().Any())
        {
            static int Sign(Crossing? direction) => direction switch { Crossing.Rising => 1, Crossing.Falling => -1, _ => 0 };
            _writer.Add("The event of each crossing, and the way that counts: 1 rising, -1 falling, 0 either.",
                Table("int handler, direction;", "crossing_kinds", model.Crossings().Select(crossing => (
                    $"{crossing.Handler}, {Sign(model.Handlers[crossing.Handler].Direction)}",
                    model.Handlers[crossing.Handler].Block))));
        }

        AddUnlessEmpty("Which events' conditions hold.", $"void conditions({_reads}, int *is_due)",
            model.Handlers.Index().Where(entry => entry.Item.Direction is null).Select(entry => new Statement(
                entry.Item.Triggers[0], entry.Item.Block, holds => $"is_due[{entry.Index}] = {holds.Truth.Text};")));
        _writer.Add("What an event does.", $"void handle({_reads}, int handler, {prefix}_point *next, real *held)",
            _writer.Cases("handler", model.Handlers.Select(handler => Assign(handler.Updates, "held", "next->x"))));
        _writer.Add("What to say if an event never ends.", "const char *pile_up_fault(int handler)",
            FunctionWriter.Choice("handler", [.. model.Handlers.Select(handler => Fault(handler.Block, PileUp))]));
    }
}
