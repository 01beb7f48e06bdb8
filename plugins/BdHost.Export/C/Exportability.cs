using System.Globalization;

namespace BdHost.Export;

/// <summary>Finds what a model has that C cannot.</summary>
internal static class Exportability
{
    /// <exception cref="ModelException">With every block that cannot be exported.</exception>
    public static void Check(ModelEquations model, bool isSingle, TextWriter log)
    {
        IReadOnlyList<Term> terms = model.AllTerms();
        List<(BlockOrigin?, string)> problems = [];
        foreach (Term term in terms)
        {
            foreach (Term opaque in term.Operands.Append(term).Where(one => one.Kind is TermKind.Opaque or > TermKind.Element))
            {
                if ((opaque.Block ?? term.Block) is not null || opaque.Operands.Count == 0)
                {
                    problems.Add((opaque.Block ?? term.Block,
                        $"it cannot be exported, as it needs {(opaque.Name == "" ? opaque.Kind : opaque.Name)}; "
                        + "replace it, or export a part without it by --subsystem"));
                }
            }
        }

        if (!model.Outputs.Elements().Any())
        {
            problems.Add((null, "there is nothing to export: give the model an OUTPORT, or watch a signal"));
        }

        if (isSingle)
        {
            var numbers = Numbers(model, terms).ToList();
            problems.AddRange(numbers.Where(number => Constants.OverflowsSingle(number.Value)).Select(number => (
                number.Block, $"{Show(number.Value)} is too large for single precision; rescale it, or leave out --float")));
            foreach ((BlockOrigin? block, double value) in
                numbers.Where(number => Constants.UnderflowsSingle(number.Value)).DistinctBy(number => number.Block))
            {
                log.WriteLine($"warning: {CText.Describe(block)}: {Show(value)} is too small for single precision to keep its digits");
            }
        }

        if (problems.Count > 0)
        {
            throw model.Refuse(problems);
        }
    }

    private static string Show(double value) => value.ToString("G3", CultureInfo.InvariantCulture);

    private static IEnumerable<(BlockOrigin? Block, double Value)> Numbers(ModelEquations model, IReadOnlyList<Term> terms)
    {
        static bool IsNumber(Term term) => term.Kind is TermKind.Constant or TermKind.Parameter;
        return
        [
            .. terms.Where(term => !Constants.OnlyOrders(term)).SelectMany(term =>
                term.Operands.Where(IsNumber).Select(operand => operand.Value).Concat(term.Table).Select(one => (term.Block, one))),
            .. model.Initial.Concat(model.Derivatives).Where(equation => IsNumber(equation.Value))
                .Select(equation => (equation.Variable.Block, equation.Value.Value)),
        ];
    }
}
