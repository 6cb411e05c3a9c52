using IcePipeline.Pipeline.Date.Counting;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>
/// Pairs two lists of reflectors, keeping their order, so that the distances between neighbours agree best (the Viterbi algorithm).
/// Its score is the logarithm of how much better than chance they agree.
/// </summary>
/// <param name="Known">Where each reflector of the one list is expected, from the top down, and that depth's standard error.</param>
/// <param name="Found">The depths of the other list, in the same unit.</param>
/// <param name="FromSurface">False if one list may lie any distance below the other, as under a later flight.</param>
internal sealed record PatternMatch(IReadOnlyList<(double Depth, double Error)> Known, IReadOnlyList<double> Found, bool FromSurface)
{
    // Along a few kilometres, a year's thickness varies by about this share (traced layers of Koenig et al., 2016).
    private const double ThicknessSpread = 0.03;
    private const int MostSkipped = 12;

    /// <param name="bonus">What a pair adds to the score besides its fit; NaN rules it out.</param>
    public (double Score, List<(int Known, int Found)> Pairs) Best(Func<int, int, double> bonus)
    {
        var spacing = Found.Count == 0 ? 0 : Math.Max(1e-9, Found[^1] / Found.Count);
        var (chains, best) = (new Chain?[Known.Count, Found.Count], default(Chain));
        for (var known = 0; known < Known.Count; known++)
        {
            for (var found = 0; found < Found.Count; found++)
            {
                if (bonus(known, found) is var gain && !double.IsNaN(gain))
                {
                    var chain = chains[known, found] = BestTo(known, found, gain, chains, spacing);
                    best = chain.Score > (best?.Score ?? 0) ? chain : best;
                }
            }
        }

        var pairs = new List<(int, int)>();
        for (var chain = best; chain is not null; chain = chain.Above)
        {
            pairs.Insert(0, (chain.Known, chain.Found));
        }

        return (best?.Score ?? 0, pairs);
    }

    private Chain BestTo(int known, int found, double gain, Chain?[,] chains, double spacing)
    {
        var (depth, error) = Known[known];
        double Fit(double misfit, double thickness, double errorAbove)
        {
            var spread = Math.Sqrt(error * error + errorAbove * errorAbove + ThicknessSpread * ThicknessSpread * thickness * thickness);
            return Math.Abs(misfit) > 8 * spread ? double.NegativeInfinity : Math.Log(spacing * Student.Density(misfit, spread));
        }

        var (score, above) = (FromSurface ? Fit(Found[found] - depth, depth, error) : 0, default(Chain));
        for (var upper = Math.Max(0, known - MostSkipped); upper < known; upper++)
        {
            for (var other = Math.Max(0, found - MostSkipped); other < found; other++)
            {
                var thickness = depth - Known[upper].Depth;
                if (chains[upper, other] is { } chain && chain.Score + Fit(Found[found] - Found[other] - thickness, thickness, Known[upper].Error) is var total && total > score)
                {
                    (score, above) = (total, chain);
                }
            }
        }

        return new Chain(known, found, score + gain, above);
    }

    private sealed record Chain(int Known, int Found, double Score, Chain? Above);
}
