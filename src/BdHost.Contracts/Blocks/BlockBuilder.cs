namespace BdHost;

/// <summary>
/// Takes a block's declarations. Equations are functions that the compiler calls when it needs their values, on symbolic
/// signals; so each output depends on just the inputs that it reads. An equation may be abandoned and called again, and
/// should read its inputs before it does anything else.
/// </summary>
/// <remarks>This part declares ports, states and hierarchy. States may also be declared from inside an equation.</remarks>
public sealed partial class BlockBuilder
{
    private const int MaxPorts = 1_000_000;

    private List<Declaration>? _declarations;

    internal BlockBuilder(IBlockHost host) => Host = host;

    /// <summary>The block's full name. It is final only inside an equation.</summary>
    public string Name => Host.Name;

    /// <summary>
    /// How many earlier blocks have the same full name, as those made in a loop may. Read it only inside an equation.
    /// </summary>
    public int Namesakes => Host.SameNameIndex;

    internal IBlockHost Host { get; }

    internal BlockRole Role { get; private set; }

    internal Func<Expr>? IsEnabled { get; private set; }

    internal List<Input> InputPorts { get; } = [];

    internal List<OutputDeclaration> OutputPorts { get; } = [];

    internal IReadOnlyList<Declaration> Declarations => _declarations ?? (IReadOnlyList<Declaration>)[];

    /// <summary>Adds an input port.</summary>
    public Input Input(string? name = null)
    {
        var input = new Input(this, InputPorts.Count, name);
        InputPorts.Add(input);
        return input;
    }

    /// <summary>Adds an input port that may be left open. Read its value only if it <see cref="Input.IsConnected"/>.</summary>
    public Input OptionalInput(string? name = null)
    {
        Input input = Input(name);
        input.IsOptional = true;
        return input;
    }

    /// <summary>Adds several input ports.</summary>
    public Input[] Inputs(int count)
    {
        var inputs = new Input[PortCount(count)];
        for (int i = 0; i < count; i++)
        {
            inputs[i] = Input();
        }

        return inputs;
    }

    /// <summary>Adds an output port.</summary>
    public void Output(Func<Signal> equation) => OutputPorts.Add(new OutputDeclaration(null, equation));

    /// <summary>Adds a named output port.</summary>
    public void Output(string name, Func<Signal> equation) => OutputPorts.Add(new OutputDeclaration(name, equation));

    /// <summary>Adds several output ports, whose equation is given the port's number among them.</summary>
    public void Outputs(int count, Func<int, Signal> equation)
    {
        foreach (int port in Enumerable.Range(0, PortCount(count)))
        {
            Output(() => equation(port));
        }
    }

    /// <summary>Adds a continuous state. Give its <see cref="ContinuousState.Derivative"/> next.</summary>
    public ContinuousState State(string name, Signal initial) => Declare(new ContinuousState(name, initial));

    /// <summary>Adds a state on a clock. Give its <see cref="BdHost.SampledState.Next"/> value next.</summary>
    public SampledState SampledState(string name, Signal initial, Clock clock) => Declare(new SampledState(name, initial, clock));

    /// <summary>Adds a state that only events change.</summary>
    public HeldState HeldState(string name, Signal initial) => Declare(new HeldState(name, initial));

    /// <summary>Makes this block stand for another diagram, with that diagram's ports.</summary>
    /// <param name="source">A diagram, the path of a model, or a <see cref="ModelFunction"/> that makes the blocks.</param>
    /// <param name="names">Values that the model's expressions can use.</param>
    public void Subsystem(object source, IReadOnlyDictionary<string, object?>? names = null)
    {
        (int inputs, int outputs) = Host.Include(source, names);
        Boundary(BlockRole.Subsystem, inputs, outputs);
    }

    /// <summary>Makes the states and outputs of this block, a <see cref="Subsystem"/>, hold while a condition is false.</summary>
    public void EnableWhile(Func<Expr> condition) => IsEnabled = Role == BlockRole.Subsystem
        ? condition
        : throw new InvalidOperationException("only a subsystem can be enabled; call Subsystem first");

    /// <summary>Makes this block's outputs carry the inputs of the subsystem that it is in.</summary>
    public void SubsystemInputs(int count) => Boundary(BlockRole.Inport, 0, count);

    /// <summary>Makes this block's inputs the outputs of the subsystem that it is in.</summary>
    public void SubsystemOutputs(int count) => Boundary(BlockRole.Outport, count, 0);

    internal void Replace(int index, Declaration declaration) => _declarations![index] = declaration;

    private static int PortCount(int count) => count is >= 0 and <= MaxPorts
        ? count
        : throw new ModelException($"a block can have from 0 to {MaxPorts} ports each way, not {count}");

    private void Boundary(BlockRole role, int inputs, int outputs)
    {
        Role = role;
        Inputs(inputs);
        OutputPorts.AddRange(new OutputDeclaration[PortCount(outputs)]);
    }

    private T Declare<T>(T state) where T : State
    {
        Add(new StateDeclaration(state));
        return state;
    }

    private void Add(Declaration declaration) => (_declarations ??= []).Add(declaration);
}
