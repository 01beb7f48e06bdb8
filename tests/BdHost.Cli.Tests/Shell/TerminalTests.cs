using System.Diagnostics;

namespace BdHost.Cli.Tests;

/// <summary>Each answer that is waited for is computed, so that the echo of what was typed cannot be taken for it.</summary>
public sealed class TerminalTests : Sandbox
{
    private const string Endless = "watch(y=WAVEFORM('sine') >> INTEGRATOR()); experiment(T=1e9, dt=1000, max_step=0.01)";
    private const string Colour = @"\e\[(\d+;)*(3[0-8]|9[0-7])[;m]";

    [TerminalFact]
    public void EditsCompletesAndRemembers()
    {
        using (var shell = new PseudoTerminal(Root))
        {
            shell.Enter("def triple(x):\r  y = 3 * x\r\r  return y\r\rprint(triple(37))");
            shell.Expect("111\r\n");
            shell.Enter("g = INTERPOLA\t(x=[0, 1], y=[0, 1], ti\tTrue); print(g, 2 * 111)");
            shell.Expect("<INTERPOLATE 'g'> 222");
            Assert.Matches(Colour, shell.Written);
            shell.Enter("print(4 * 111)");
            shell.Expect("444\r\n(?s).*>>> ");
            shell.Type("\x04");
            Assert.Equal(0, shell.WaitForExit());
        }

        using var later = new PseudoTerminal(Root);
        later.Enter("\e[A");
        later.Expect("444\r\n");
    }

    [TerminalFact]
    public void CtrlCStopsARunAndKeepsItsRows()
    {
        using var shell = new PseudoTerminal(Root);
        shell.Enter(Endless + "; out = run()");
        shell.Expect("running .*%");
        shell.Type("\x03");
        shell.Expect("interrupted at t = ");
        shell.Enter("print('rows', len(out.t) > 0, out.t[-1] < 1e9)");
        shell.Expect("rows True True");
    }

    [TerminalFact]
    public void ANarrowWindowWithoutColourGetsAPlotThatFits()
    {
        using var shell = new PseudoTerminal(Root, width: 36, variables: "NO_COLOR=1");
        shell.Enter("t = TIME(); watch(up=t, down=-t); plot(run())");
        string chart = shell.Expect("(?s) *\\d+ ┤.*down +t\r\n");
        Assert.All(chart.Split("\r\n"), line => Assert.InRange(line.Length, 0, 35));
        shell.Expect(">>> ");
        shell.Type("PI\t");
        shell.Expect("PIECEWISE");
        Assert.DoesNotMatch(Colour, shell.Written);
    }

    [TerminalFact]
    public void ADumbTerminalGetsPlainPrompts()
    {
        using var shell = new PseudoTerminal(Root, variables: "TERM=dumb");
        shell.Enter("for i in [5]:\r  print(i * 111)\r");
        shell.Expect(@"\.\.\. 555");
        shell.Enter("exit");
        Assert.Equal(0, shell.WaitForExit());
        Assert.DoesNotContain('\e', shell.Written);
    }

    [TerminalFact]
    public void ARunInRealTimeHasALiveScope()
    {
        Write("m.bds", "watch(ramp=TIME())");
        using var run = new PseudoTerminal(Root, "run m.bds --realtime -T 1000 --dt 0.05");
        run.Expect("(?s)┤.*ramp.*t = 0.00 of 1000.*\e\\[\\d+A.*t = [1-9]");
        run.Type("\x03");
        run.Expect(@"interrupted at t = \d\d?\d?\b");
        Assert.Equal(1, run.WaitForExit());
    }

    [Fact]
    public async Task APipeGetsNoPromptAndAnAnswerToEachLine()
    {
        using Process program = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(ProgramFolder, "bdhost.dll")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["BDHOST_CONFIG"] = At("user"), ["BDHOST_PATH"] = null },
        })!;
        await program.StandardInput.WriteLineAsync("oops\n6 * 7");
        Assert.Equal("42", await program.StandardOutput.ReadLineAsync());
        program.StandardInput.Close();
        Assert.Equal("", await program.StandardOutput.ReadToEndAsync());
        Assert.StartsWith("<input>:1: error: the name 'oops'", await program.StandardError.ReadToEndAsync());
        await program.WaitForExitAsync();
        Assert.Equal(1, program.ExitCode);
    }
}
