using System.Diagnostics;
using IcePipeline.Formats.Weights;
using IcePipeline.Networks;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>From the shipped model's crests and the labels, in memory, to the counts at 99 thresholds, on one core.</summary>
internal static class ScoringRow
{
    public static async Task<IEnumerable<Line>> MeasureAsync(Contest contest)
    {
        var (frames, stride) = (contest.Sizes.ScoredFrames, contest.Sizes.ScoredStride);
        var folder = await contest.Inputs.GetAsync($"scored-{frames}", draft => Task.Run(() => Predict(draft, frames, contest.Cancellation)));
        var turns = await contest.TurnsAsync("Scoring", async _ =>
            (Peer: await contest.PeerAsync("scoring.py", folder, stride), Ours: await contest.OursAsync("scoring", folder, stride)));
        if (turns is not [var first, ..])
        {
            return [];
        }

        Agreement.Require(first.Ours.Values.AsSpan(1).SequenceEqual(first.Peer.Values!), "their counts differ");

        // The sample's share of the work is the share of our time that it took.
        static (double, double) Whole(Answer ours, Answer peer) => (ours.Seconds, peer.Seconds * ours.Seconds / ours.Values![0]);
        return
        [
            Line.Ratio(
                $"scoring {frames} frames at 99 thresholds; SciPy's assignment solver", turns.Select(turn => Whole(turn.Ours, turn.Peer)), 20,
                $"one core, without start-up; the ratio is of the same {(frames - 1) / stride + 1} frames, whose counts are equal"),
        ];
    }

    /// <returns>With the seconds that the peer's sample takes, and then its counts.</returns>
    public static Answer Ours(string folder, int stride)
    {
        var frames = Directory.GetFiles(folder).Order().Select(Read).ToArray();
        static MatchCounts[] Score((EdgePixels Predicted, LayerLabels Labels) frame) => MatchCurves.Of(frame.Predicted, frame.Labels, new ScoreSettings()).Whole();

        var clock = Stopwatch.StartNew();
        Array.ForEach(frames, frame => Score(frame));
        var whole = clock.Elapsed;
        var sample = frames.Where((_, index) => index % stride == 0).SelectMany(Score).ToArray();
        return new Answer(whole.TotalSeconds, [(clock.Elapsed - whole).TotalSeconds, .. sample.SelectMany(counts => (double[])[counts.PredictedMatched, counts.Predicted])]);
    }

    private static void Predict(string folder, int frames, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        var card = EdgeRows.Shipped.Card;
        using var detector = Detectors.Load(EdgeRows.Shipped, "cpu");
        for (var index = 0; index < frames; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (_, frame) = SimulatedCampaign.Frame(new SimulationSettings(frames, Seed: 1001) { SegmentFrames = 1 }, index);
            var prepared = card.Method.Tracing.Prepare(frame.Echogram, card.Preparation);
            var (predicted, labelled) = (EdgePixels.From(card.Method.Tracing.Thin(prepared, detector.Maps(prepared.Picture))), frame.Labels.BoundaryMaps()[0]);
            static Weight Numbers(IEnumerable<int> numbers) => new([numbers.Count()], [.. numbers.Select(number => (float)number)]);
            Inputs.WriteArrays(Path.Combine(folder, $"{index:D6}.safetensors"), new()
            {
                ["size"] = Numbers([predicted.Rows, predicted.Columns]),
                ["pixels"] = Numbers(predicted.Pixels),
                ["strengths"] = new([predicted.Strengths.Length], predicted.Strengths),
                ["labelled"] = Numbers(Enumerable.Range(0, labelled.Length).Where(pixel => labelled[pixel])),
            });
        }
    }

    private static (EdgePixels, LayerLabels) Read(string path)
    {
        var arrays = Safetensors.Read(path, File.ReadAllBytes(path)).Weights;
        int[] Numbers(string name) => Array.ConvertAll(arrays[name].Values, value => (int)value);
        var (rows, columns) = (Numbers("size")[0], Numbers("size")[1]);
        var labelled = new bool[rows * columns];
        Array.ForEach(Numbers("labelled"), pixel => labelled[pixel] = true);
        return (new EdgePixels(rows, columns, Numbers("pixels"), arrays["strengths"].Values), new LayerLabels(columns, rows, []) { StoredMaps = [labelled] });
    }
}
