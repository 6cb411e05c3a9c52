namespace IcePipeline.Pipeline.Score;

/// <summary>The four integers behind every boundary score. They add up exactly, so the sharding cannot change a result.</summary>
internal readonly record struct MatchCounts(long TrueMatched, long True, long PredictedMatched, long Predicted)
{
    public double Recall() => True == 0 ? 0 : (double)TrueMatched / True;

    public double Precision() => Predicted == 0 ? 0 : (double)PredictedMatched / Predicted;

    public double F() => FMeasure(Recall(), Precision());

    public static double FMeasure(double recall, double precision) => recall + precision == 0 ? 0 : 2 * recall * precision / (recall + precision);

    public static MatchCounts operator +(MatchCounts a, MatchCounts b) =>
        new(a.TrueMatched + b.TrueMatched, a.True + b.True, a.PredictedMatched + b.PredictedMatched, a.Predicted + b.Predicted);
}
