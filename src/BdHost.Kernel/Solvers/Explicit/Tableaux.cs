namespace BdHost.Kernel;

/// <summary>The explicit methods of low order.</summary>
internal static class Tableaux
{
    public static Tableau Euler => field ??= new(order: 1, nodes: [0], rows: [[]], weights: [1], errors: [], dense: []);

    /// <summary>Kutta's classical method (1901). Its dense output has order 3.</summary>
    public static Tableau Classical => field ??= new(
        order: 4,
        nodes: [0, 0.5, 0.5, 1],
        rows: [[], [0.5], [0, 0.5], [0, 0, 1]],
        weights: [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6],
        errors: [],
        dense: []);

    /// <summary>The 5(4) pair of Dormand and Prince (1980), with Shampine's dense output of order 4 (1986).</summary>
    public static Tableau DormandPrince54 => field ??= new(
        order: 5,
        nodes: [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1],
        rows:
        [
            [],
            [1.0 / 5],
            [3.0 / 40, 9.0 / 40],
            [44.0 / 45, -56.0 / 15, 32.0 / 9],
            [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
            [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
            [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
        ],
        weights: [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
        errors: [[71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40]],
        dense:
        [
            [
                -12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
                701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
            ],
        ]);
}
