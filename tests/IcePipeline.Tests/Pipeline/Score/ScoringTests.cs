using IcePipeline.Pipeline.Score;

namespace IcePipeline.Tests.Pipeline.Score;

public sealed class ScoringTests
{
    [Fact]
    public void The_interval_of_a_mean_is_the_normal_one()
    {
        // Errors of 0 and 2 in equal numbers have a standard deviation of 1.
        var frames = Enumerable.Range(0, 100).Select(index => Frame($"{index:D3}", "2012", new(5, 10, 5, 10), new(5, 10, 5, 10), mae: 2 * (index % 2)));

        var interval = Scoring.Summarise(frames, 0.5, tuned: false).Intervals.MaePx!;

        Assert.Equal(1 - 0.196, interval.Low, 0.04);
        Assert.Equal(1 + 0.196, interval.High, 0.04);
    }

    [Fact]
    public void OIS_takes_each_frames_own_threshold_and_each_season_is_scored_alone()
    {
        var scores = Scoring.Summarise([Frame("a", "2011", new(10, 10, 10, 10), new(0, 10, 0, 0), 1), Frame("b", "2012", new(30, 30, 30, 90), new(15, 30, 15, 15), 3)], 1 / 3.0, tuned: true);

        Assert.Equal(2 * 25 / (40.0 + 25), scores.Ois, 1e-12);
        Assert.Equal((1 + 2 / 3.0) / 2, scores.OisMean, 1e-12);
        Assert.Equal(2, scores.MaePx);
        Assert.Equal([("2011", 1.0), ("2012", 3.0)], scores.BySeason.Select(season => (season.Name, season.MaePx!.Value)));
        Assert.Equal(["b", "a"], scores.WorstFrames.Select(frame => frame.File));
    }

    private static FrameScore Frame(string file, string season, MatchCounts low, MatchCounts high, double mae) => new(
        file, season, "segment", false, new MatchCurves([[low, high], .. Enumerable.Repeat(new MatchCounts[2], 4)], [low, high]), new LayerErrors(mae, 1, 0, 0));
}
