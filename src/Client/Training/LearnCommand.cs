using System.CommandLine;
using IcePipeline.Campaigns.Handover;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Models;
using IcePipeline.Common;
using IcePipeline.Models;

namespace IcePipeline.Client.Training;

internal static class LearnCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var result = new Argument<string>("RESULT") { Description = "A result folder in which layers were drawn or stretches were checked." };
        var frames = new Option<string?>("--frames") { Description = "Where its frames lie now. [default: the input that it was made from]", HelpName = "DIR" };
        var epochs = Options.WithDefault("--epochs", FineTuning.UsualEpochs, "How many passes over the corrected frames.");
        return new Verb("learn", "Fine-tune a result's model on what a person corrected, and compare the two on corrections that were held out.", "icepipe learn results")
        {
            result, frames, epochs, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.Does(async call =>
        {
            var request = await FineTuning.PrepareAsync(new ReceivedResult(call.Get(result)), call.Get(frames) is { } moved ? [moved] : [], call.Get(epochs), await TrainingJob.StoreAsync(call), call.Cancellation);
            var status = await new TrainingJob(call, request).RunAsync(startSilo);
            var (parent, digest, after, before) = (request.Models[0], status.Fits[0]!.Model!, status.Scores[0], status.Scores[1]);
            string[] names = [ModelRegistry.Short(parent), ModelRegistry.Short(digest)];
            return call.Answer(
                new { Digest = digest, Parent = parent, Before = before, After = after, status.Difference, status.Data, status.Notes },
                [
                    $"Fine-tuned {names[0]} into {names[1]} on {Words.Count(status.Data!.Training.Frames, "corrected frame")}. On those that were held out:",
                    .. TextTable.Lines([["", .. names], .. ScoreComparison.Rows(before, after)]),
                    .. ScoreComparison.Lines(names, status),
                    $"If it is better, make it the default: icepipe models promote {names[1]}",
                ],
                TrainingJob.ExitCodeOf(status));
        });
    }
}
