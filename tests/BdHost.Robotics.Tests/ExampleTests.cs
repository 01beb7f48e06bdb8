using System.Reflection;

namespace BdHost.Robotics.Tests;

public class ExampleTests
{
    public static TheoryData<string> BlockExamples =>
    [
        .. new[] { typeof(SpatialPlugin), typeof(RoboticsPlugin), typeof(VisionPlugin) }
            .SelectMany(plugin => plugin.Assembly.GetTypes())
            .Select(type => type.GetCustomAttribute<BlockAttribute>()?.Example).OfType<string>(),
    ];

    [Theory]
    [MemberData(nameof(BlockExamples))]
    public void Each_blocks_example_makes_that_block(string example) =>
        Assert.StartsWith(Assert.Single(Load(example).Blocks).TypeName + "(", example);

    [Theory]
    [InlineData("arm", "tool[2]", 0.35, 0.005)]
    [InlineData("picker", "grasp[1]", 0.2, 1e-6)]
    [InlineData("vehicle", "offset", 0, 0.2)]
    [InlineData("quadrotor", "pose[2]", -3, 0.3)]
    [InlineData("visual_servo", "position[2]", -1, 0.005)]
    public void Each_example_does_its_job_and_allocates_nothing_while_it_runs(
        string name, string column, double goal, double tolerance)
    {
        Model model = Load(Example(name)).Compile();
        Assert.Empty(model.Warnings);
        Simulation run = model.Start();
        run.AdvanceTo(2);

        long before = GC.GetAllocatedBytesForCurrentThread();
        run.Finish();

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
        Assert.Equal(goal, run[column], tolerance);
    }

    [Theory]
    [InlineData("rk45")]
    [InlineData("dop853")]
    [InlineData("radau")]
    [InlineData("bdf")]
    public void The_quadrotors_gentle_lift_off_is_not_taken_for_a_string_of_landings(string solver)
    {
        var experiment = new Experiment { Solver = solver, EndTime = 2 };
        Simulation run = Load(Example("quadrotor")).Compile().Start(new RunOptions { Experiment = experiment });
        run.Finish();
        Assert.InRange(run.Statistics.Events, 1, 5);
        Assert.InRange(run["pose[2]"], -0.4, -0.1);
    }

    [Fact]
    public void Searching_for_a_pose_allocates_nothing()
    {
        Simulation run = Load("""
            camera, P = CentralCamera.Default(), mkgrid(2, 0.5)
            image = TIME() >> FUNCTION(lambda t: camera.project_point(P, SE3.Tz(-2 - t)) + np.eye(4)[0:2])
            watch(T=image >> ESTPOSE_P(camera, P))
            experiment(T=2, dt=0.1)
            """).Compile().Start();
        run.AdvanceTo(0.5);

        long before = GC.GetAllocatedBytesForCurrentThread();
        run.Finish();

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
    }

    [Theory]
    [InlineData("arm")]
    [InlineData("vehicle")]
    [InlineData("quadrotor")]
    [InlineData("visual_servo")]
    public void Each_picture_has_a_trail_and_a_body_that_moves_within_its_bounds(string name)
    {
        Figure figure = Draw(Example(name));
        static double[] Xs(Frame frame) => [.. frame.Curves.SelectMany(curve => curve.X)];
        Assert.Contains(figure.Curves, curve => curve.X.Count > 100);
        Assert.InRange(figure.Frames.Count, 100, 200);
        Assert.NotEqual(Xs(figure.Frames[0]), Xs(figure.Frames[^1]));
        Assert.All(figure.Frames.SelectMany(Xs), x => Assert.InRange(x, figure.XRange!.Value.From, figure.XRange.Value.To));
    }

    [Fact]
    public void A_view_in_space_has_axes_whose_numbers_locate_what_is_drawn()
    {
        Figure figure = Draw("""
            state = TIME() >> FUNCTION(lambda t: {"x": np.array([13, 22, -3, 0, 0, 0])})
            state >> MULTIROTORPLOT(Quadrotor(), scale=[10, 14, 20, 24, 4])
            """);
        Assert.Equal(["x (m)", "y (m)", "z (m)"], figure.Annotations.Take(3).Select(name => name.Text));

        // The projection is linear, so a point is one corner plus the way along each axis. The corner is (10, 24, 0).
        Signal At(string text) => figure.Annotations.Where(one => one.Text == text).Select(one => Vector(one.X, one.Y)).Single();
        Signal expected = At("13") + (At("22") - At("24")) + (At("−3") - At("0"));
        Curve path = figure.Curves.Single(curve => curve.Label == "path");
        Assert.Equal(expected.ToArray(), [path.X[^1], path.Y[^1]], (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData("[0, 10]")]
    [InlineData("'[-1, 5.5, 0, 10]'")]
    public void A_vehicle_is_drawn_where_it_is_and_points_the_way_it_faces(string scale)
    {
        Figure figure = Draw($"CONSTANT([3, 4, pi / 2]) >> VEHICLEPLOT(shape='triangle', size=2, scale={scale})");
        Curve body = figure.Frames[^1].Curves[0];
        Near(Vector(3, 5), Vector([.. body.X.Zip(body.Y, (x, y) => new[] { x, y }).MaxBy(point => point[1])!]));
        Assert.Equal((0, 10), figure.YRange);
    }

    [Theory]
    [InlineData("False", false)]
    [InlineData("True", true)]
    public void An_image_has_v_downwards_and_keeps_old_marks_only_if_asked(string retain, bool keeps)
    {
        Figure figure =
            Draw($"TIME() >> FUNCTION(lambda t: np.array([t, 7])) >> IMAGEPLANE(CentralCamera.Default(), retain={retain})");
        Curve marks = Assert.Single(figure.Frames[^1].Curves);
        Assert.Equal((1000, 0), figure.YRange);
        Assert.Equal((5, 7), (marks.X[^1], marks.Y[^1]));
        Assert.Equal(keeps, marks.X.Count > 1);
    }

    private static string Example(string name) => File.ReadAllText(Path.Combine(Examples, $"{name}.bds"));
}
