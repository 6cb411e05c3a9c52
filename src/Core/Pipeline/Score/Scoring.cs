using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Score;

/// <summary>From frames' counts to a dataset's scores. The order of the frames, and how they were sharded, make no difference.</summary>
internal static class Scoring
{
    public const int WorstFramesShown = 6;

    /// <summary>The dataset-wide threshold of summed counts, rounded so that it can be typed as <c>--threshold</c>.</summary>
    public static double BestThreshold(MatchCounts[] sum) => Math.Round(BoundaryScores.Best(sum).Threshold, 4);

    public static double BestThreshold(IReadOnlyList<MatchCurves> frames) => BestThreshold(BoundaryScores.Sum(frames.Select(frame => frame.Whole()), frames[0].Strict.Length));

    /// <param name="scored">At least one frame.</param>
    /// <param name="threshold">Where their layers were picked.</param>
    /// <param name="tuned">Whether it was chosen on these frames.</param>
    public static Scores Summarise(IEnumerable<FrameScore> scored, double threshold, bool tuned, double? modelThreshold = null, ScoringSteps? steps = null)
    {
        steps ??= new ScoringSteps();
        Frame[] frames = [.. scored.Select(score => Frame.Of(score, threshold)).OrderBy(frame => frame.File, StringComparer.Ordinal)];
        var (whole, curve) = (Group("all", frames, steps), BoundaryScores.Sum(frames.Select(frame => frame.Whole), frames[0].Whole.Length));
        var settings = new ScoreSettings(curve.Length);
        return new Scores
        {
            Ods = whole.Ods,
            Ois = whole.Ois,
            OisMean = frames.Where(frame => frame.OwnBest.True > 0).Select(frame => frame.OwnBest.F()).DefaultIfEmpty(0).Average(),
            Ap = whole.Ap,
            StrictOds = whole.StrictOds,
            MaePx = whole.MaePx,
            Layers = whole.Layers,
            Measures = whole.Measures,
            Threshold = threshold,
            ThresholdTuned = tuned,
            FAtModelThreshold = modelThreshold is { } own ? curve[settings.IndexNearest(own)].F() : null,
            Simulated = frames.Any(frame => frame.Simulated),
            Frames = frames.Length,
            Intervals = whole.Intervals,
            BySeason = Groups(frames, steps, frame => frame.Season),
            BySegment = Groups(frames, steps, frame => $"{frame.Season}/{frame.Segment}"),
            ByDepth = [.. Enumerable.Range(0, MatchCurves.DepthBandsPixels.Count).Select(band => Depth(frames, band)).OfType<DepthScores>()],
            Curve = [.. curve.Select((counts, index) => new CurvePoint(settings.Threshold(index), counts.Recall(), counts.Precision()))],
            WorstFrames = [.. frames.Select(frame => (frame, Counts: Total(frame.ByDepth)))
                .OrderByDescending(entry => entry.Counts.True - entry.Counts.TrueMatched + entry.Counts.Predicted - entry.Counts.PredictedMatched)
                .Take(WorstFramesShown).Select(entry => new ScoredFrame(entry.frame.File, entry.Counts.F(), entry.frame.Errors.MaePixels, Layers([entry.frame])))],
        };
    }

    private static GroupScores[] Groups(Frame[] frames, ScoringSteps steps, Func<Frame, string> nameOf) =>
        [.. frames.GroupBy(nameOf).OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => Group(group.Key, [.. group], steps))];

    private static GroupScores Group(string name, Frame[] frames, ScoringSteps steps)
    {
        var (point, samples) = (Measure(frames), Bootstrap.Resample(frames, Measure));
        var intervals = new ScoreIntervals(
            Bootstrap.Interval(samples.Select(sample => sample.Ods)),
            Bootstrap.Interval(samples.Select(sample => sample.Ois)),
            Bootstrap.Interval(samples.Select(sample => sample.Ap)),
            Bootstrap.Interval(samples.Select(sample => sample.Strict)),
            point.Mae is null ? null : Bootstrap.Interval(samples.Select(sample => sample.Mae).OfType<double>()));
        return new GroupScores(name, frames.Length, point.Ods, point.Ois, point.Ap, point.Strict, point.Mae, Layers(frames), intervals)
        {
            Measures = steps.MeasuresOf(frames.Select(frame => frame.Errors.Tally)),
        };
    }

    private static (double Ods, double Ois, double Ap, double Strict, double? Mae) Measure(Frame[] frames)
    {
        var thresholds = frames[0].Whole.Length;
        var curve = BoundaryScores.Sum(frames.Select(frame => frame.Whole), thresholds);
        return (
            BoundaryScores.Best(curve).F,
            Total(frames.Select(frame => frame.OwnBest)).F(),
            BoundaryScores.AveragePrecision(curve),
            BoundaryScores.Best(BoundaryScores.Sum(frames.Select(frame => frame.Strict), thresholds)).F,
            frames.Average(frame => frame.Errors.MaePixels));
    }

    private static DepthScores? Depth(Frame[] frames, int band)
    {
        MatchCounts Counts(Frame[] sample) => Total(sample.Select(frame => frame.ByDepth[band]));
        var (counts, bands) = (Counts(frames), MatchCurves.DepthBandsPixels);
        return counts.True + counts.Predicted == 0 ? null : new DepthScores(
            bands[band], band + 1 < bands.Count ? bands[band + 1] : null, counts.True, counts.Recall(), counts.Precision(), counts.F(),
            Bootstrap.Interval(Bootstrap.Resample(frames, sample => Counts(sample).F())));
    }

    private static LayerPairs Layers(Frame[] frames) =>
        new(frames.Sum(frame => frame.Errors.Paired), frames.Sum(frame => frame.Errors.Missed), frames.Sum(frame => frame.Errors.Spurious));

    private static MatchCounts Total(IEnumerable<MatchCounts> counts) => counts.Aggregate(default(MatchCounts), (sum, next) => sum + next);

    /// <summary>A third of a <see cref="FrameScore"/>: of its depth bands only the counts at the dataset's threshold are kept.</summary>
    private sealed record Frame(string File, string Season, string Segment, bool Simulated, MatchCounts[] Whole, MatchCounts[] Strict, MatchCounts[] ByDepth, LayerErrors Errors)
    {
        public MatchCounts OwnBest { get; } = BoundaryScores.AtOwnBest(Whole);

        public static Frame Of(FrameScore score, double threshold)
        {
            var index = new ScoreSettings(score.Curves.Strict.Length).IndexNearest(threshold);
            return new Frame(score.File, score.Season, score.Segment, score.Simulated, score.Curves.Whole(), score.Curves.Strict, [.. score.Curves.ByDepth.Select(band => band[index])], score.Errors);
        }
    }
}
