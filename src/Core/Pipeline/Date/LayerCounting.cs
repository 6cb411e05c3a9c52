namespace IcePipeline.Pipeline.Date;

/// <summary>
/// Counts years down a firn column. Each horizon may be a year's or a minor one, and years may have left none; every way of
/// counting is weighed by how even it makes the years, and summed by the forward-backward algorithm.
/// </summary>
internal sealed class LayerCounting
{
    private const int MostMinorsInARow = 8;
    private const int MostHorizons = 200;
    private const double MostDeviations = 4;

    // With fewer clear horizons than this, as in the percolation zone, nothing shows that they are yearly.
    private const int FewestClearHorizons = 5;

    // The spread of the logarithm of a year's snow. The last stands for horizons that keep no yearly rhythm.
    private static readonly double[] Spreads = [0.13, 0.21, 0.33, 0.6];
    private static readonly double[] StepFactors = [0.7, 0.78, 0.86, 0.93, 1, 1.08, 1.17, 1.28, 1.42];

    private readonly ColumnHorizon[] _horizons;
    private readonly int?[] _tiedAges;
    private readonly double _firstYear;
    private readonly int _oldest;
    private readonly bool _tied;

    private LayerCounting(ColumnHorizon[] horizons, int?[] tiedAges, double firstYear, double step)
    {
        (_horizons, _tiedAges, _firstYear) = (horizons, tiedAges, firstYear);
        _oldest = Math.Min(400, Math.Max(tiedAges.Max() ?? 0, (int)(1.5 * horizons[^1].MassMetres / step)) + 12);
        _tied = tiedAges.Any(age => age is not null);
    }

    /// <param name="firstYear">The share of a year between the last summer and the flight.</param>
    /// <param name="tiedAge">The age, in summers from 1, that the user gave a horizon.</param>
    /// <returns>For each horizon the probability of each age, with 0 for "not yearly"; null if the column cannot be counted.</returns>
    public static double[][]? Count(IReadOnlyList<ColumnHorizon> column, double firstYear, Func<ColumnHorizon, int?> tiedAge)
    {
        ColumnHorizon[] horizons = [.. column.Take(MostHorizons)];
        int?[] ties = [.. horizons.Select(tiedAge)];
        var deepestTie = Array.FindLastIndex(ties, age => age is not null);
        if (deepestTie < 0 && horizons.Count(horizon => horizon.Coverage >= 0.5) < FewestClearHorizons)
        {
            return null;
        }

        var step = deepestTie >= 0 ? horizons[deepestTie].MassMetres / (ties[deepestTie]!.Value - 1 + firstYear)
            : FirnColumn.TypicalStep([.. horizons.Select(horizon => (horizon.MassMetres, horizon.Coverage))]);
        var counting = new LayerCounting(horizons, ties, firstYear, step);
        var ages = Array.ConvertAll(horizons, _ => new double[counting._oldest + 1]);
        double[] weights = [.. Spreads.Select(spread => StepFactors.Sum(factor => counting.Weigh(step * factor, spread, ages)))];
        var total = weights.Sum();
        if (!(total > 0 && double.IsFinite(total)) || (deepestTie < 0 && weights[^1] > 0.5 * total))
        {
            return null;
        }

        foreach (var horizon in ages)
        {
            for (var age = 1; age < horizon.Length; age++)
            {
                horizon[age] /= total;
            }

            horizon[0] = Math.Max(0, 1 - horizon.Sum());
        }

        return ages;
    }

    /// <summary>Adds the weight of each horizon having each age, under one mean and spread, and gives the weight of all countings.</summary>
    private double Weigh(double step, double spread, double[][] ages)
    {
        var count = _horizons.Length;
        double[][] Table() => [.. Enumerable.Range(0, count + 1).Select(_ => new double[_oldest + 1])];

        // Node 0 is the surface, and node n the n-th horizon taken as yearly.
        var (down, up, moves) = (Table(), Table(), Moves(step, spread).ToList());
        down[0][0] = 1;
        foreach (var (from, to, years, weight) in moves)
        {
            for (var age = 0; age + years <= _oldest; age++)
            {
                down[to][age + years] += Allows(to, age + years) ? down[from][age] * weight : 0;
            }
        }

        for (var (node, rest) = (count, 1.0); node > 0 && node >= count - MostMinorsInARow; rest *= MinorWeight(node--))
        {
            Array.Fill(up[node], rest);
        }

        foreach (var (from, to, years, weight) in Enumerable.Reverse(moves))
        {
            for (var age = 0; age + years <= _oldest; age++)
            {
                up[from][age] += Allows(to, age + years) ? up[to][age + years] * weight : 0;
            }
        }

        for (var node = 1; node <= count; node++)
        {
            for (var age = 1; age <= _oldest; age++)
            {
                ages[node - 1][age] += down[node][age] * up[node][age];
            }
        }

        return up[0][0];
    }

    /// <summary>Each way from one yearly horizon to the next, ordered by where it ends.</summary>
    private IEnumerable<(int From, int To, int Years, double Weight)> Moves(double step, double spread)
    {
        // Densities are per typical step of the column itself, so that different means compete fairly.
        var unit = _horizons[^1].MassMetres / _horizons.Length;
        for (var to = 1; to <= _horizons.Length; to++)
        {
            var (horizon, skipped) = (_horizons[to - 1], 1.0);
            for (var from = to - 1; from >= Math.Max(0, to - 1 - MostMinorsInARow) && skipped > 1e-5; skipped *= from > 0 ? MinorWeight(from) : 0, from--)
            {
                var mass = Math.Max(1e-6, horizon.MassMetres - (from > 0 ? _horizons[from - 1].MassMetres : 0));
                var missed = MissedYearOdds(horizon, from > 0 ? _horizons[from - 1] : horizon);
                for (var years = 1; years <= _oldest; years++)
                {
                    // Winter snow is a less certain share of the year's than its length says.
                    var (duration, sigma) = from == 0 ? (years - 1 + _firstYear, double.Hypot(spread, 0.15 / (years - 1 + _firstYear))) : (years, spread / Math.Sqrt(years));
                    var deviations = Math.Log(mass / (duration * step)) / sigma;

                    // Years go missing in runs, so a long gap is not much rarer than a short one.
                    if (years == 1 || deviations is > -MostDeviations and < MostDeviations || (_tied && from == to - 1))
                    {
                        yield return (from, to, years, skipped * (years == 1 ? 1 : missed / Math.Pow(years - 1, 2)) * HeavyTailed(deviations) * unit / (sigma * mass));
                    }
                    else if (deviations < 0)
                    {
                        break;
                    }
                }
            }
        }
    }

    private bool Allows(int node, int age) => (_tiedAges[node - 1] ?? age) == age;

    /// <summary>The odds against a horizon being yearly. Everything fades with depth, so it is judged beside the best of the next few.</summary>
    private double MinorWeight(int node)
    {
        var (horizon, peers) = (_horizons[node - 1], _horizons[(node - 1)..Math.Min(_horizons.Length, node + 3)]);
        var (lessSure, asLong) = (peers.Max(peer => peer.Confidence) - horizon.Confidence, horizon.Coverage / peers.Max(peer => peer.Coverage));
        return _tiedAges[node - 1] is not null ? 0 : Math.Min(3, Math.Exp(25 * lessSure - 5 * asLong - 0.5));
    }

    /// <summary>A year hides easily among horizons that themselves come and go.</summary>
    private static double MissedYearOdds(ColumnHorizon one, ColumnHorizon other)
    {
        static double Faintness(ColumnHorizon horizon) => 1 - horizon.Coverage * Math.Clamp((horizon.Confidence - 0.6) / 0.3, 0, 1);
        return 0.008 + 0.5 * Math.Pow((Faintness(one) + Faintness(other)) / 2, 2);
    }

    /// <summary>Student's density with eight degrees of freedom: an odd year must not upset the count.</summary>
    private static double HeavyTailed(double deviations) => 0.3867 * Math.Pow(1 + deviations * deviations / 8, -4.5);
}
