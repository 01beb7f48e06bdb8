using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class MistakeTests
{
    [Theory]
    [InlineData("WAVEFORM(freq=0)", "freq must be")]
    [InlineData("WAVEFORM(duty=param(-1, name='d'))", "duty must be")]
    [InlineData("WAVEFORM(unit='rpm')", "rpm")]
    [InlineData("WAVEFORM(duty=2)", "duty must be")]
    [InlineData("PIECEWISE((1, 0), (0, 1))", "must ascend")]
    [InlineData("PIECEWISE(1, 2)", "(time, value) pairs")]
    [InlineData("NOISE(clock(1), scale=-1)", "scale must not")]
    [InlineData("t >> GAIN('two')", "K must be")]
    [InlineData("SUM('+*')", "signs must be")]
    [InlineData("v >> SUM('+', mode='c')", "needs 2 letters")]
    [InlineData("PROD('+')", "ops must be")]
    [InlineData("t >> CLIP(1, -1)", "min must not be above max")]
    [InlineData("v >> POW(2, matrix=True)", "square matrix")]
    [InlineData("((t + 1) * np.array([[-1, 1], [0, 2]])) >> POW(0.5, matrix=True)", "no real power")]
    [InlineData("t >> FUNCTION(lambda u: [u, u])", "np.array")]
    [InlineData("t >> FUNCTION(lambda u: None)", "returns nothing")]
    [InlineData("t >> INTERPOLATE([0, 1], [0, 1])", "outside the table")]
    [InlineData("t >> INTERPOLATE([0, 9, -inf], [0, 1, 2])", "ascending")]
    [InlineData("t >> INTERPOLATE([0, 9], [0, 1, 2])", "one entry for each x")]
    [InlineData("(v >> DEMUX(3))[0]", "nout is 3")]
    [InlineData("v >> INDEX(2)", "out of range")]
    [InlineData("v >> INDEX('a:b')", "not a slice")]
    [InlineData("t >> DICT(['a']) >> ITEM('b')", "no item 'b'")]
    [InlineData("v >> INTEGRATOR()", "give x0 the input's shape")]
    [InlineData("v >> ZOH(clock(1))", "give x0 the input's shape")]
    [InlineData("v >> INTEGRATOR([0, 0], min=[0, 0, 0])", "min is a vector of 3")]
    [InlineData("t >> LTI_SISO([1, 0, 0], [1, 1])", "improper")]
    [InlineData("t >> LTI_SISO(1, [0, 0])", "must not be zero")]
    [InlineData("t >> LTI_SISO(1, [1, 1], x0=[1, 2])", "number of states is 1")]
    [InlineData("t >> LTI_SS(np.eye(2), [1, 2, 3], [1, 0])", "B must be a 2x1 matrix")]
    [InlineData("PID(I=1, I_limit=(2, 1))", "I_limit must be")]
    [InlineData("t >> DELAY(-1)", "T must be")]
    [InlineData("t >> RATE_LIMIT(0)", "rising must be")]
    [InlineData("t >> QUANTIZE(0)", "step must be")]
    [InlineData("t >> RELAY(1, 0)", "low must not")]
    [InlineData("v >> NORM('nuc')", "whole matrix")]
    [InlineData("v >> NORM(axis=1)", "no axis 1")]
    [InlineData("v >> SLICE1((0, 1))", "(start, stop, step)")]
    [InlineData("v >> SLICE2(0)", "expected a matrix")]
    [InlineData("((t * np.ones((2, 2))) >> INVERSE()).inv", "singular")]
    public void A_bad_block_is_explained(string expression, string explanation) =>
        AssertExplained($"watch(y={expression})", explanation);

    [Theory]
    [InlineData("t >> EVENT('up', lambda block, state: None)", "direction must be")]
    [InlineData("t >> PRINT(file='log.txt')", "cannot write files")]
    [InlineData("t >> PRINT('{:q}')", "fmt")]
    [InlineData("v >> STOP()", "expected a scalar")]
    [InlineData("v >> SCOPE(vector=3)", "vector is 3")]
    [InlineData("v >> SCOPE(vector=2, labels=['a', 'b', 'c'])", "labels has 3 entries")]
    [InlineData("t >> SCOPE(scale=[1, 1])", "finite and different")]
    [InlineData("t >> SCOPE(loc='top')", "\"top\"")]
    [InlineData("v >> SCOPEXY1([0, 2])", "out of range")]
    public void A_bad_sink_is_explained(string line, string explanation) => AssertExplained(line, explanation);

    private static void AssertExplained(string line, string explanation) =>
        Assert.Contains(explanation, ErrorOf($"t = TIME()\nv = CONSTANT([1, 2])\n{line}"));
}
