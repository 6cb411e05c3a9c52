namespace IcePipeline.Pipeline.Score;

/// <summary>The best F on a precision-recall curve, and where it lies.</summary>
internal readonly record struct BestF(double F, double Threshold, double Recall, double Precision);

/// <summary>ODS, OIS and AP from counts by threshold, as the BSDS500 benchmark defines them.</summary>
internal static class BoundaryScores
{
    public static MatchCounts[] Sum(IEnumerable<MatchCounts[]> curves, int thresholds)
    {
        var sum = new MatchCounts[thresholds];
        foreach (var curve in curves)
        {
            for (var index = 0; index < thresholds; index++)
            {
                sum[index] += curve[index];
            }
        }

        return sum;
    }

    /// <summary>ODS, for a dataset's summed counts. Recall and precision are interpolated between thresholds.</summary>
    public static BestF Best(MatchCounts[] curve)
    {
        const int steps = 99;
        var (best, lastTie) = (new BestF(-1, 0, 0, 0), 0.0);
        var atLeast = curve.Max(counts => counts.F());
        for (var step = 0; step <= (curve.Length - 1) * steps; step++)
        {
            var (low, high, share) = (curve[step / steps], curve[(step + steps - 1) / steps], step % steps / (double)steps);
            if (step % steps == 1 && (low == high || MatchCounts.FMeasure(Math.Max(low.Recall(), high.Recall()), Math.Max(low.Precision(), high.Precision())) < atLeast))
            {
                // Nothing between these two thresholds can be better than what is known.
                step += steps - 2;
                continue;
            }

            var (recall, precision) = (Between(low.Recall(), high.Recall(), share), Between(low.Precision(), high.Precision(), share));
            var point = new BestF(MatchCounts.FMeasure(recall, precision), ((double)step / steps + 1) / (curve.Length + 1), recall, precision);
            lastTie = point.F > best.F || (point.F == best.F && point.Threshold - lastTie < 1.5 / (curve.Length + 1)) ? point.Threshold : lastTie;
            best = point.F > best.F ? point : best;
        }

        // On a plateau the middle is the safest threshold.
        return best with { Threshold = (best.Threshold + lastTie) / 2 };
    }

    /// <summary>A frame's counts at its own best threshold; OIS is the F of their sum. A frame with no labels does best to predict least.</summary>
    public static MatchCounts AtOwnBest(MatchCounts[] curve) => curve[0].True == 0 ? curve[^1] : curve.MaxBy(counts => counts.F());

    /// <summary>0.01 times the sum of precision at recall 0, 0.01, … 1. Recalls that no threshold reaches add nothing.</summary>
    public static double AveragePrecision(MatchCounts[] curve)
    {
        var points = curve.GroupBy(counts => counts.Recall(), (recall, same) => (Recall: recall, Precision: same.Last().Precision())).OrderBy(point => point.Recall).ToArray();
        var sum = 0.0;
        for (int percent = 0, upper = 1; percent <= 100 && points.Length > 1; percent++)
        {
            var recall = percent / 100.0;
            if (recall < points[0].Recall || recall > points[^1].Recall)
            {
                continue;
            }

            while (points[upper].Recall < recall)
            {
                upper++;
            }

            var (low, high) = (points[upper - 1], points[upper]);
            sum += Between(low.Precision, high.Precision, (recall - low.Recall) / (high.Recall - low.Recall));
        }

        return 0.01 * sum;
    }

    // Unlike double.Lerp this gives equal ends back exactly, which finding a plateau needs.
    private static double Between(double low, double high, double share) => low + (high - low) * share;
}
