using IcePipeline.Evaluation;
using IcePipeline.Imaging;
using IcePipeline.Layers;

namespace IcePipeline.Training;

/// <summary>A network's scores on frames that were kept out of its training.</summary>
/// <param name="Threshold">Where the ODS is reached.</param>
internal sealed record ValidationScores(int Frames, double Ods, double StrictOds, double Threshold)
{
    public string Describe(bool simulated) => $"ODS {Ods:F3}, strict {StrictOds:F3} on {Frames} {(simulated ? "simulated " : "")}{(Frames == 1 ? "frame" : "frames")}";

    /// <summary>Scores as a campaign with labels does.</summary>
    public static ValidationScores Of(IReadOnlyList<LabelledFrame> frames, Func<Grid, Grid> detect, CancellationToken cancellation)
    {
        var settings = new ScoreSettings();
        var counts = frames.Select(labelled =>
        {
            cancellation.ThrowIfCancellationRequested();
            var inferred = new InferredFrame(labelled.Frame.Outline, Ridges.Find(labelled.Frame, detect(labelled.Frame.Picture)));
            return MatchCurves.Of(EdgePixels.From(inferred), labelled.Labels, settings);
        }).ToArray();
        var best = BoundaryScores.Best(BoundaryScores.Sum(counts.Select(frame => frame.Whole()), settings.Thresholds));
        var strict = BoundaryScores.Best(BoundaryScores.Sum(counts.Select(frame => frame.Strict), settings.Thresholds));
        return new ValidationScores(frames.Count, Math.Round(best.F, 4), Math.Round(strict.F, 4), Math.Round(best.Threshold, 3));
    }
}
