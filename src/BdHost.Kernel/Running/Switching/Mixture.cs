namespace BdHost.Kernel;

/// <summary>
/// Evaluates a model while some of its switches are not frozen. Those that slide give Filippov's solution: the mixture of their
/// two sides under which their arguments stand still. Those that are free, or that depend on a sliding one, follow their
/// arguments.
/// </summary>
internal sealed class Mixture
{
    /// <summary>How far a share must pass 0 or 1 for the motion to leave, so that rounding cannot put it straight back.</summary>
    public const double ShareMargin = 1e-9;

    private const int MaxNewtonSteps = 20;
    private const double SettledShare = 1e-14;

    // Correcting a drift may move the states as far as they would go in this share of the longest step, and no further.
    private const double LongestReturn = 1e-3;

    private readonly RunState _run;
    private readonly SwitchPrograms _programs;
    private readonly SwitchState[] _states;
    private readonly Routine _arguments;
    private readonly List<int> _sliding = [];
    private readonly List<int> _following = [];
    private readonly bool[] _follows;
    private readonly bool[] _isAbove;
    private readonly double[] _shares;
    private readonly double[] _changes;
    private readonly Corners _flow = new();
    private readonly Corners _other = new();
    private readonly ShareSolver _solver = new();
    private readonly int _size;
    private FlowRoutine? _flowRoutine;

    public Mixture(RunState run, SwitchState[] states)
    {
        _run = run;
        _states = states;
        _programs = run.Programs.Switches;
        _arguments = _programs.Arguments.Bind(run.Memory);
        _size = run.State.Length;
        _follows = new bool[states.Length];
        _isAbove = new bool[states.Length];
        _shares = new double[states.Length];
        _changes = new double[states.Length];
    }

    /// <summary>Whether any switch is not frozen.</summary>
    public bool IsActive { get; private set; }

    /// <summary>The switches that slide, in ascending order.</summary>
    public List<int> Sliding => _sliding;

    /// <summary>The switches whose modes follow their arguments, in ascending order.</summary>
    public List<int> Following => _following;

    /// <summary>Whether the last <see cref="FindShares"/> met more switches that act together than it can follow.</summary>
    public bool IsApproximate => _flow.IsApproximate;

    private Span<double> Shares => _shares.AsSpan(0, _sliding.Count);

    public bool Follows(int index) => _follows[index];

    /// <summary>Takes up the present roles of the switches.</summary>
    /// <param name="onTrial">Switches whose sides are being tried, so that what depends on them must follow too.</param>
    public void UpdateRoles(ReadOnlySpan<int> onTrial = default)
    {
        _sliding.Clear();
        _following.Clear();
        Array.Clear(_follows);
        for (int i = 0; i < _states.Length; i++)
        {
            _follows[i] |= _states[i].Role == SwitchRole.Free;
            if (_states[i].Role != SwitchRole.Frozen || onTrial.Contains(i))
            {
                foreach (int follower in _programs.FollowersOf(i))
                {
                    _follows[follower] = true;
                }
            }

            if (_follows[i])
            {
                _following.Add(i);
            }
            else if (_states[i].Role == SwitchRole.Sliding)
            {
                _sliding.Add(i);
            }
        }

        IsActive = _sliding.Count + _following.Count > 0;
    }

    /// <summary>Runs a routine, and mixes its results.</summary>
    public void Run(Routine routine, double time, ReadOnlySpan<double> state, Span<double> results)
    {
        if (_sliding.Count == 0)
        {
            Follow(time, state);
            routine.Run(time, state, results);
            return;
        }

        FindShares(time, state);
        _other.Load(new Source(this, routine, time, state), _isAbove.AsSpan(0, _sliding.Count), routine.Program.Count);
        for (int i = 0; i < routine.Program.Count; i++)
        {
            results[i] = _other.Mix(i, Shares);
        }
    }

    /// <summary>Finds the shares at a point, by Newton's method, whose first step is mostly exact.</summary>
    public void FindShares(double time, ReadOnlySpan<double> state)
    {
        _flowRoutine ??= new FlowRoutine(_run, _states);
        _flow.Load(new Source(this, _flowRoutine, time, state), _isAbove.AsSpan(0, _sliding.Count), _size + 2 * _states.Length);
        Span<double> shares = Shares;
        shares.Fill(0.5);
        for (int step = 0; step < MaxNewtonSteps && shares.Length > 0; step++)
        {
            for (int i = 0; i < shares.Length; i++)
            {
                _changes[i] = RateOf(_sliding[i]);
            }

            if (!SolveForShareChanges())
            {
                return;
            }

            double largest = 0;
            for (int i = 0; i < shares.Length; i++)
            {
                shares[i] += _changes[i];
                largest = Math.Max(largest, Math.Abs(_changes[i]));
            }

            if (!(largest > SettledShare))
            {
                return;
            }
        }
    }

    /// <summary>The derivatives at the point where the shares were last found.</summary>
    public void Derivatives(Span<double> rates)
    {
        for (int i = 0; i < _size; i++)
        {
            rates[i] = _flow.Mix(i, Shares);
        }
    }

    /// <summary>How fast a switch's argument changes at that point.</summary>
    public double SpeedOf(int index) => _flow.Mix(_size + index, Shares);

    /// <summary>What sliding keeps at zero: that speed, or in the second order its rate of change.</summary>
    public double RateOf(int index) => _flow.Mix(EntryOf(index), Shares);

    /// <summary>
    /// The share of the upper side that would hold the sliding switch at some position in <see cref="Sliding"/>. It is beyond 1
    /// or 0 if the motion must leave upwards or downwards, and NaN if there is no telling.
    /// </summary>
    public double ShareAt(int position)
    {
        const double LeavesDownwards = -1;
        const double LeavesUpwards = 2;
        double rate = RateOf(_sliding[position]);
        if (double.IsNaN(rate))
        {
            return rate;
        }

        double grip = GripAt(position);
        if (grip <= 0 && Math.Abs(rate) <= ShareMargin * Math.Abs(grip))
        {
            return _shares[position];
        }

        return rate < 0 ? LeavesDownwards : LeavesUpwards;
    }

    /// <summary>
    /// How much faster that switch's argument changes above its boundary than below. Negative if the sides push back.
    /// </summary>
    public double GripAt(int position) => _flow.Slope(EntryOf(_sliding[position]), Shares, position);

    /// <summary>Whether a sliding switch's mode acts directly on the speed of its argument.</summary>
    public bool ActsOnSpeed(int index) => _flow.Slope(_size + index, Shares, _sliding.BinarySearch(index)) != 0;

    /// <summary>
    /// Puts the states back on the boundaries, by the small motion that a little more of one side would have made.
    /// </summary>
    /// <param name="arguments">The arguments at the present, where the shares must just have been found.</param>
    public void ReturnToBoundaries(ReadOnlySpan<double> arguments)
    {
        double longest = LongestReturn * _run.Settings.Options.MaxStep;
        for (int i = 0; i < _sliding.Count; i++)
        {
            ref SwitchState state = ref _states[_sliding[i]];
            _changes[i] = state.IsOfSecondOrder ? SpeedOf(_sliding[i]) : arguments[_sliding[i]] - state.Boundary;
            longest = state.IsOfSecondOrder ? double.MaxValue : longest;
        }

        if (!SolveForShareChanges() || !(MaxNorm.Of(_changes.AsSpan(0, _sliding.Count)) <= longest))
        {
            return;
        }

        for (int j = 0; j < _size; j++)
        {
            double moved = _run.State[j];
            double size = 0;
            for (int i = 0; i < _sliding.Count; i++)
            {
                double change = _changes[i] * _flow.Slope(j, Shares, i);
                moved += change;
                size += Math.Abs(change);
            }

            if (double.IsFinite(moved))
            {
                // A state that cancels but for rounding, such as the speed of something stuck, becomes exactly zero.
                _run.State[j] = Math.Abs(moved) < ShareMargin * size ? 0 : moved;
            }
        }
    }

    /// <summary>Brings the modes that follow their arguments up to date at a point.</summary>
    public void Follow(double time, ReadOnlySpan<double> state)
    {
        bool changed = true;
        for (int round = 0; round < _following.Count && changed; round++)
        {
            double[] arguments = _arguments.Evaluate(time, state);
            changed = false;
            foreach (int i in _following)
            {
                ref double held = ref _run.Held[_programs.ModeSlots[i]];
                double mode = _programs.All[i].ModeAt(arguments[i]);
                if (!held.Equals(mode))
                {
                    held = mode;
                    changed = true;
                    _run.Held[_programs.IsHeldSlots[i]] = mode == 0 ? 1 : 0;
                    _states[i].SteadySteps = 0;
                }
            }
        }
    }

    private int EntryOf(int index) => _size + index + (_states[index].IsOfSecondOrder ? _states.Length : 0);

    /// <summary>
    /// Replaces some changes in the arguments' rates by the changes of share that cancel them. False if all are zero.
    /// </summary>
    private bool SolveForShareChanges()
    {
        int count = _sliding.Count;
        if (!_changes.AsSpan(0, count).ContainsAnyExcept(0.0))
        {
            return false;
        }

        Span<double> matrix = _solver.Begin(count);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                matrix[i * (count + 1) + j] = _flow.Slope(EntryOf(_sliding[i]), Shares, j);
            }

            matrix[i * (count + 1) + count] = -_changes[i];
        }

        _solver.Solve(_changes);
        return true;
    }

    private readonly ref struct Source(Mixture mixture, Routine routine, double time, ReadOnlySpan<double> state)
        : Corners.ISource
    {
        private readonly ReadOnlySpan<double> _state = state;

        public void Evaluate(ReadOnlySpan<bool> isAbove, Span<double> values)
        {
            for (int i = 0; i < isAbove.Length; i++)
            {
                int index = mixture._sliding[i];
                mixture._run.Held[mixture._programs.ModeSlots[index]] =
                    mixture._programs.All[index].ModeBeside(mixture._states[index].Boundary, isAbove[i]);
            }

            mixture.Follow(time, _state);
            routine.Run(time, _state, values);
        }
    }
}
