using System.Numerics;

namespace BdHost.Blocks.Robotics;

[Block("MULTIROTORPLOT", "Draws a multirotor, and its path.", Category = "Multirotors", Example = "MULTIROTORPLOT(Quadrotor())",
    Details = "The input is the dict that MULTIROTOR gives. The front rotor is red.")]
public sealed class MultirotorPlot : Block
{
    private const int RimPoints = 24;

    // The sine and the cosine at each point of a rotor's rim.
    private static readonly (float Sin, float Cos)[] s_rim =
        [.. Enumerable.Range(0, RimPoints + 1).Select(i => MathF.SinCos(MathF.Tau * i / RimPoints))];

    [Parameter("model", Airframe.Help)]
    public required IReadOnlyDictionary<string, object?> Model { get; init; }

    [Parameter("scale", "The space to show: [xmin, xmax, ymin, ymax, height]. It grows to hold the path.")]
    public IReadOnlyList<double> Scale { get; init; } = [-2, 2, -2, 2, 10];

    [Parameter("flapscale", "How much to exaggerate the tilt of the rotors.")]
    public Expr FlapScale { get; init; } = 1;

    [Parameter("projection", "\"ortho\" or \"perspective\".")]
    public SceneProjection Projection { get; init; }

    protected override void Define(BlockBuilder block)
    {
        if (Scale is not [var left, var right, var back, var front, > 0] || !(left < right && back < front))
        {
            throw new ModelException("scale must be [xmin, xmax, ymin, ymax, height], with each minimum below its maximum");
        }

        var model = new Airframe(Model);
        Input input = block.Input("x");
        block.Display(() => Skeleton(model, input.Value.As<DictionarySignal>("the dictionary that MULTIROTOR gives")), Draw);
    }

    /// <summary>A row for the centre, and for each rotor its hub and two radii of its disc, in axes that have z up.</summary>
    private Signal Skeleton(Airframe model, DictionarySignal state)
    {
        Signal x = state["x"].RequireVector(6, "the item x");
        SE3 body = SE3.Rx(Math.PI) * SE3.Trans(x[..3]) * SE3.Rpy(x[5], x[4], x[3]);
        Signal Flap(string key) => FlapScale * (state.Keys.Contains(key) ? state[key] : null).VectorOrZeros(model.Rotors, key);
        Signal a = Flap("a1s");
        Signal b = Flap("b1s");
        List<Signal> rows = [body.Translation];
        for (int i = 0; i < model.Rotors; i++)
        {
            Signal disc = model["r"] * (body * SE3.FromAxes(Signal.Vector(0, 1, 0), Flight.DiscAxis(a[i], b[i]))).R;
            rows.AddRange(body.Transform(model.Hub(i)), disc.Column(0), disc.Column(1));
        }

        return Signal.Concatenate(rows);
    }

    private Figure Draw(Recording recording)
    {
        Vector3[] trail = Scene.Trail(recording, 0);
        var scene = new Scene(
            [new((float)Scale[0], (float)-Scale[3], 0), new((float)Scale[1], (float)-Scale[2], (float)Scale[4]), .. trail],
            Projection)
        {
            IsZDown = true,
        };
        return scene.Figure(
            [scene.Shadow(trail, 1), scene.Line(trail, Look.Trail) with { Label = "path" }],
            recording.EvenlySpaced(Look.Frames).Select(sample =>
                new Frame(recording.Times[sample], [.. Flyer(scene, Scene.Points(recording, sample))])));
    }

    private static IEnumerable<Curve> Flyer(Scene scene, Vector3[] rows)
    {
        const int rowsInRotor = 3;
        Vector3 center = rows[0];
        int rotors = (rows.Length - 1) / rowsInRotor;
        var arms = new Vector3[2 * rotors];
        for (int rotor = 0; rotor < rotors; rotor++)
        {
            arms[2 * rotor] = center;
            arms[2 * rotor + 1] = rows[1 + rowsInRotor * rotor];
        }

        yield return scene.Shadow(arms, 3);
        yield return scene.Line(
            [center, center with { Z = scene.Floor }],
            new CurveStyle { Color = "#8a919c", Width = 1, Line = LinePattern.Dotted });
        yield return scene.Line(arms, new CurveStyle { Color = Look.Dark, Width = 3 });
        for (int rotor = 0; rotor < rotors; rotor++)
        {
            int hub = 1 + rowsInRotor * rotor;
            yield return scene.Line(
                Array.ConvertAll(s_rim, angle => rows[hub] + angle.Cos * rows[hub + 1] + angle.Sin * rows[hub + 2]),
                new CurveStyle { Color = rotor == 0 ? "#d62728" : Look.Body, Width = 1, Filled = true, Opacity = 0.8 });
        }
    }
}
