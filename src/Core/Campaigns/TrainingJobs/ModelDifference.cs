using IcePipeline.Contracts;
using IcePipeline.Pipeline.Score;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>The second model's score less the first's, with its 95% interval.</summary>
internal sealed record ScoreDifference(double Value, Interval Interval);

/// <summary>How two models differ on the same frames. The bootstrap draws each frame with both its scores, so a hard frame does not widen the interval.</summary>
/// <param name="MaePx">Null unless both models have one.</param>
internal sealed record ModelDifference(ScoreDifference Ods, ScoreDifference StrictOds, ScoreDifference Ap, ScoreDifference? MaePx)
{
    /// <param name="first">In the same order of frames as <paramref name="second"/>.</param>
    public static ModelDifference Of(IEnumerable<FrameScore> first, IEnumerable<FrameScore> second)
    {
        (Frame First, Frame Second)[] frames = [.. first.Select(Frame.Of).Zip(second.Select(Frame.Of))];
        ScoreDifference? Difference(Func<Frame[], double?> score)
        {
            double? Measure((Frame First, Frame Second)[] sample) => score([.. sample.Select(frame => frame.Second)]) - score([.. sample.Select(frame => frame.First)]);
            return Measure(frames) is { } value ? new ScoreDifference(value, Bootstrap.Interval(Bootstrap.Resample(frames, Measure).OfType<double>())) : null;
        }

        return new ModelDifference(
            Difference(sample => BoundaryScores.Best(Sum(sample, frame => frame.Whole)).F)!,
            Difference(sample => BoundaryScores.Best(Sum(sample, frame => frame.Strict)).F)!,
            Difference(sample => BoundaryScores.AveragePrecision(Sum(sample, frame => frame.Whole)))!,
            Difference(sample => sample.Average(frame => frame.MaePx)));
    }

    private static MatchCounts[] Sum(Frame[] frames, Func<Frame, MatchCounts[]> curve) => BoundaryScores.Sum(frames.Select(curve), frames[0].Whole.Length);

    private sealed record Frame(MatchCounts[] Whole, MatchCounts[] Strict, double? MaePx)
    {
        public static Frame Of(FrameScore score) => new(score.Curves.Whole(), score.Curves.Strict, score.Errors.MaePixels);
    }
}
