namespace IcePipeline.Pipeline.Stitch;

/// <summary>A layer on one side of a match.</summary>
/// <param name="Depth">Rows below the layer, or the surface, that bounds the match from above.</param>
/// <param name="AwayColumns">How far from here it was seen.</param>
/// <param name="Odds">How much likelier it is to have a partner on the other side than to have none.</param>
internal readonly record struct Mark(double Depth, double AwayColumns, double Odds);

/// <summary>
/// Pairs remembered layers with found ones, keeping their order. Every such pairing is weighed by how well each spacing agrees
/// (the forward-backward algorithm over chains of pairs), and a pair is accepted only if it holds most of the whole weight.
/// </summary>
/// <param name="Known">From the top down, as is <paramref name="Found"/>.</param>
/// <param name="Floor">The depth of the layer that bounds the match from below; infinite if none does.</param>
/// <param name="Spacing">The usual distance between layers.</param>
/// <param name="ScaleSpread">The standard deviation of the logarithm of a stretch common to all depths.</param>
internal sealed record SpacingMatch(IReadOnlyList<Mark> Known, IReadOnlyList<Mark> Found, double Floor, double Spacing, double ScaleSpread)
{
    private const double PickErrorRows = 1.1;

    // Over a few kilometres each year's thickness changes by about a tenth, beyond the change that all years share.
    private const double ThicknessSpread = 0.1;
    private const double DecorrelationColumns = 250;
    private const double ScaleStep = 0.025;
    private const double MinProbability = 0.85;
    private const int MaxSkipped = 8;

    /// <summary>For each found layer the index of the known one that it is, or -1.</summary>
    public int[] Solve()
    {
        var partners = new int[Found.Count];
        Array.Fill(partners, -1);
        if (Known.Count == 0)
        {
            return partners;
        }

        var probability = Probabilities();
        for (int found = 0, above = -1; found < Found.Count; found++)
        {
            var all = Enumerable.Range(0, Known.Count);
            var best = all.MaxBy(known => probability[known, found]);

            // A join that was missed earlier leaves two identities in one place, which are no rivals.
            var samePlace = all.Where(known => Math.Abs(Known[known].Depth - Known[best].Depth) < 0.3 * Spacing);
            if (best > above && samePlace.Sum(known => probability[known, found]) >= MinProbability)
            {
                partners[found] = above = best;
            }
        }

        return partners;
    }

    private double[,] Probabilities()
    {
        var step = Math.Min(ScaleSpread, ScaleStep);
        var steps = ScaleSpread < 0.004 ? 0 : (int)Math.Ceiling(2.5 * ScaleSpread / step);
        var logPriors = Enumerable.Range(-steps, 2 * steps + 1).Select(index => index == 0 ? 0 : -0.5 * Math.Pow(index * step / ScaleSpread, 2)).ToList();
        var weighed = new List<(Pair Pair, double LogPrior)>();
        var total = double.NegativeInfinity;
        foreach (var (index, logPrior) in logPriors.Index())
        {
            var pairs = Weigh(Math.Exp((index - steps) * step), step / 2);
            total = LogSum(total, logPrior + pairs.Aggregate(0.0, (sum, pair) => LogSum(sum, pair.LogAbove)));
            weighed.AddRange(pairs.Select(pair => (pair, logPrior)));
        }

        var probability = new double[Known.Count, Found.Count];
        foreach (var (pair, logPrior) in weighed)
        {
            probability[pair.Known, pair.Found] += Math.Exp(logPrior + pair.LogAbove + pair.LogBelow - total);
        }

        return probability;
    }

    /// <summary>The pairs that are possible at one scale, each with the weight of all chains that lead to it and on from it.</summary>
    private List<Pair> Weigh(double scale, double scaleError)
    {
        var pairs = new List<Pair>();
        for (var found = 0; found < Found.Count; found++)
        {
            for (var known = 0; known < Known.Count; known++)
            {
                var looseness = Math.Min(1, (Known[known].AwayColumns + Found[found].AwayColumns + 1) / DecorrelationColumns);
                var pair = new Pair(known, found, Found[found].Depth - scale * Known[known].Depth, looseness);
                if (Math.Abs(pair.Offset) <= 3 + 3 * Math.Sqrt(Variance(Math.Max(0, Known[known].Depth), 1, looseness, scaleError)))
                {
                    pairs.Add(pair);
                }
            }
        }

        var links = new List<(Pair Upper, Pair Lower, double LogWeight)>();
        foreach (var (index, lower) in pairs.Index())
        {
            lower.LogAbove = LogWeight(null, lower, scaleError);
            for (var earlier = index - 1; earlier >= 0 && lower.Found - pairs[earlier].Found <= MaxSkipped; earlier--)
            {
                if (pairs[earlier] is var upper && upper.Found < lower.Found && upper.Known < lower.Known && LogWeight(upper, lower, scaleError) is > -12 and var weight)
                {
                    lower.LogAbove = LogSum(lower.LogAbove, upper.LogAbove + weight);
                    links.Add((upper, lower, weight));
                }
            }
        }

        foreach (var (upper, lower, weight) in Enumerable.Reverse(links))
        {
            upper.LogBelow = LogSum(upper.LogBelow, weight + lower.LogBelow);
        }

        return pairs;
    }

    /// <summary>How much better a pair explains its found layer than chance does, given the pair above it.</summary>
    private double LogWeight(Pair? upper, Pair pair, double scaleError)
    {
        var top = upper is null ? 0 : Known[upper.Known].Depth;
        var thickness = Math.Max(0, Known[pair.Known].Depth - top);

        // An offset carries on downwards, dying away towards the floor; a layer seen just now does not share that of one long away.
        var freedom = Math.Max(0, 1 - thickness / Math.Max(1, Floor - top));
        var expected = upper is null ? 0 : upper.Offset * freedom * Math.Min(1, pair.Looseness / upper.Looseness);
        var variance = Variance(thickness, freedom, pair.Looseness, scaleError);
        var squared = Math.Pow(pair.Offset - expected, 2) / variance;

        // One pick in ten is twice as far off, as where a layer fades.
        var density = (0.9 * Math.Exp(-squared / 2) + 0.05 * Math.Exp(-squared / 8)) / Math.Sqrt(2 * Math.PI * variance);
        return Math.Log(double.Epsilon + density * Spacing * Known[pair.Known].Odds * Found[pair.Found].Odds);
    }

    private double Variance(double thickness, double freedom, double looseness, double scaleError) =>
        PickErrorRows * PickErrorRows + looseness * ThicknessSpread * ThicknessSpread * Spacing * thickness * freedom + Math.Pow(scaleError * thickness, 2);

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    private sealed record Pair(int Known, int Found, double Offset, double Looseness)
    {
        public double LogAbove { get; set; }

        public double LogBelow { get; set; }
    }
}
