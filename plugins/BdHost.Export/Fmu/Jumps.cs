namespace BdHost.Export;

/// <summary>
/// The jumps and corners that reach a derivative and that no block has had frozen. An importer cannot see them in the C, so
/// each gets an event indicator.
/// </summary>
internal sealed class Jumps
{
    private readonly List<Term> _terms = [];

    public Jumps(ModelEquations model)
    {
        HashSet<Term> smooth = [];
        foreach (Term term in Term.InOrder(model.Derivatives.Values()))
        {
            bool isMoved = term.Operands.Skip(term.Kind == TermKind.Select ? 1 : 0).Any(smooth.Contains);
            if (isMoved && KindOf(term) is not null)
            {
                _terms.Add(term);
            }

            bool isStepwise = term.Kind is TermKind.Less or TermKind.LessOrEqual or TermKind.Equal or TermKind.Floor
                or TermKind.Round or TermKind.Lookup;
            if (term.Kind is TermKind.Time or TermKind.State or TermKind.Input or TermKind.Delayed || (isMoved && !isStepwise))
            {
                smooth.Add(term);
            }
        }
    }

    public int Count => _terms.Count;

    /// <summary>The table and the function that the template <c>exchange.c</c> reads.</summary>
    public string Write(CProgram program)
    {
        FunctionWriter writer = program.NewWriter();
        writer.Add("What each jump is.",
            $"static const int jump_kinds[] = {{\n{CText.List(_terms.Select(KindOf)!, "    ")}\n}};");
        writer.Add("The two sides of each comparison, or what is rounded and what that is divided by.",
            $"void jump_operands(const {program.Name}_state *s, const {program.Name}_point *at, real *left, real *right)",
            writer.Body(_terms.SelectMany((term, number) => term.Operands.Select((operand, side) =>
                Statement.Assign($"{(side == 0 ? "left" : "right")}[{number}]", operand, term.Block)))));
        return writer.ToString();
    }

    private static string? KindOf(Term term) => term.Kind switch
    {
        TermKind.Less or TermKind.LessOrEqual or TermKind.Min or TermKind.Max or TermKind.Abs => "SIGN_CHANGE",
        TermKind.Floor or TermKind.Mod or TermKind.Lookup => "FLOOR",
        TermKind.Round => "ROUND",
        _ => null,
    };
}
