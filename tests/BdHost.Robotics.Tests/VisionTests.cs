using static System.Math;
using static BdHost.LinearAlgebra;

namespace BdHost.Robotics.Tests;

public class VisionTests
{
    private const string Viewing = """
        camera = CentralCamera.Default(pose=SE3(1, 2, 3) * SE3.Rx(0.5))
        wander = np.array([1.1, 1.7, 2.3, 2.9, 3.7, 4.3])
        def place(t):
            s = np.sin(wander * t)
            return SE3(s[0], s[1], 5 + 3 * s[2]) * SE3.RPY([1.2 * s[3], 1.2 * s[4], 3 * s[5]])
        truth = TIME() >> FUNCTION(place)

        """;

    [Fact]
    public void A_central_camera_projects_through_its_intrinsics()
    {
        Results results = Run("""
            view = CAMERA(CentralCamera(f=0.01, rho=[1e-5, 2e-5], imagesize=[640, 480]))
            connect(CONSTANT([1, 2, 4]), view.P)
            connect(TIME() >> FUNCTION(lambda t: SE3.Tz(-t)), view.pose)
            watch(p=view)
            """);
        Assert.Equal(["p[0][0]", "p[1][0]"], results.Columns);
        results.Follows("p", t => Vector(320 + 1000 / (4 + t), 240 + 1000 / (4 + t)));
    }

    [Fact]
    public void Only_a_spherical_camera_sees_behind_itself()
    {
        Assert.All(CentralCamera.Default().Project(Vector(0, 1, -1)).ToArray(), pixel => Assert.True(double.IsNaN(pixel)));
        Assert.Contains(
            "behind the camera",
            Failure("watch(p=TIME() >> FUNCTION(lambda t: CentralCamera().project_point([0, 0, 0.6 - t])))"));
        Near(Vector(PI / 2, 3 * PI / 4), new SphericalCamera().Project(Vector(0, 1, -1)));
    }

    [Theory]
    [InlineData("CentralCamera(f=2, rho=[0.1, 0.2], pp=[3, 4])", "P[2]")]
    [InlineData("SphericalCamera()", "[np.linalg.norm(P[:, i]) for i in range(2)]")]
    public void The_interaction_matrix_is_the_derivative_of_the_image_by_the_cameras_motion(string camera, string depth)
    {
        Diagram diagram = Load($"""
            camera = {camera}
            P = np.array([[1, -2], [0.5, 1], [3, 4]])
            motion, view, J = CONSTANT(np.zeros(6), name="motion"), CAMERA(camera, name="view"), VISJAC_P(camera, {depth})
            connect(CONSTANT(P), view[0])
            connect(motion >> DELTA2TR(), view[1])
            watch(J=view >> J)
            """);
        Signal slope = diagram.Linearize([diagram["motion"]], [diagram["view"]]).D;
        Near(Signal.Concatenate(slope[..6], slope[12..18], slope[6..12], slope[18..]), diagram.Compile().Run().At("J", 0));
    }

    [Fact]
    public void A_square_grid_goes_round_and_any_other_goes_in_order()
    {
        Near(new double[,] { { -1, -1, 1, 1 }, { -1, 1, 1, -1 }, { 3, 3, 3, 3 } }, PointSets.Grid(2, 2, SE3.Tz(3)));
        Near(new double[,] { { -1, -1, -1, 1, 1, 1 }, { -2, 0, 2, -2, 0, 2 } },
            PointSets.Grid(Vector(2, 3), Vector(2, 4))[..2, ..]);
    }

    [Theory]
    [InlineData("mkgrid(2, 0.5)")]
    [InlineData("mkgrid(2, 0.02)")]
    [InlineData("mkgrid(3, 1, pose=SE3.Tx(0.3) * SE3.Ry(0.2))")]
    [InlineData("np.array([[0, 0.5, 0, 0], [0, 0, 0.4, 0], [0, 0, 0, 0.6]])")]
    [InlineData("np.array([[0, 0.4, 0.4, 0, 0.1], [0, 0, 0.3, 0.3, 0.1], [0, 0.05, 0, -0.1, 0.3]])")]
    public void The_true_pose_is_found_from_unrelated_views(string points)
    {
        Results results = Run(
            Viewing + $"""
            P = {points}
            image = truth >> FUNCTION(lambda T: camera.project_point(T * P, SE3()))
            watch(truth=truth, seen=image >> ESTPOSE_P(camera, P, frame="camera"), world=image >> ESTPOSE_P(camera, P))
            """,
            end: 60, dt: 1);
        results.Follows("seen", t => results.At("truth", (int)t), 1e-6);
        Near(Multiply((new SE3(1, 2, 3) * SE3.Rx(0.5)).A, Vector(results.At("truth", 7)).Reshape(Shape.Matrix(4, 4))),
            results.At("world", 7), 1e-6);
    }

    [Fact]
    public void With_noise_the_estimate_fits_better_than_the_truth()
    {
        Results results = Run(
            Viewing + """
            P = mkgrid(2, 0.5)
            see = lambda: FUNCTION(lambda T: camera.project_point(T * P, SE3()))
            size = lambda: FUNCTION(np.linalg.norm)
            noise = TIME() >> FUNCTION(lambda t: 2 * np.sin(np.arange(1, 9)**2 * (t + 1)).reshape(2, 4))
            image = (truth >> see()) + noise
            watch(noise=noise >> size(), left=((image >> ESTPOSE_P(camera, P, "camera") >> see()) - image) >> size())
            """,
            end: 60, dt: 1);
        Assert.All(results["left"].Zip(results["noise"]), row => Assert.InRange(row.First, 0, row.Second));
    }

    [Theory]
    [InlineData("mkgrid([1, 3])", "at least four")]
    [InlineData("mkgrid([1, 5])", "one line")]
    [InlineData("mkgrid(3)", "2x9 matrix")]
    public void Points_that_cannot_give_a_pose_are_refused(string points, string cause) =>
        Assert.Contains(cause, Failure($"watch(T=CONSTANT(np.ones((2, 4))) >> ESTPOSE_P(CentralCamera(), {points}))"));
}
