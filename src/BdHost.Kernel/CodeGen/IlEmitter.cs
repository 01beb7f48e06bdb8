using System.Reflection;
using System.Reflection.Emit;

namespace BdHost.Kernel;

/// <summary>Turns a program's tape into IL over flat buffers of doubles.</summary>
internal sealed class IlEmitter
{
    // The JIT stops optimising very large methods, and tracks only about a thousand locals.
    private const int OperationsPerMethod = 600;
    private const int DeepestTree = 12;

    private static readonly Type s_reference = typeof(double).MakeByRefType();
    private static readonly Type[] s_signature =
        [typeof(double[][]), typeof(double), s_reference, s_reference, s_reference, s_reference, typeof(CallSite[])];

    private readonly Program _program;
    private readonly Instruction[] _code;
    private readonly int[] _method;
    private readonly int[] _uses;
    private readonly int[] _scratch;
    private readonly int[] _site;
    private readonly bool[] _isInline;
    private readonly LocalBuilder?[] _locals;
    private readonly List<Node> _calls = [];
    private readonly double[][] _tables;
    private int _scratchSize;
    private int _current;
    private ILGenerator _il = null!;

    private IlEmitter(Program program)
    {
        _program = program;
        _code = program.Tape.Code;
        (_method, _uses, _scratch, _site) = (new int[_code.Length], new int[_code.Length], new int[_code.Length], new int[_code.Length]);
        _isInline = new bool[_code.Length];
        _locals = new LocalBuilder?[_code.Length];
        _tables = [.. _code.Where(step => step.Op == Op.Lookup).Select(step => (double[])step.Node!.Payload!).Distinct()];
        Array.Fill(_scratch, -1);
    }

    private enum Argument : short
    {
        Tables,
        Time,
        State,
        Results,
        Held,
        Scratch,
        Sites,
    }

    public static MachineCode Emit(Program program) => new IlEmitter(program).EmitAll();

    private static bool IsLeaf(Op op) => op is Op.Constant or Op.Variable;

    private MachineCode EmitAll()
    {
        ILookup<int, int> resultsAt = _program.Tape.Results.Index().ToLookup(result => result.Item, result => result.Index);
        int count = Divide(resultsAt);
        var methods = new Method[count];
        for (int position = 0; _current < count; _current++)
        {
            var method = new DynamicMethod("equations", null, s_signature, typeof(IlEmitter).Module, skipVisibility: true) { InitLocals = false };
            _il = method.GetILGenerator();
            for (; position < _code.Length && _method[position] == _current; position++)
            {
                EmitStatement(position);
                foreach (int result in resultsAt[position])
                {
                    Offset(Argument.Results, result);
                    Load(position);
                    _il.Emit(OpCodes.Stind_R8);
                }
            }

            _il.Emit(OpCodes.Ret);
            methods[_current] = method.CreateDelegate<Method>(_tables);
        }

        return new MachineCode(methods, _scratchSize, [.. _calls]);
    }

    /// <summary>Shares the tape among methods, and settles which values need a local or a scratch slot.</summary>
    private int Divide(ILookup<int, int> resultsAt)
    {
        (int method, int size) = (0, 0);
        for (int i = 0; i < _code.Length; i++)
        {
            (method, size) = size >= OperationsPerMethod ? (method + 1, 0) : (method, size);
            _method[i] = method;
            _uses[i] = resultsAt[i].Count();
            size += _uses[i] + (IsLeaf(_code[i].Op) ? 0 : _code[i].Op == Op.Call ? 1 + _code[i].B / 8 : 1);
            foreach (int operand in Operands(i))
            {
                _uses[operand]++;
                if (_method[operand] != method && _scratch[operand] < 0 && !IsLeaf(_code[operand].Op))
                {
                    _scratch[operand] = _scratchSize++;
                }
            }
        }

        var depth = new int[_code.Length];
        for (int i = 0; i < _code.Length; i++)
        {
            foreach (int operand in Operands(i))
            {
                depth[i] = Math.Max(depth[i], _isInline[operand] ? depth[operand] + 1 : 0);
            }

            _isInline[i] = _uses[i] == 1 && _scratch[i] < 0 && depth[i] < DeepestTree && _code[i].Op != Op.Call;
        }

        return method + 1;
    }

    private int[] Operands(int position) => _code[position] switch
    {
        { Op: Op.Call } call => [.. _program.Tape.ArgumentsOf(call)],
        { Op: Op.CallOutput } or { A: < 0 } => [],
        { B: < 0 } step => [step.A],
        { C: < 0 } step => [step.A, step.B],
        var step => [step.A, step.B, step.C],
    };

    private void EmitStatement(int position)
    {
        if (_code[position].Op == Op.Call)
        {
            EmitCall(position);
        }
        else if (!IsLeaf(_code[position].Op) && !_isInline[position])
        {
            Compute(position);
            _il.Emit(OpCodes.Stloc, _locals[position] = _il.DeclareLocal(typeof(double)));
            if (_scratch[position] >= 0)
            {
                Offset(Argument.Scratch, _scratch[position]);
                Load(position);
                _il.Emit(OpCodes.Stind_R8);
            }
        }
    }

    private void EmitCall(int position)
    {
        _site[position] = _calls.Count;
        _calls.Add(_code[position].Node!);
        LocalBuilder inputs = _il.DeclareLocal(typeof(double[]));
        LoadSite(position, typeof(CallSite).GetProperty(nameof(CallSite.Inputs))!.GetMethod!);
        _il.Emit(OpCodes.Stloc, inputs);
        foreach ((int index, int operand) in Operands(position).Index().Where(entry => _code[entry.Item].Op != Op.Constant))
        {
            _il.Emit(OpCodes.Ldloc, inputs);
            _il.Emit(OpCodes.Ldc_I4, index);
            Load(operand);
            _il.Emit(OpCodes.Stelem_R8);
        }

        LoadSite(position, typeof(CallSite).GetMethod(nameof(CallSite.Invoke))!);
    }

    private void LoadSite(int call, MethodInfo member)
    {
        _il.Emit(OpCodes.Ldarg, (short)Argument.Sites);
        _il.Emit(OpCodes.Ldc_I4, _site[call]);
        _il.Emit(OpCodes.Ldelem_Ref);
        _il.Emit(OpCodes.Call, member);
    }

    private void Offset(Argument buffer, int index)
    {
        _il.Emit(OpCodes.Ldarg, (short)buffer);
        _il.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        _il.Emit(OpCodes.Add);
    }

    private void Load(int position)
    {
        ref Instruction step = ref _code[position];
        if (step.Op == Op.Constant)
        {
            _il.Emit(OpCodes.Ldc_R8, step.Constant);
        }
        else if (step.Op == Op.Variable && _program.Layout[step.Node!] is var address)
        {
            if (address.Store == Store.Time)
            {
                _il.Emit(OpCodes.Ldarg, (short)Argument.Time);
                return;
            }

            Offset(address.Store == Store.State ? Argument.State : Argument.Held, address.Index);
            _il.Emit(OpCodes.Ldind_R8);
        }
        else if (_isInline[position])
        {
            Compute(position);
        }
        else if (_method[position] == _current)
        {
            _il.Emit(OpCodes.Ldloc, _locals[position]!);
        }
        else
        {
            Offset(Argument.Scratch, _scratch[position]);
            _il.Emit(OpCodes.Ldind_R8);
        }
    }

    private void Compute(int position)
    {
        Instruction step = _code[position];
        switch (step.Op)
        {
            case Op.Select:
                EmitChoice(step);
                break;
            case Op.CallOutput:
                LoadSite(step.A, typeof(CallSite).GetProperty(nameof(CallSite.Outputs))!.GetMethod!);
                _il.Emit(OpCodes.Ldc_I4, step.Node!.Index);
                _il.Emit(OpCodes.Ldelem_R8);
                break;
            case Op.Lookup:
                _il.Emit(OpCodes.Ldarg, (short)Argument.Tables);
                _il.Emit(OpCodes.Ldc_I4, Array.IndexOf(_tables, step.Node!.Payload));
                _il.Emit(OpCodes.Ldelem_Ref);
                Load(step.A);
                _il.Emit(OpCodes.Call, typeof(Arithmetic).GetMethod(nameof(Arithmetic.Lookup))!);
                break;
            default:
                Array.ForEach(Operands(position), Load);
                ScalarOperations.Emit(_il, step.Op);
                break;
        }
    }

    /// <summary>A real branch, so that what only one side needs is computed only there.</summary>
    private void EmitChoice(Instruction choice)
    {
        (Label whenTrue, Label done) = (_il.DefineLabel(), _il.DefineLabel());
        Instruction condition = _code[choice.A];
        if (_isInline[choice.A] && condition.Op is Op.Less or Op.LessOrEqual or Op.Equal)
        {
            Load(condition.A);
            Load(condition.B);
            _il.Emit(condition.Op switch { Op.Less => OpCodes.Blt, Op.LessOrEqual => OpCodes.Ble, _ => OpCodes.Beq }, whenTrue);
        }
        else
        {
            Load(choice.A);
            _il.Emit(OpCodes.Ldc_R8, 0.0);
            _il.Emit(OpCodes.Bne_Un, whenTrue);
        }

        Load(choice.C);
        _il.Emit(OpCodes.Br, done);
        _il.MarkLabel(whenTrue);
        Load(choice.B);
        _il.MarkLabel(done);
    }
}
