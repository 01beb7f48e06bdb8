using System.Text;

namespace BdHost.Export;

/// <summary>
/// Writes the statements that compute some terms, under comments that name their blocks. A short value that is used once, by
/// its own block, is written where it is used; any other gets a name.
/// </summary>
internal sealed class StatementWriter
{
    private const int LongestInlined = 48;

    private readonly Storage _storage;
    private readonly Constants _constants;
    private readonly string _indent;
    private readonly bool _readsDerived;
    private readonly Dictionary<Term, (int Count, Term? LastUser)> _uses = [];
    private readonly Dictionary<Term, CExpression> _written = [];
    private readonly Identifiers _names = new();
    private readonly StringBuilder _text = new();
    private BlockOrigin? _cited;

    /// <param name="storage">Where the variables are.</param>
    /// <param name="constants">How numbers are spelled.</param>
    /// <param name="results">Every term that will be asked for, as often as it will be.</param>
    /// <param name="indent">What each line starts with.</param>
    /// <param name="readsDerived">False in the function that works those values out.</param>
    public StatementWriter(Storage storage, Constants constants, Term[] results, string indent, bool readsDerived = true)
    {
        _storage = storage;
        _constants = constants;
        _indent = indent;
        _readsDerived = readsDerived;
        Array.ForEach(results, result => CountUse(result, null));
        foreach (Term term in Term.InOrder(results, IsStored).Where(term => !IsStored(term)))
        {
            foreach (Term operand in term.Operands)
            {
                CountUse(operand, term);
            }
        }
    }

    /// <summary>Writes one statement that uses a value, after any that the value needs.</summary>
    /// <param name="value">The value.</param>
    /// <param name="block">The block that the statement belongs to, if the value does not say.</param>
    /// <param name="statement">Makes the statement from the value's code.</param>
    public void Write(Term value, BlockOrigin? block, Func<CExpression, string> statement)
    {
        bool isNew = !IsAvailable(value);
        foreach (Term term in Term.InOrder([value], IsAvailable).Where(term => !IsAvailable(term)))
        {
            _written[term] = term.IsMatrix() ? WriteMatrix(term) : WriteScalar(term);
        }

        Line(isNew ? value.Block ?? block : block, statement(CodeOf(value, null)));
    }

    public override string ToString() => _text.ToString();

    private void CountUse(Term term, Term? user) => _uses[term] = (_uses.GetValueOrDefault(term).Count + 1, user);

    private bool IsStored(Term term) => term.IsVariable() || (_readsDerived && _storage.DerivedPlaceOf(term) is not null);

    private bool IsAvailable(Term term) => term.Kind == TermKind.Constant || IsStored(term) || _written.ContainsKey(term);

    private CExpression CodeOf(Term term, Term? user) => term.Kind == TermKind.Constant ? _constants.Operand(term.Value, user)
        : term.IsVariable() ? new CExpression(_storage.PlaceOf(term))
        : _written.GetValueOrDefault(term) ?? new CExpression(_storage.DerivedPlaceOf(term)!);

    private void Line(BlockOrigin? block, string statement)
    {
        if (block is not null && block != _cited)
        {
            _cited = block;
            Line(null, $"/* {CText.Cite(block)} */");
        }

        _text.Append(_indent).Append(statement).Append('\n');
    }

    private CExpression WriteScalar(Term term)
    {
        CExpression[] operands = [.. term.Operands.Select(operand => CodeOf(operand, term))];
        if (term.Kind == TermKind.Element)
        {
            return new CExpression($"{operands[0].Text}[{(int)term.Value}]");
        }

        CExpression code = term.Kind == TermKind.Lookup
            ? new($"lookup({_constants.Table(term.Table, term.Block)}, {term.Table.Count}, {operands[0].Real.Text})")
            : CExpression.Of(term, operands, _constants.IsSingle);
        (int uses, Term? user) = _uses[term];
        if (uses == 1 && (user is null || (code.Text.Length <= LongestInlined && (term.Block ?? user.Block) == user.Block)))
        {
            return code;
        }

        string name = _names.AddNumbered(term.Block?.Name ?? "v");
        Line(term.Block, $"const {(code.IsTruth ? "int" : "real")} {name} = {code.Text};");
        return new CExpression(name, IsTruth: code.IsTruth);
    }

    private CExpression WriteMatrix(Term term)
    {
        string Declare(int count, IEnumerable<Term>? values = null)
        {
            string name = _names.AddNumbered(term.Block?.Name ?? "v");
            string? items =
                values is null ? null : CText.List(values.Select(one => CodeOf(one, term).Real.Text), $"{_indent}    ");
            Line(term.Block, $"real {name}[{count}]{(items is null ? "" : $" = {{\n{items}\n{_indent}}}")};");
            return name;
        }

        Term[] all = [.. term.Operands];
        string Copy(Range part) => Declare(all[part].Length, all[part]);
        string ReadOnly(Range part) => Array.TrueForAll(all[part], one => one.Kind == TermKind.Constant)
            ? _constants.Table(all[part].Select(one => one.Value), term.Block)
            : Copy(part);

        int rows = term.Shape.Rows;
        int columns = term.Shape.Columns;
        string result = term.Kind == TermKind.Solve ? Copy((rows * rows)..) : Declare(term.Shape.Count);
        int inner = all.Length / (rows + columns);
        Line(term.Block, term.Kind switch
        {
            TermKind.MatrixProduct =>
                $"multiply({rows}, {inner}, {columns}, {ReadOnly(..(rows * inner))}, {ReadOnly((rows * inner)..)}, {result});",
            TermKind.Solve => $"eliminate({rows}, {columns}, {Copy(..(rows * rows))}, {result});",
            TermKind.Determinant => $"{result}[0] = eliminate({(int)Math.Sqrt(all.Length)}, 0, {Copy(..)}, {result});",
            TermKind.PseudoInverse => $"pseudo_inverse({columns}, {rows}, {Copy(..)}, {Declare(rows * rows)}, {result});",
            _ => $"singular_values({all.Length / rows}, {rows}, {Copy(..)}, {Declare(rows * rows)}, {result});",
        });
        return new CExpression(result);
    }
}
