using System.Diagnostics;

namespace BdHost.Cli.Tests;

/// <summary>Exports scripts, and compiles and runs the C with every warning as an error.</summary>
public abstract class ExportSandbox : Sandbox
{
    protected const string Controller = """
        K = param(2)
        inputs = INPORT(2, onames=["measured", "demand"])
        outputs = OUTPORT(2, inames=["drive", "slow"])
        pid = PID_S(clock(0.01), P=K, I=5)
        connect(inputs[0], pid[0])
        connect(inputs[1], pid[1])
        outputs[0] = pid
        outputs[1] = CONSTANT(1 / 0.03) >> INTEGRATOR_S(clock(0.03))
        """;

    protected const string Ball = """
        e = param(0.8)
        # Either way counts, so a bounce must not be taken for a second crossing.
        ball = SYSTEM(lambda t, x, u: np.array([x[1], -10]), x0=[5, 0], nin=0, event=lambda t, x, u: x[0],
                      update=lambda t, x, u: np.array([x[0], -e * x[1]]))
        watch(x=ball)
        """;

    protected const string Sliding = """
        x = INTEGRATOR(x0=1)
        relay = SWITCH()
        connect(CONSTANT(-1.5), relay[0])
        connect(x, relay[1])
        connect(CONSTANT(0.5), relay[2])
        connect(relay, x)
        watch(x=x)
        experiment(T=2, dt=0.5)
        """;

    // x' = -x(t - 1) from x = 1, with nothing before the start; and a pulse that goes round a delay for ever.
    protected const string DelayedLoop = """
        x = INTEGRATOR(x0=1)
        x[0] = -(x >> DELAY(1))
        echo = DELAY(0.31)
        echo[0] = echo + PIECEWISE((0, 0), (0.1, 1), (0.2, 0))
        watch(x=x, echoes=echo >> INTEGRATOR())
        experiment(T=4, dt=1, max_step=0.07)
        """;

    private const string Compiler = "cc";

    protected static double[][] DelayedLoopRows => [[0, 1, 0], [1, 1, 0.2], [2, 0, 0.54], [3, -0.5, 0.9], [4, -1.0 / 6, 1.2]];

    protected static string? WhyNoCompiler => InstalledPrograms.Named(Compiler).Any() ? null : "this needs a C compiler, cc";

    protected Outcome Export(string script, params string[] options) =>
        Bdhost(["export", Write("plant.bds", script), "--to", "c", "--out", At("c"), .. options]);

    /// <summary>Exports with a main.c, and runs that.</summary>
    protected Outcome RunMain(string script, params string[] options)
    {
        Succeed(Export(script, ["--main", .. options]));
        return CompileAndRun(Directory.GetFiles(At("c"), "*.c"));
    }

    /// <summary>Runs the body of a main function, in which <c>ROW(a, b)</c> prints a row of two numbers.</summary>
    protected Outcome Drive(string include, string body, params string[] arguments) => CompileAndRun([Write("driver.c", $$"""
        #include "{{include}}"
        #include <stdio.h>
        #define ROW(a, b) printf("%.17g,%.17g\n", (double)(a), (double)(b))
        int main(void) { puts("header"); { {{body}} } return 0; }

        """), .. arguments]);

    protected Outcome CompileAndRun(string[] arguments)
    {
        Succeed(Execute(Compiler,
            ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Werror", .. arguments, "-lm", "-o", At("program")]));
        return Execute(At("program"));
    }

    protected static void Succeed(Outcome outcome) => Assert.True(outcome.Status == 0, outcome.Error);

    protected static void AssertClose(double[][] expected, double[][] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), rows => Assert.Equal(rows.First, rows.Second, (a, b) => Math.Abs(a - b) <= tolerance));
    }

    protected static Outcome Execute(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, errors.Result);
    }

    public sealed class CompilerFactAttribute : FactAttribute
    {
        public CompilerFactAttribute() => Skip = WhyNoCompiler;
    }

    public sealed class CompilerTheoryAttribute : TheoryAttribute
    {
        public CompilerTheoryAttribute() => Skip = WhyNoCompiler;
    }
}
