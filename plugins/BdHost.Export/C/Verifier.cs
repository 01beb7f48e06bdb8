using System.Globalization;

namespace BdHost.Export;

/// <summary>Compiles an export, runs it through the model's experiment, and compares it with the simulator.</summary>
internal static class Verifier
{
    // Both take the same steps, so they differ by rounding alone. These leave room for a model to amplify that.
    private const double DoubleTolerance = 1e-7;
    private const double SingleTolerance = 1e-3;

    // A column that is nothing but rounding noise is judged against this share of the largest.
    private const double NoiseShare = 1e-3;

    /// <returns>What was found, in a line.</returns>
    /// <exception cref="ModelException">There is no compiler, either run fails, or they disagree.</exception>
    public static string Verify(ModelEquations model, CProgram program, bool isSingle, TextWriter log)
    {
        using CCompiler compiler = CCompiler.Find() ?? throw new ModelException($"cannot verify, as {CCompiler.Missing}");
        int inputs = program.Storage.Inputs.Paths.Count;
        IReadOnlyList<double[]> reference = Simulate(model, program.Step, log);

        Dictionary<string, string> files = inputs > 0 ? program.Files("api") : program.Files("api", "experiment");
        files["main.c"] = program.Template.Expand(inputs > 0 ? "replay.c" : "main.c");
        string executable = compiler.Build(files, "verify.exe", "main.c", $"{program.Name}.c");
        (int status, string output, string errors) = compiler.Run(executable, [], string.Join('\n',
            reference.Select(row => string.Join(' ', row[1..(1 + inputs)].Select(value => Show(value, "R"))))));
        if (status != 0)
        {
            throw new ModelException($"the C fails where the simulator does not: {errors.Trim().Replace("error: ", "")}");
        }

        log.Write(errors);
        static string[] Lines(string text) => text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        string[] columns = ["t", .. model.Outputs.SelectMany(signal => signal.Columns)];
        int headerLines = inputs > 0 ? 1 : Lines($"{string.Join(',', columns)},").Length;
        return Compare(
            columns, [.. reference.Select(row => (double[])[row[0], .. row[(1 + inputs)..]])],
            [.. Lines(output).Skip(headerLines).Select(line => Array.ConvertAll(line.Split(','), Parse))],
            isSingle ? SingleTolerance : DoubleTolerance);
    }

    private static IReadOnlyList<double[]> Simulate(ModelEquations model, double step, TextWriter log)
    {
        try
        {
            return model.Simulate(step, (input, time) => TestSignal(model, input, time));
        }
        catch (ModelException)
        {
            log.WriteLine($"cannot verify, as the simulator fails with rk4 in steps of {Show(step, "R")} s; "
                + "a stiff model needs a shorter --max-step");
            throw;
        }
    }

    /// <summary>What an input that nothing feeds is given: two sines, of other frequencies for each input.</summary>
    private static double TestSignal(ModelEquations model, int input, double time)
    {
        const double SlowCycles = 2;
        const double FastCycles = 13;
        const double FastAmplitude = 0.25;
        double span = model.EndTime - model.StartTime;
        double angle = span > 0 ? Math.Tau * Math.Sqrt(input + 2) * (time - model.StartTime) / span : 0;
        return Math.Sin(SlowCycles * angle + 1) + FastAmplitude * Math.Sin(FastCycles * angle);
    }

    private static string Compare(string[] columns, double[][] wanted, double[][] got, double tolerance)
    {
        if (wanted.Length != got.Length)
        {
            throw new ModelException($"the C gives {got.Length} rows, and the simulator {wanted.Length}");
        }

        double[] peaks = [.. columns.Select((_, column) => wanted.Select(row => Math.Abs(row[column])).DefaultIfEmpty().Max())];
        double floor = Math.Max(NoiseShare * peaks.Skip(1).Max(), double.Epsilon);
        double largest = 0;
        for (int row = 0; row < wanted.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                double difference = Math.Abs(got[row][column] - wanted[row][column]) / Math.Max(peaks[column], floor);
                largest = difference <= tolerance ? Math.Max(largest, difference) : throw new ModelException(
                    $"the C and the simulator disagree: at t = {Show(wanted[row][0], "G9")}, {columns[column]} is "
                    + $"{Show(got[row][column], "G9")} in the C and {Show(wanted[row][column], "G9")} in the simulator");
            }
        }

        return $"verified: {wanted.Length} rows agree with the simulator to {Show(largest, "0.#e0")} "
            + "of each output's largest size";
    }

    private static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static string Show(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
