using System.CommandLine;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Models;
using IcePipeline.Models;

namespace IcePipeline.Client.Training;

internal static class TrainCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var output = new Option<string?>("--out") { Description = "Also write the model to this file (.safetensors or .pth).", HelpName = "FILE" };
        var name = new Option<string?>("--name") { Description = "Move this name to the model." };
        var curves = new Option<string?>("--curves") { Description = "Keep the loss curves in PATH.json and PATH.png. [default: beside --out]", HelpName = "PATH" };
        var from = new Option<string?>("--from") { Description = "Fine-tune this model: a name, digest or file. A narrower --backbone or --width prunes it first.", HelpName = "MODEL" };
        var settings = new RecipeOptions();
        var verb = new Verb(
            "train",
            "Train a network on labelled frames or simulated scenes, and keep it in the store. The same command resumes a stopped run.",
            "icepipe train frames --labels labels --from default --epochs 3 --name mine\nicepipe train --simulated 500 --epochs 2 --out my.safetensors")
        {
            output, name, curves, from,
        };
        settings.AddTo(verb, one: true);
        Array.ForEach<Option>([LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls, ClusterFlags.Detach], verb.Add);
        return verb.Does(async call =>
        {
            var curvePath = call.Get(curves) ?? (call.Get(output) is { } file ? $"{Path.ChangeExtension(file, null)}-curves" : null);
            CheckDestinations(call.Get(output), curvePath, call.Get(name));
            var store = await TrainingJob.StoreAsync(call);
            var registry = new ModelRegistry(store);
            var request = await settings.ReadAsync(call, store, call.Get(from) is { } start ? await registry.ResolveAsync(start, call.Cancellation) : null);

            var job = new TrainingJob(call, request) { EpochEnded = curvePath is null ? null : fit => CurveFiles.Write(curvePath, fit) };
            if (call.Get(ClusterFlags.Detach))
            {
                return await job.DetachAsync();
            }

            var status = await job.RunAsync(startSilo);
            var result = status.Fits[0]!;
            var model = await registry.ResolveAsync(result.Model!, CancellationToken.None);
            if (call.Get(name) is { } chosen)
            {
                await registry.Names.PromoteAsync(chosen, model.Digest, CancellationToken.None);
            }

            if (call.Get(output) is { } path)
            {
                ExportCommand.Write(model, path);
            }

            return call.Answer(
                new { model.Digest, Name = call.Get(name), model.Card, result.Steps, result.ResumedAtStep, result.Curves, status.Data, status.Notes, TestScores = status.Scores is [var tested] ? tested : null },
                [
                    $"Trained {ModelRegistry.Short(model.Digest)}: {model.Card.Summary}.",
                    $"It learnt from {model.Card.Training!.Data}.",
                    model.Card.Training.Validation is { } scores ? $"Validation: {scores.Describe(result.Curves.Simulated)}; threshold {model.Card.Threshold}." : $"It was not validated, so its threshold is {model.Card.Threshold}.",
                    .. status.Scores.SelectMany(StudyTable.BySeason),
                    .. call.Get(output) is null ? Array.Empty<string>() : [$"Wrote {call.Get(output)}."],
                    $"Use it with --model {call.Get(name) ?? ModelRegistry.Short(model.Digest)}.",
                ],
                TrainingJob.ExitCodeOf(status));
        });
    }

    // A mistake in these should not come to light only after hours of training.
    private static void CheckDestinations(string? output, string? curves, string? name)
    {
        if (output is not null)
        {
            ExportCommand.RequireFile("--out", output);
        }

        if (curves is not null)
        {
            ExportCommand.RequireFile("--curves", $"{curves}.json");
            ExportCommand.RequireFile("--curves", $"{curves}.png");
        }

        if (name is not null)
        {
            ModelNames.Check(name);
        }
    }
}
