using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage.Files;

namespace IcePipeline.Pipeline.Score;

/// <summary>Scores a folder of any tool's edge maps against a folder of labels.</summary>
internal sealed class PredictionFolder(IFileTree predictions, LabelFolder labels, ScoreSettings settings, bool suppress, TracingSteps tracing, ScoringSteps scoring)
{
    private static readonly string[] Extensions = [".png", ".tif", ".tiff", ".jpg", ".jpeg", ".mat"];

    /// <param name="progress">Told the steps done and their total.</param>
    public Scores Score(Action<int, int> progress, CancellationToken cancellation)
    {
        var files = Files();
        var (done, unscored) = (0, new List<ReportedFile>());
        T[] ForEach<TItem, T>(TItem[] items, Func<TItem, T> step) => [.. items.AsParallel().AsOrdered().WithCancellation(cancellation).Select(item =>
        {
            progress(Interlocked.Increment(ref done) - 1, 2 * files.Length);
            return step(item);
        })];

        var counted = ForEach(files, Count);
        unscored.AddRange(counted.Where(entry => entry.Curves is null).Select(entry => new ReportedFile(entry.File, entry.Cause!)));
        counted = Array.FindAll(counted, entry => entry.Curves is not null);
        if (counted.Length == 0)
        {
            throw new UnusableInputException([$"{predictions.Locate("")}: no edge map could be scored.", .. unscored.Take(10).Select(file => $"  {file.File}: {file.Cause}")]);
        }

        var threshold = Scoring.BestThreshold([.. counted.Select(entry => entry.Curves!)]);
        var scores = ForEach(counted, entry =>
        {
            var (traced, truth) = Trace(entry.File, threshold);
            return FrameScore.Of(entry.File, new Recording(Simulated: truth.Simulated), entry.Curves!, scoring.Compare(traced, truth, settings));
        });

        // A tool must not gain by leaving out its hard frames unnoticed.
        var predicted = files.Select(file => FrameName.Parse(file).LabelStem).ToHashSet();
        unscored.AddRange(labels.Files.DistinctBy(file => FrameName.Parse(file).LabelStem).Where(file => !predicted.Contains(FrameName.Parse(file).LabelStem))
            .Select(file => new ReportedFile(file, "these labels have no prediction")));
        return Scoring.Summarise(scores, threshold, tuned: true, steps: scoring) with { Unscored = unscored };
    }

    public (TracedFrame Traced, LayerLabels Labels) Trace(string file, double threshold)
    {
        var (maps, truth) = Read(file);
        return (tracing.Pick(scoring.Predicted(maps), new PickSettings(threshold)), truth);
    }

    /// <summary>Tools often save a map twice, as a picture and as a MAT file, which is the more exact.</summary>
    private string[] Files() => [.. predictions.AllFiles()
        .Where(file => Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase))
        .GroupBy(file => Path.ChangeExtension(file, null), (_, same) => same.MaxBy(file => file.EndsWith(".mat", StringComparison.OrdinalIgnoreCase))!)];

    private (string File, MatchCurves? Curves, string? Cause) Count(string file)
    {
        try
        {
            var (maps, truth) = Read(file);
            return (file, MatchCurves.Of(EdgePixels.From(suppress ? RidgeSuppression.Apply(maps[0]) : maps[0]), truth, settings), null);
        }
        catch (UnusableInputException fault)
        {
            return (file, null, fault.CauseFor(file));
        }
    }

    private (Raster[] Maps, LayerLabels Labels) Read(string file)
    {
        var maps = scoring.ReadPrediction(file, new SourceFile(predictions, file).TakeBytes());
        return (maps, labels.Read(labels.Find(predictions.Locate(file)), new LabelTarget(maps[0].Columns, maps[0].Rows) { ReadRaster = scoring.ReadLabels }));
    }
}
