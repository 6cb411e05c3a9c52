using System.Diagnostics;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Models;
using IcePipeline.Networks.Training;
using IcePipeline.Training;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>Steps of the default recipe, with the shipped network, from the same weights on the same crops.</summary>
internal static class TrainingRow
{
    private const int WarmSteps = 5;
    private const int Scenes = 4;

    private static readonly Recipe Recipe = new() { Network = EdgeRows.Shipped.Card.Network! };

    public static async Task<IEnumerable<Line>> MeasureAsync(Contest contest)
    {
        var (steps, batches) = (contest.Sizes.Steps, contest.NewPath());
        var model = await contest.Inputs.ModelAsync(EdgeRows.Shipped.Digest, () => EdgeRows.Shipped);
        WriteBatches(batches, WarmSteps + steps);
        var turns = await contest.TurnsAsync("Training", async _ =>
            (Peer: await contest.PeerAsync("training.py", model, batches, WarmSteps), Ours: await contest.OursAsync("training", model, steps)));
        if (turns is not [({ Values: [var peerLoss] }, { Values: [var loss] }), ..])
        {
            return [];
        }

        Agreement.Require(Math.Abs(loss / peerLoss - 1) < 0.01, $"the first losses are {loss} and {peerLoss}");
        return
        [
            Line.Ratio(
                "a training step; PyTorch, channels-last", turns.Select(turn => (turn.Ours.Seconds / steps, turn.Peer.Seconds / steps)), 1,
                $"{steps} steps of {Recipe.Batch} crops of {Recipe.CropRows} × {Recipe.CropColumns}, without start-up; first losses {loss:F5} and {peerLoss:F5}"),
        ];
    }

    /// <returns>With the first step's loss.</returns>
    public static Answer Ours(string model, int steps)
    {
        var examples = Examples();
        using var trainer = new Trainer(Recipe, Model.FromBytes(File.ReadAllBytes(model), model).Weights, "cpu");
        double[] Steps(int count) => [.. Enumerable.Range(0, count).Select(_ => trainer.Step(examples))];

        var firstLoss = Steps(WarmSteps)[0];
        var clock = Stopwatch.StartNew();
        Steps(steps);
        return new Answer(clock.Elapsed.TotalSeconds, [firstLoss]);
    }

    private static Example[] Examples() => [.. Enumerable.Range(0, Scenes).Select(index => SimulatedExamples.Make(seed: 1, index, EdgeRows.Shipped.Card.Preparation))];

    private static void WriteBatches(string path, int steps)
    {
        var examples = Examples();
        Batch[] batches = [.. Enumerable.Range(0, steps).Select(step => Batch.Draw(examples, Recipe, step))];
        long[] shape = [steps, Recipe.Batch, 1, Recipe.CropRows, Recipe.CropColumns];
        Inputs.WriteArrays(path, new()
        {
            ["pictures"] = new(shape, [.. batches.SelectMany(batch => batch.Pictures)]),
            ["marks"] = new(shape, [.. batches.SelectMany(batch => batch.Marks).Select(mark => (float)mark)]),
        });
    }
}
