using System.Diagnostics;
using System.Text;
using static BdHost.Language.Expression;

namespace BdHost.Language;

internal sealed partial class Interpreter
{
    private object? Evaluate(Expression expression)
    {
        _execution.Spend(1);
        return expression switch
        {
            Name name => Pending.Force(LookUp(name)),
            Literal literal => literal.Value,
            _ => EvaluateCompound(expression),
        };
    }

    /// <summary>As <see cref="Evaluate"/>, but a bare name's value may stay <see cref="Pending"/>.</summary>
    private object? EvaluateLazily(Expression expression) => expression is Name name ? LookUp(name) : Evaluate(expression);

    private object? EvaluateCompound(Expression expression)
    {
        Execution.RequireStack();
        return expression switch
        {
            Chain { Kind: ChainKind.Arithmetic } chain => EvaluateArithmetic(chain),
            Chain { Kind: ChainKind.Comparison } chain =>
                EvaluateComparison(chain, 0, EvaluateLazily(chain.First), asTruth: false),
            Chain chain => EvaluateLogic(chain, 0, Evaluate(chain.First), asTruth: false),
            Invocation call => EvaluateCall(call),
            Subscript element => Indexing.Get(Evaluate(element.Owner), At(element, Evaluate(element.Key)), element.Line),
            Member member => Members.Get(At(member, Evaluate(member.Owner)), member.Identifier, Workspace),
            Unary { Symbol: "not" } unary => Value.Of(!Test(unary.Operand), isBoolean: true),
            Unary unary => Operators.Unary(unary.Symbol, At(unary, Evaluate(unary.Operand)), this),
            Sequence { IsTuple: true } tuple => Spread(tuple.Items, isLazy: false).ToArray(),
            Sequence list => new ScriptList(Spread(list.Items, isLazy: false)),
            Conditional conditional => EvaluateConditional(conditional),
            Span span => new ScriptSlice(EvaluateOptional(span.Start), EvaluateOptional(span.Stop), EvaluateOptional(span.Step)),
            Comprehension comprehension => EvaluateComprehension(comprehension),
            Dict dict => EvaluateDict(dict),
            Function function => Define(function),
            Interpolation text => EvaluateInterpolation(text),
            Field field => Formatting.Field(Evaluate(field.Value), field.Conversion, (string)Evaluate(field.Format)!),
            Starred => throw new ModelException("a starred value belongs in a list, a tuple or a call"),
            _ => throw new UnreachableException(),
        };
    }

    private object? EvaluateOptional(Expression? expression) => expression is null ? null : Evaluate(expression);

    /// <summary>Returns to an expression's own line, once its operand has been evaluated.</summary>
    private object? At(Expression expression, object? operand)
    {
        _line = expression.Line;
        return operand;
    }

    private object? LookUp(Name name)
    {
        _line = name.Line;
        return Scope.TryGet(name.Identifier, out object? value) || TryFindOwn(name.Identifier, out value)
            || Workspace.TryFind(name.Identifier, out value)
            ? value
            : throw Workspace.Unknown(name.Identifier, this);
    }

    private ScriptFunction Define(Function function) =>
        new(function, [.. function.Parameters.Select(parameter => EvaluateOptional(parameter.Default))], this, Scope);

    private object? EvaluateConditional(Conditional conditional) => Branch.Choose(
        Test(conditional.Test), conditional.Line, () => Evaluate(conditional.WhenTrue), () => Evaluate(conditional.WhenFalse));

    private object? EvaluateArithmetic(Chain chain)
    {
        object? value = Evaluate(chain.First);
        foreach (Link link in chain.Links)
        {
            CheckCommonMistakes(value, link);
            object? operand = Evaluate(link.Operand);
            _line = link.Line;
            value = Operators.Binary(link.Symbol, value, operand, this);
        }

        return value;
    }

    private object? EvaluateComparison(Chain chain, int index, object? left, bool asTruth)
    {
        Link link = chain.Links[index];
        object? right = EvaluateLazily(link.Operand);
        _line = link.Line;

        if (asTruth && Value.IsScalar(left) && Value.IsScalar(right) && !Value.IsUndecided(left) && !Value.IsUndecided(right))
        {
            left = Value.Concrete(left);
            right = Value.Concrete(right);
        }

        // A pending argument is a signal, so "u is None" has its answer without reading u.
        object? holds = link.Symbol is "is" or "is not" && (left is null || right is null)
            ? Comparisons.Compare(link.Symbol, left, right)
            : Comparisons.Compare(link.Symbol, Pending.Force(left), Pending.Force(right));
        return index + 1 == chain.Links.Count ? holds : ContinueComparison(chain, index + 1, right, holds);
    }

    private object? ContinueComparison(Chain chain, int index, object? left, object? holds) =>
        Branch.Choose(Value.Truth(holds), _line, () => EvaluateComparison(chain, index, left, asTruth: false), () => false);

    /// <summary>The truth of an expression. The operands of <c>and</c> and <c>or</c> need then not be of one kind.</summary>
    private Expr Test(Expression expression)
    {
        object? value = expression switch
        {
            Chain { Kind: ChainKind.And or ChainKind.Or } chain => EvaluateLogic(chain, 0, Evaluate(chain.First), asTruth: true),
            Chain { Kind: ChainKind.Comparison } chain =>
                EvaluateComparison(chain, 0, EvaluateLazily(chain.First), asTruth: true),
            _ => Evaluate(expression),
        };
        return Value.Truth(At(expression, value));
    }

    private object? EvaluateLogic(Chain chain, int index, object? value, bool asTruth)
    {
        bool isAnd = chain.Kind == ChainKind.And;
        for (; index < chain.Links.Count; index++)
        {
            Expr truth = Value.Truth(value);
            if (!truth.IsKnown)
            {
                // If the chain stops here, its value is this operand: a false one for "and", and a true one for "or".
                object? shortCut = asTruth || Value.IsBoolean(value) ? !isAnd : value;
                return EvaluateUndecidedLogic(chain, index, truth, shortCut, asTruth);
            }

            bool isTrue = truth.ToDouble() != 0;
            if (isTrue != isAnd)
            {
                break;
            }

            value = Evaluate(chain.Links[index].Operand);
        }

        return asTruth ? Value.Of(Value.Truth(value), isBoolean: true) : value;
    }

    private object? EvaluateUndecidedLogic(Chain chain, int index, Expr truth, object? shortCut, bool asTruth)
    {
        Func<object?> rest = () => EvaluateLogic(chain, index + 1, Evaluate(chain.Links[index].Operand), asTruth);
        Func<object?> stop = () => shortCut;
        return chain.Kind == ChainKind.And ? Branch.Choose(truth, _line, rest, stop) : Branch.Choose(truth, _line, stop, rest);
    }

    private List<object?> Spread(List<Expression> items, bool isLazy)
    {
        var values = new List<object?>(items.Count);
        foreach (Expression item in items)
        {
            AddSpread(values, item, isLazy);
        }

        return values;
    }

    private void AddSpread(List<object?> values, Expression item, bool isLazy)
    {
        if (item is Starred starred)
        {
            object? many = EvaluateLazily(starred.Operand);
            values.AddRange(isLazy && many is Pending { Items: { } unread } ? unread : Value.ToItems(Pending.Force(many)));
            Limits.CheckItems(values.Count);
        }
        else
        {
            values.Add(isLazy ? EvaluateLazily(item) : Evaluate(item));
        }
    }

    private ScriptDict EvaluateDict(Dict syntax)
    {
        var dict = new ScriptDict();
        foreach ((Expression? key, Expression value) in syntax.Entries)
        {
            if (key is null)
            {
                ScriptDict.Update(dict, Evaluate(value));
            }
            else
            {
                dict[Evaluate(key)] = Evaluate(value);
            }
        }

        return dict;
    }

    private Mutable EvaluateComprehension(Comprehension comprehension)
    {
        Mutable result = comprehension.Key is null ? new ScriptList([]) : new ScriptDict();
        Scope outer = Scope;
        Scope = new Scope(outer);
        Generate(comprehension, 0, result);
        Scope = outer;
        return result;
    }

    private void Generate(Comprehension comprehension, int clause, Mutable result)
    {
        Execution.RequireStack();
        if (clause == comprehension.Clauses.Count)
        {
            if (result is ScriptDict dict)
            {
                dict[Evaluate(comprehension.Key!)] = Evaluate(comprehension.Item);
            }
            else
            {
                object? item = Evaluate(comprehension.Item);
                ((ScriptList)result).Edit(1).Add(item);
            }
        }
        else if (comprehension.Clauses[clause] is { Target: { } target, Source: var items })
        {
            foreach (object? item in Value.Iterate(Evaluate(items)))
            {
                Assign(target, item, namesBlocks: false);
                Generate(comprehension, clause + 1, result);
            }
        }
        else if (Passes(comprehension.Clauses[clause].Source))
        {
            Generate(comprehension, clause + 1, result);
        }
    }

    private bool Passes(Expression filter) => Test(filter) is { IsKnown: true } truth
        ? truth.ToDouble() != 0
        : throw new ModelException("the length of a list cannot depend on a signal; write [a if test else 0 for ...]");

    private string EvaluateInterpolation(Interpolation interpolation)
    {
        var text = new StringBuilder();
        foreach (Expression part in interpolation.Parts)
        {
            Printer.Append(text, (string)Evaluate(part)!);
        }

        return text.ToString();
    }
}
