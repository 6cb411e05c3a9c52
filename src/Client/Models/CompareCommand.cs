using System.CommandLine;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Training;
using IcePipeline.Common;
using IcePipeline.Models;

namespace IcePipeline.Client.Models;

internal static class CompareCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var (first, second) = (ModelsCommand.ModelArgument("A"), ModelsCommand.ModelArgument("B"));
        var frames = new Argument<string?>("DIR") { Description = "Labelled frames to score both on. Choose some that neither learnt from.", Arity = ArgumentArity.ZeroOrOne };
        var labels = new Option<string?>("--labels") { Description = "The folder of their labels. [default: DIR]", HelpName = "DIR" };
        return new Verb("compare", "Show two models side by side, with their scores on a labelled folder.", "icepipe models compare default mine held-out/frames --labels held-out/labels")
        {
            first, second, frames, labels, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.Does(async call =>
        {
            var folder = call.Get(frames) is { } given ? DataOptions.Locate(call, given, call.Get(labels))
                : call.Get(labels) is null ? null : throw new UnusableInputException("--labels needs a folder of frames after the two models.");
            var registry = await ModelsCommand.RegistryAsync(call);
            Model[] models = [await registry.ResolveAsync(call.Get(first), call.Cancellation), await registry.ResolveAsync(call.Get(second), call.Cancellation)];
            var views = await Task.WhenAll(models.Select(model => ModelView.OfAsync(model, registry, call.Cancellation)));
            var rows = views[0].Facts().Zip(views[1].Facts(), (a, b) => new[] { a.Label, a.Value, b.Value }).Where(row => row[1].Length + row[2].Length > 0).ToList();
            rows[0] = ["digest", .. models.Select(model => ModelRegistry.Short(model.Digest))];
            if (folder is null)
            {
                return call.Answer(new { Models = views }, TextTable.Lines(rows));
            }

            if (models[0].Card.Method != models[1].Card.Method)
            {
                throw new UnusableInputException($"These models have different tasks, {models[0].Card.Method.Name} and {models[1].Card.Method.Name}. Score each with 'icepipe run --labels'.");
            }

            await Task.WhenAll(models.Select(model => registry.AddAsync(model, call.Cancellation)));
            var request = new TrainingRequest(new DataRequest { Test = folder }, []) { Models = [.. models.Select(model => model.Digest)], Preparation = models[0].Card.Preparation };
            var status = await new TrainingJob(call, request).RunAsync(startSilo);
            rows.AddRange(ScoreComparison.Rows(status.Scores[0], status.Scores[1]));
            string[] names = [call.Get(first), call.Get(second)];
            return call.Answer(
                new { Models = views, status.Scores, status.Difference, status.LearntFrames, status.Data!.Unlabelled, status.Data.Unusable },
                [
                    .. TextTable.Lines(rows),
                    .. ScoreComparison.Lines(names, status),
                    .. names.Zip(status.LearntFrames, ScoreComparison.LearntLine).OfType<string>(),
                ],
                TrainingJob.ExitCodeOf(status));
        });
    }
}
