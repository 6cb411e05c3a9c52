using System.Text.Json.Serialization;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Score;

namespace IcePipeline.Training;

/// <summary>A network's scores on frames that were kept out of its training.</summary>
/// <param name="Threshold">Where the ODS is reached.</param>
internal sealed record ValidationScores(int Frames, double Ods, double StrictOds, double Threshold)
{
    /// <summary>The method's own, at that threshold.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Measures { get; init; }

    public string Describe(bool simulated) =>
        $"ODS {Ods:F3}, strict {StrictOds:F3}{string.Concat(Measures?.Select(measure => $", {measure.Key} {measure.Value:F3}") ?? [])} " +
        $"on {Frames} {(simulated ? "simulated " : "")}{(Frames == 1 ? "frame" : "frames")}";

    /// <summary>Scores as a campaign with labels does.</summary>
    public static ValidationScores Of(IReadOnlyList<LabelledFrame> frames, TracingSteps tracing, ScoringSteps scoring, IDetector detector, CancellationToken cancellation)
    {
        var settings = new ScoreSettings();
        var scored = frames.Select(labelled =>
        {
            cancellation.ThrowIfCancellationRequested();
            var inferred = tracing.Thin(labelled.Frame, detector.Maps(labelled.Frame.Picture));
            return (Inferred: inferred, labelled.Labels, Curves: MatchCurves.Of(EdgePixels.From(inferred), labelled.Labels, settings));
        }).ToArray();
        var best = BoundaryScores.Best(BoundaryScores.Sum(scored.Select(frame => frame.Curves.Whole()), settings.Thresholds));
        var strict = BoundaryScores.Best(BoundaryScores.Sum(scored.Select(frame => frame.Curves.Strict), settings.Thresholds));
        var picking = new PickSettings(Math.Round(best.Threshold, 3));
        return new ValidationScores(frames.Count, Math.Round(best.F, 4), Math.Round(strict.F, 4), picking.Threshold)
        {
            Measures = scoring.MeasuresOf(scored.Select(frame => scoring.Count(tracing.Pick(frame.Inferred, picking), frame.Labels, settings))),
        };
    }
}
