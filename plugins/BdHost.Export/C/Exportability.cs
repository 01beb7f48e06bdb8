using System.Globalization;

namespace BdHost.Export;

/// <summary>Finds what a model has that C cannot.</summary>
internal static class Exportability
{
    /// <exception cref="ModelException">With every block that cannot be exported.</exception>
    public static void Check(ModelEquations model, bool isSingle, TextWriter log)
    {
        IReadOnlyList<Term> terms = model.AllTerms();

        // A kind after the last that is known here comes from a later release.
        List<(BlockOrigin?, string)> problems =
        [
            .. terms.Where(term => term.Kind is TermKind.Opaque or > TermKind.Element).Select(term => (
                term.Block ?? terms.FirstOrDefault(user => user.Operands.Contains(term))?.Block,
                $"it cannot be exported, as it needs {(term.Name == "" ? term.Kind : term.Name)}; "
                + "replace it, or export a part without it by --subsystem")).DistinctBy(problem => problem.Item1),
        ];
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
                log.WriteLine($"warning: {CText.Describe(block)}: {Show(value)} is too small for single precision");
            }
        }

        if (problems.Count > 0)
        {
            throw model.CannotExport(problems);
        }
    }

    private static string Show(double value) => value.ToString("G3", CultureInfo.InvariantCulture);

    private static IEnumerable<(BlockOrigin? Block, double Value)> Numbers(ModelEquations model, IReadOnlyList<Term> terms)
    {
        static bool IsNumber(Term term) => term.Kind is TermKind.Constant or TermKind.Parameter;
        return
        [
            .. terms.Where(term => !Constants.OnlyOrders(term)).SelectMany(term =>
                term.Operands.Where(IsNumber).Select(operand => operand.Value).Concat(term.Table)
                    .Select(value => (term.Block, value))),
            .. model.InitialValues.Concat(model.Derivatives).Where(equation => IsNumber(equation.Value))
                .Select(equation => (equation.Variable.Block, equation.Value.Value)),
        ];
    }
}
