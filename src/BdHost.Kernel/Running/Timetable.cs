using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>The instants that are known beforehand: clock ticks and the discontinuities of sources.</summary>
internal sealed class Timetable
{
    private readonly RunState _run;
    private readonly Entry[] _entries;
    private readonly InterpretedRoutine _timings;
    private double _next;

    public Timetable(RunState run)
    {
        _run = run;
        Equations equations = run.Programs.Equations;
        _entries =
        [
            .. equations.Clocks.Select(clock => new Entry(clock.Block, clock.Timing, isPeriodic: true, slot: -1)),
            .. equations.Schedules.Select(s => new Entry(s.Block, s.Timing, s.IsPeriodic, run.Programs.Layout[s.Passed].Index)),
        ];
        IsDue = new bool[equations.Clocks.Count];
        Expr[] variable = Equations.Join(_entries.Select(entry => Array.FindAll(entry.Formulas, time => time.Node is not null)));
        _timings = new GraphProgram(variable, run.Programs.Layout).Interpret(run.Memory);
    }

    /// <summary>The next instant; infinite if there is none. Resources and switches on time add theirs as the run goes.</summary>
    public double Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            double next = _run.Switches is { } switches ? Scalars.Min(_next, switches.Next) : _next;
            return _run.Resources is { } resources ? Scalars.Min(next, resources.NextEventTime) : next;
        }
    }

    /// <summary>Which clocks ticked at the last <see cref="Pass"/>.</summary>
    public bool[] IsDue { get; }

    /// <summary>The clock with the shortest period; -1 if there is none.</summary>
    public int FastestClock { get; private set; } = -1;

    public (double Period, double Offset, double Passed) ClockAt(int clock) =>
        (_entries[clock].Period, _entries[clock].Offset, _entries[clock].Passed);

    /// <summary>The next instant that is not just a tick of this clock.</summary>
    public double NextBesides(int clock)
    {
        double next = Math.Min(double.MaxValue, _run.Switches?.Next ?? double.MaxValue);
        for (int i = 0; i < _entries.Length; i++)
        {
            next = i == clock ? next : Math.Min(next, _entries[i].Next);
        }

        return next;
    }

    /// <summary>A block whose period is below some length, if there is one.</summary>
    public FlatBlock? BlockFasterThan(double period)
    {
        foreach (Entry entry in _entries)
        {
            if (entry.Period < period)
            {
                return entry.Block;
            }
        }

        return null;
    }

    /// <summary>Works out the times from the params, and counts all up to and including the present as passed.</summary>
    public void Seek()
    {
        double[] values = _timings.Evaluate(_run.Time, _run.State);
        double reached = _run.Time + _run.Settings.Rounding(_run.Time);
        int taken = 0;
        _next = double.PositiveInfinity;
        foreach (Entry entry in _entries)
        {
            for (int i = 0; i < entry.Times.Length; i++)
            {
                entry.Times[i] = entry.Formulas[i].Node is null ? entry.Formulas[i].Constant : values[taken++];
            }

            entry.Validate(_run.Settings.Shortest);
            entry.Seek(reached);
            Publish(entry);
        }

        for (int clock = 0; clock < IsDue.Length; clock++)
        {
            if (clock == 0 || _entries[clock].Period < _entries[FastestClock].Period)
            {
                FastestClock = clock;
            }
        }
    }

    /// <summary>Counts the instants of the present as passed.</summary>
    public void Pass()
    {
        double reached = _run.Time + _run.Settings.Rounding(_run.Time);
        _next = double.PositiveInfinity;
        for (int i = 0; i < _entries.Length; i++)
        {
            Entry entry = _entries[i];
            bool isDue = entry.Next <= reached;
            if (isDue)
            {
                entry.PassUpTo(reached);
            }

            if (i < IsDue.Length)
            {
                IsDue[i] = isDue;
            }

            Publish(entry);
        }
    }

    /// <summary>Counts ticks that compiled steps have seen to.</summary>
    /// <param name="clock">Their clock.</param>
    /// <param name="passed">How many ticks it has now had in all.</param>
    public void SkipTicks(int clock, double passed)
    {
        _entries[clock].SkipTo(passed);
        _next = double.PositiveInfinity;
        foreach (Entry entry in _entries)
        {
            _next = Scalars.Min(_next, entry.Next);
        }
    }

    private void Publish(Entry entry)
    {
        _next = Scalars.Min(_next, entry.Next);
        if (entry.Slot >= 0)
        {
            _run.Held[entry.Slot] = entry.Passed;
        }
    }

    /// <summary>Each time is computed from its number, never by adding periods, so that nothing drifts.</summary>
    private sealed class Entry(FlatBlock block, Expr[] formulas, bool isPeriodic, int slot)
    {
        /// <summary>A count of periods stays exact in a double up to about this.</summary>
        private const double MaxPeriodsInOffset = 1e15;

        public FlatBlock Block => block;

        public double Period => isPeriodic ? Times[0] : double.PositiveInfinity;

        public double Offset => Times[1];

        public Expr[] Formulas { get; } = formulas;

        /// <summary>The period and the offset if it is periodic, and else each of its times.</summary>
        public double[] Times { get; } = new double[formulas.Length];

        /// <summary>Where the count is held; -1 for a clock.</summary>
        public int Slot { get; } = slot;

        public double Passed { get; private set; }

        public double Next { get; private set; }

        public void Validate(double shortest)
        {
            if (isPeriodic && !(Period > shortest && double.IsFinite(Period) && Math.Abs(Offset / Period) < MaxPeriodsInOffset))
            {
                throw new DiagnosticException([block.Problem(
                    $"its period, {Faults.Show(Period)}, must be finite and long enough for time to resolve, "
                    + "and its offset finite")]);
            }

            for (int i = 0; !isPeriodic && i < Times.Length; i++)
            {
                double before = Times[Math.Max(0, i - 1)];
                if (!(Times[i] >= before || Times[i] >= before - shortest))
                {
                    throw new DiagnosticException([block.Problem(
                        $"its times must ascend, but {Faults.Show(Times[i])} follows {Faults.Show(before)}")]);
                }
            }
        }

        public void Seek(double reached)
        {
            Passed = isPeriodic ? Math.Floor((reached - Offset) / Period) - 1 : 0;
            Passed = Slot < 0 ? Math.Max(0, Passed) : Passed;
            Next = Following();
            PassUpTo(reached);
        }

        public void SkipTo(double passed)
        {
            Passed = passed;
            Next = Following();
        }

        public void PassUpTo(double reached)
        {
            // A long gap is jumped, to a little short of its end in case of rounding.
            if (isPeriodic && reached > Next + 2 * Period)
            {
                Passed = Math.Floor((reached - Offset) / Period) - 2;
            }

            while (Next <= reached)
            {
                Passed++;
                Next = Following();
            }
        }

        private double Following() => isPeriodic ? Offset + (Passed + 1) * Period
            : Passed < Times.Length ? Times[(int)Passed] : double.PositiveInfinity;
    }
}
