using System.Collections.Concurrent;

namespace BdHost.Kernel;

/// <summary>
/// The programs that a run needs to follow its switches. Those for sliding are built when they are first wanted.
/// </summary>
internal sealed class SwitchPrograms
{
    private readonly Equations _equations;
    private readonly Layout _layout;
    private readonly Lazy<GraphProgram> _rates;
    private readonly ConcurrentDictionary<int, GraphProgram> _accelerations = [];
    private readonly ConcurrentDictionary<int, int[]> _followers = [];

    public SwitchPrograms(Switch[] switches, Equations equations, Layout layout)
    {
        All = switches;
        _equations = equations;
        _layout = layout;
        ModeSlots = Array.ConvertAll(switches, one => layout[one.Mode].Index);
        BandSlots = Array.ConvertAll(switches, one => layout[one.Band].Index);
        IsHeldSlots = Array.ConvertAll(switches, one => layout[one.IsHeld].Index);
        Arguments = new GraphProgram(ArgumentsAndSlopes(switches), layout);
        List<Expr> guards = [];
        List<int> owners = [];
        FirstGuards = new int[switches.Length];
        for (int i = 0; i < switches.Length; i++)
        {
            FirstGuards[i] = guards.Count;
            foreach (Expr guard in switches[i].Slope is null ? switches[i].Guards(switches[i].Argument) : [])
            {
                // A guard is NaN if its argument or its mode is, so only then need they be looked at.
                guards.Add(Expr.Select(Expr.Equal(guard, guard), guard, Expr.Select(switches[i].ChangesToOrFromNaN(), 1, guard)));
                owners.Add(i);
            }
        }

        Guards = [.. guards];
        GuardOwners = [.. owners];
        _rates = new(() => RatesOf(Array.ConvertAll(switches, one => one.CanSlide ? one.Argument : 0)));
    }

    public Switch[] All { get; }

    /// <summary>These are consecutive, as are the slots of each other kind.</summary>
    public int[] ModeSlots { get; }

    public int[] BandSlots { get; }

    public int[] IsHeldSlots { get; }

    /// <summary>The argument of each switch; and then, if any is scheduled, the slope of each.</summary>
    public GraphProgram Arguments { get; }

    /// <summary>The guards of the switches that are searched for.</summary>
    public Expr[] Guards { get; }

    /// <summary>The switch of each guard.</summary>
    public int[] GuardOwners { get; }

    /// <summary>Where each switch's guards begin.</summary>
    public int[] FirstGuards { get; }

    /// <summary>
    /// How fast the argument of each switch that can slide changes. It reads the states, and after them their rates.
    /// </summary>
    public GraphProgram Rates => _rates.Value;

    public static Expr[] ArgumentsAndSlopes(Switch[] switches)
    {
        Expr[] arguments = Array.ConvertAll(switches, one => one.Argument);
        return Array.Exists(switches, one => one.Slope is not null)
            ? [.. arguments, .. Array.ConvertAll(switches, one => one.Slope ?? 0)]
            : arguments;
    }

    /// <summary>The second derivative of one switch's argument. It reads what <see cref="Rates"/> does.</summary>
    public GraphProgram AccelerationOf(int index) =>
        _accelerations.GetOrAdd(index, _ => RatesOf(Differentiate([All[index].Argument], _equations.Derivatives)));

    /// <summary>The switches that drive the motion and whose arguments depend on the mode of this one.</summary>
    public int[] FollowersOf(int leader) =>
        _followers.TryGetValue(leader, out int[]? known) ? known : _followers[leader] = FindFollowers(leader);

    private GraphProgram RatesOf(Expr[] values)
    {
        Expr[] given = FrameGraph.Variables(_equations.ContinuousStates.Count);
        return new GraphProgram(Differentiate(values, given), _layout.Extend(given));
    }

    /// <summary>The derivatives of some values by time, given those of the states.</summary>
    private Expr[] Differentiate(Expr[] values, Expr[] stateRates)
    {
        Dictionary<Variable, Expr> rates = new() { [Variable.Time] = 1 };
        for (int i = 0; i < stateRates.Length; i++)
        {
            rates[_equations.ContinuousStates[i].Variable] = stateRates[i];
        }

        var byTime = new Differentiator(variable => rates.TryGetValue(variable, out Expr rate) ? [new Partial(0, rate)] : []);
        return Array.ConvertAll(values, value =>
        {
            try
            {
                return byTime.Of(value) is [var only] ? only.Value : 0;
            }
            catch (ModelException)
            {
                // With no rate to go by, the switch is simply crossed.
                return double.NaN;
            }
        });
    }

    private int[] FindFollowers(int leader)
    {
        HashSet<Node> seen = [];
        HashSet<Node> reached = [All[leader].Mode];
        var walk = new GraphWalk();
        List<int> followers = [];
        void Visit(Node node)
        {
            seen.Add(node);
            if (Array.Exists(node.Operands, operand => operand.Node is { } used && reached.Contains(used)))
            {
                reached.Add(node);
            }
        }

        for (int i = leader + 1; i < All.Length; i++)
        {
            walk.Run(All[i].Argument, node => node.IsFixed || seen.Contains(node), Visit);
            if (All[i].Drives && reached.Contains(All[i].Argument.Node!))
            {
                followers.Add(i);
                reached.Add(All[i].Mode);
            }
        }

        return [.. followers];
    }
}
