using BdHost.Kernel;
using static BdHost.Language.Expression;

namespace BdHost.Language;

internal sealed partial class Interpreter
{
    private static IEnumerable<Statement> AllWithin(Statement statement) => (statement switch
    {
        Statement.If choice => choice.Arms.SelectMany(arm => arm.Body).Concat(choice.Otherwise),
        Statement.For loop => loop.Body,
        _ => [],
    }).SelectMany(AllWithin).Prepend(statement);

    /// <summary>
    /// A statement that may return cannot be skipped. The statement that called its function is skipped instead.
    /// </summary>
    private static bool MayReturn(Statement statement) => AllWithin(statement).Any(part => part is Statement.Return);

    private static IEnumerable<string> NamesIn(Expression target) => target switch
    {
        Name name => [name.Identifier],
        Sequence sequence => sequence.Items.SelectMany(NamesIn),
        Starred rest => NamesIn(rest.Operand),
        _ => [],
    };

    /// <summary>
    /// Skips a statement that uses an undefined name, so that later mistakes are found too. The variables that it would have set
    /// get a placeholder, and statements that use those are skipped without another message.
    /// </summary>
    private void SkipStatement(Statement statement, UndefinedNameException fault)
    {
        Workspace.NoteSkipped(fault);
        IEnumerable<Expression> targets = AllWithin(statement).SelectMany(part => part switch
        {
            Statement.Assignment assignment => assignment.Targets,
            Statement.Update update => [update.Target],
            Statement.For loop => [loop.Target],
            _ => [],
        });
        foreach (string name in targets.SelectMany(NamesIn))
        {
            Scope.Set(name, UndefinedNameException.Placeholder);
        }
    }

    /// <summary>Gives the true cause of two mistakes whose own messages would mislead.</summary>
    private void CheckCommonMistakes(object? left, Link link)
    {
        if (left is Plug && link.Symbol == ">>"
            && link.Operand is Chain { Kind: ChainKind.Arithmetic, Links: [{ Symbol: not ">>" and var symbol }, ..] })
        {
            _line = link.Line;
            throw new ModelException(
                $"'{symbol}' binds more tightly than '>>', so the wire would end on its result; write (a >> b) {symbol} c");
        }

        if (link is { Symbol: "%", Operand: Name { Identifier: var word } }
            && !Scope.TryGet(word, out _) && !Workspace.TryFind(word, out _))
        {
            _line = link.Line;
            throw Workspace.Unknown(word, this, "if this is a comment, start it with #, not %");
        }
    }
}
