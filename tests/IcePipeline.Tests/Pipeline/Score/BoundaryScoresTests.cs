using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Tests.Pipeline.Score;

public sealed class BoundaryScoresTests
{
    [Fact]
    public void A_doubled_line_is_half_wrong_and_a_shifted_one_fails_only_the_strict_score()
    {
        static int[] Line(int row) => [.. Enumerable.Range(row * 100, 100)];
        var predicted = new EdgePixels(1000, 100, [.. Line(204), .. Line(197)], [.. Enumerable.Repeat(0.8f, 100), .. Enumerable.Repeat(0.4f, 100)]);

        var counts = MatchCurves.Of(predicted, new LayerLabels(100, 1000, [Level(200)]), new ScoreSettings(Thresholds: 9));

        Assert.Equal([.. Enumerable.Repeat(new MatchCounts(100, 100, 100, 200), 4), .. Enumerable.Repeat(new MatchCounts(100, 100, 100, 100), 4), new(0, 100, 0, 0)], counts.Whole());
        Assert.All(counts.Strict, strict => Assert.Equal(0, strict.TrueMatched));
        Assert.Equal(0.65, BoundaryScores.Best(counts.Whole()).Threshold, 1e-9);
    }

    [Fact]
    public void Layer_error_is_the_mean_over_pairs_with_the_missed_and_spurious_beside_it()
    {
        static TracedLayer Traced(float[] bins) => new(0, bins, new float[bins.Length], new bool[bins.Length]);
        var labels = new LayerLabels(100, 1000, [Level(100), Level(106), Level(300), Level(400)]);

        var errors = LayerErrors.Of([Traced(Level(101)), Traced(Level(108)), Traced(Level(200)), Traced(Level(300)[..30])], labels, tolerancePixels: 9);

        Assert.Equal(new LayerErrors(MaePixels: 1.5, Paired: 2, Missed: 2, Spurious: 2), errors);
    }

    private static float[] Level(float bin) => [.. Enumerable.Repeat(bin, 100)];
}
