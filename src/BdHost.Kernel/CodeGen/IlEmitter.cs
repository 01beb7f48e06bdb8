using System.Reflection;
using System.Reflection.Emit;

namespace BdHost.Kernel;

/// <summary>Turns a fragment into a method. A value that is used once stays on the stack; the others get locals.</summary>
internal sealed class IlEmitter
{
    private const int MaxNesting = 12;
    private const short TablesArgument = 0;
    private const short FirstStoreArgument = 1;
    private const short SitesArgument = 6;

    private static readonly Type s_reference = typeof(double).MakeByRefType();
    private static readonly Type[] s_signature =
        [typeof(double[][]), typeof(double), s_reference, s_reference, s_reference, s_reference, typeof(CallSite[])];

    private readonly List<Operation> _operations;
    private readonly ILGenerator _il;
    private readonly Numbers _numbers;
    private readonly bool _inLanes;
    private readonly bool[] _isInline;
    private readonly LocalBuilder?[] _locals;
    private readonly List<double[]> _tables = [];
    private LocalBuilder? _counter;

    /// <summary>Where registers hold fewer than all the lanes, which part is being emitted.</summary>
    private int _part;

    private IlEmitter(Fragment fragment, ILGenerator il, bool inLanes)
    {
        _operations = fragment.Operations;
        _il = il;
        _inLanes = inLanes;
        _numbers = inLanes || fragment.Repeats > 1 ? new VectorNumbers(il) : new Numbers(il);
        _locals = new LocalBuilder?[_operations.Count];
        _isInline = FindInline(_operations);
    }

    public static Method Emit(Fragment fragment, bool inLanes)
    {
        var method = new DynamicMethod(
            "equations", null, s_signature, typeof(IlEmitter).Module, skipVisibility: true)
        { InitLocals = false };
        var emitter = new IlEmitter(fragment, method.GetILGenerator(), inLanes);
        if (fragment.Repeats > 1)
        {
            emitter.EmitLoop(fragment.Repeats);
        }
        else
        {
            emitter.EmitBody();
        }

        emitter._il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Method>(emitter._tables.ToArray());
    }

    private static bool[] FindInline(List<Operation> operations)
    {
        var uses = new int[operations.Count];
        operations.ForEach(operation => Array.ForEach(operation.Operands, operand => uses[operand]++));
        var depth = new int[operations.Count];
        var isInline = new bool[operations.Count];
        for (int i = 0; i < operations.Count; i++)
        {
            foreach (int operand in operations[i].Operands)
            {
                depth[i] = Math.Max(depth[i], isInline[operand] ? depth[operand] + 1 : 0);
            }

            // The JIT puts whatever is on the stack in memory around a call, so calls are statements.
            bool isCall = operations[i].Op is Op.Call or Op.Min or Op.Max or (>= Op.Mod and <= Op.Atanh);
            isInline[i] = operations[i].IsLeaf
                || (uses[i] + (operations[i].Target is null ? 0 : 1) == 1 && depth[i] < MaxNesting && !isCall);
        }

        return isInline;
    }

    /// <summary>The last round overlaps the one before, which is harmless since no loop writes what it reads.</summary>
    private void EmitLoop(int repeats)
    {
        Label body = _il.DefineLabel();
        Label done = _il.DefineLabel();
        _counter = _il.DeclareLocal(typeof(nint));
        void Push(int elements)
        {
            _il.Emit(OpCodes.Ldc_I4, elements * sizeof(double));
            _il.Emit(OpCodes.Conv_I);
        }

        void Branch(OpCode comparison, int elements, Label target)
        {
            _il.Emit(OpCodes.Ldloc, _counter);
            Push(elements);
            _il.Emit(comparison, target);
        }

        Push(0);
        _il.Emit(OpCodes.Stloc, _counter);
        _il.MarkLabel(body);
        EmitBody();
        _il.Emit(OpCodes.Ldloc, _counter);
        Push(_numbers.Width);
        _il.Emit(OpCodes.Add);
        _il.Emit(OpCodes.Stloc, _counter);
        Branch(OpCodes.Ble, repeats - _numbers.Width, body);
        Branch(OpCodes.Bge, repeats, done);
        Push(repeats - _numbers.Width);
        _il.Emit(OpCodes.Stloc, _counter);
        _il.Emit(OpCodes.Br, body);
        _il.MarkLabel(done);
    }

    private void EmitBody()
    {
        for (_part = 0; _part < (_inLanes ? MachineCode.Lanes / _numbers.Width : 1); _part++)
        {
            for (int position = 0; position < _operations.Count; position++)
            {
                EmitStatement(position);
            }
        }
    }

    private void EmitStatement(int position)
    {
        Operation operation = _operations[position];
        if (operation.Op == Op.Call)
        {
            EmitCall(operation);
            return;
        }

        if (!_isInline[position])
        {
            Compute(operation);
            _il.Emit(OpCodes.Stloc, _locals[position] = _il.DeclareLocal(_numbers.Type));
        }

        if (operation.Target is { } target)
        {
            _numbers.Write(lane => Address(target, lane), _inLanes ? 1 : target.Stride, () => Load(position));
        }
    }

    private void Address(Access access, int lane)
    {
        int element = _inLanes ? access.Index * MachineCode.Lanes + _part * _numbers.Width : access.Index + lane * access.Stride;
        _il.Emit(OpCodes.Ldarg, (short)(FirstStoreArgument + (int)access.Store));
        if (access.Stride != 0)
        {
            _il.Emit(OpCodes.Ldloc, _counter!);
            _il.Emit(OpCodes.Ldc_I4, access.Stride);
            _il.Emit(OpCodes.Mul);
            _il.Emit(OpCodes.Add);
        }

        _il.Emit(OpCodes.Ldc_I4, checked(element * sizeof(double)));
        _il.Emit(OpCodes.Add);
    }

    private void Load(int position)
    {
        if (_isInline[position])
        {
            Compute(_operations[position]);
        }
        else
        {
            _il.Emit(OpCodes.Ldloc, _locals[position]!);
        }
    }

    private void Compute(Operation operation)
    {
        int[] operands = operation.Operands;
        switch (operation.Op)
        {
            case Op.Constant:
                _il.Emit(OpCodes.Ldc_R8, operation.Constant);
                _numbers.Spread();
                break;
            case Op.Variable when operation.Source.Store == Store.Time:
                _il.Emit(OpCodes.Ldarg, FirstStoreArgument);
                _numbers.Spread();
                break;
            case Op.Variable:
                _numbers.Read(lane => Address(operation.Source, lane), _inLanes ? 1 : operation.Source.Stride);
                break;
            case Op.Select:
                EmitChoice(operands[0], operands[1], operands[2]);
                break;
            case Op.CallOutput:
                CallOnSite(operation.Site, typeof(CallSite).GetProperty(nameof(CallSite.Outputs))!.GetMethod!);
                _il.Emit(OpCodes.Ldc_I4, operation.Node!.Index);
                _il.Emit(OpCodes.Ldelem_R8);
                break;
            case Op.Lookup:
                _tables.Add((double[])operation.Node!.Payload!);
                Load(operands[0]);
                _numbers.EachLane(1, () => EmitLookup(_tables.LastIndexOf((double[])operation.Node.Payload!)));
                break;
            default:
                Array.ForEach(operands, Load);
                _numbers.Apply(operation.Op);
                break;
        }
    }

    private void EmitChoice(int condition, int whenTrue, int whenFalse)
    {
        if (_isInline[condition] && _operations[condition] is { Op: Op.Less or Op.LessOrEqual or Op.Equal } comparison)
        {
            Array.ForEach(comparison.Operands, Load);
            _numbers.Choose(comparison.Op, () => Load(whenTrue), () => Load(whenFalse));
            return;
        }

        Load(condition);
        Compute(new Operation(Op.Constant, []));
        _numbers.Choose(Op.Equal, () => Load(whenFalse), () => Load(whenTrue));
    }

    private void EmitLookup(int table)
    {
        _il.Emit(OpCodes.Ldarg, TablesArgument);
        _il.Emit(OpCodes.Ldc_I4, table);
        _il.Emit(OpCodes.Ldelem_Ref);
        _il.Emit(OpCodes.Call, typeof(Arithmetic).GetMethod(nameof(Arithmetic.Lookup))!);
    }

    private void EmitCall(Operation call)
    {
        LocalBuilder inputs = _il.DeclareLocal(typeof(double[]));
        CallOnSite(call.Site, typeof(CallSite).GetProperty(nameof(CallSite.Inputs))!.GetMethod!);
        _il.Emit(OpCodes.Stloc, inputs);
        foreach ((int index, int operand) in call.Operands.Index().Where(entry => _operations[entry.Item].Op != Op.Constant))
        {
            _il.Emit(OpCodes.Ldloc, inputs);
            _il.Emit(OpCodes.Ldc_I4, index);
            Load(operand);
            _il.Emit(OpCodes.Stelem_R8);
        }

        CallOnSite(call.Site, typeof(CallSite).GetMethod(nameof(CallSite.Invoke))!);
    }

    private void CallOnSite(int site, MethodInfo member)
    {
        _il.Emit(OpCodes.Ldarg, SitesArgument);
        _il.Emit(OpCodes.Ldc_I4, site);
        _il.Emit(OpCodes.Ldelem_Ref);
        _il.Emit(OpCodes.Call, member);
    }
}
