using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;

namespace IcePipeline.Methods.Sounder;

/// <summary>How well the surface and the bed were picked, each against its own label.</summary>
internal static class BoundaryTally
{
    private const string Surface = "surface", Bed = "bed";

    /// <summary>Bridged picks count like any other.</summary>
    public static Tally Count(TracedLayer? surface, TracedLayer? bed, float[] trueSurface, float[] trueBed, int bins, ScoreSettings settings)
    {
        var tally = new Tally();
        Add(tally, Surface, surface, trueSurface, bins, settings);
        Add(tally, Bed, bed, trueBed, bins, settings);
        return tally;
    }

    public static OrderedDictionary<string, double> Measures(Tally sum)
    {
        MatchCounts Matches(string name) => new((long)sum.Of($"{name} matched"), (long)sum.Of($"{name} true"), (long)sum.Of($"{name} matched"), (long)sum.Of($"{name} picked"));
        double Error(string name) => sum.Of($"{name} error") / sum.Of($"{name} shared");
        double F(MatchCounts counts) => counts.True + counts.Predicted == 0 ? double.NaN : counts.F();

        var both = Matches(Surface) + Matches(Bed);
        KeyValuePair<string, double>[] measures =
        [
            new("boundary_f", F(both)), new("precision", both.Precision()), new("recall", both.Recall()),
            new("surface_f", F(Matches(Surface))), new("bed_f", F(Matches(Bed))), new("surface_mae_px", Error(Surface)), new("bed_mae_px", Error(Bed)),
        ];
        return new(measures.Where(measure => double.IsFinite(measure.Value)));
    }

    private static void Add(Tally tally, string name, TracedLayer? layer, float[] truth, int bins, ScoreSettings settings)
    {
        float[] picks = [.. truth.Select((_, trace) => layer?.BinAt(trace) ?? float.NaN)];
        int[] Pixels(float[] curve) => [.. curve.Index().Select(pick => (Trace: pick.Index, Bin: MathF.Floor(pick.Item + 0.5f)))
            .Where(pick => pick.Bin >= 0 && pick.Bin < bins).Select(pick => (int)pick.Bin * truth.Length + pick.Trace).Order()];

        var (picked, labelled) = (Pixels(picks), Pixels(truth));
        var near = new Neighbourhoods(new EdgePixels(bins, truth.Length, picked, new float[picked.Length]), labelled, settings.TolerancePixels(bins, truth.Length));
        double[] errors = [.. picks.Zip(truth, (pick, label) => (double)Math.Abs(pick - label)).Where(double.IsFinite)];
        tally.Increase($"{name} matched", new LargestMatching(near).Match([.. Enumerable.Range(0, picked.Length)]).Count(partner => partner >= 0));
        tally.Increase($"{name} picked", picked.Length);
        tally.Increase($"{name} true", labelled.Length);
        tally.Increase($"{name} shared", errors.Length);
        tally.Increase($"{name} error", errors.Sum());
    }
}
