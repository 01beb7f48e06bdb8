using System.Collections.Concurrent;

namespace BdHost.Kernel;

/// <summary>The programs that a run needs to follow its switches. Those for sliding are built when they are first wanted.</summary>
internal sealed class SwitchPrograms
{
    private readonly Lazy<GraphProgram> _rates;
    private readonly ConcurrentDictionary<int, int[]> _followers = [];

    public SwitchPrograms(Switch[] switches, Equations equations, Layout layout)
    {
        All = switches;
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
                guards.Add(Expr.Select(switches[i].ChangesToOrFromNaN(), 1, guard));
                owners.Add(i);
            }
        }

        (Guards, GuardOwners) = ([.. guards], [.. owners]);
        _rates = new(() => RatesOf(switches, equations, layout));
    }

    public Switch[] All { get; }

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

    /// <summary>How fast the argument of each switch that can slide changes. It reads the states, and after them their rates.</summary>
    public GraphProgram Rates => _rates.Value;

    public static Expr[] ArgumentsAndSlopes(Switch[] switches)
    {
        Expr[] arguments = Array.ConvertAll(switches, one => one.Argument);
        return Array.Exists(switches, one => one.Slope is not null)
            ? [.. arguments, .. Array.ConvertAll(switches, one => one.Slope ?? 0)]
            : arguments;
    }

    /// <summary>The switches that drive the motion and whose arguments depend on the mode of this one.</summary>
    public int[] FollowersOf(int leader) =>
        _followers.TryGetValue(leader, out int[]? known) ? known : _followers[leader] = FindFollowers(leader);

    private static GraphProgram RatesOf(Switch[] switches, Equations equations, Layout layout)
    {
        Dictionary<Variable, Expr> rates = new() { [Variable.Time] = 1 };
        var given = new Expr[equations.ContinuousStates.Count];
        for (int i = 0; i < given.Length; i++)
        {
            rates[equations.ContinuousStates[i].Variable] = given[i] = Expr.Of(new Variable("rate", Dependence.Flow));
        }

        var byTime = new Differentiator(variable => rates.TryGetValue(variable, out Expr rate) ? [new Partial(0, rate)] : []);
        Expr RateOf(Switch one)
        {
            try
            {
                return one.CanSlide && byTime.Of(one.Argument) is [var only] ? only.Value : 0;
            }
            catch (ModelException)
            {
                // With no rate to go by, the switch is simply crossed.
                return double.NaN;
            }
        }

        return new GraphProgram(Array.ConvertAll(switches, RateOf), layout.Extend(given));
    }

    private int[] FindFollowers(int leader)
    {
        HashSet<Node> seen = [], reached = [All[leader].Mode];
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
