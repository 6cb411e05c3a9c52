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
            var (a, b) = (StudyTable.Cells(status.Scores[0]), StudyTable.Cells(status.Scores[1]));
            rows.AddRange(StudyTable.Headings(status.Scores[0]).Zip(a, b).Select(row => new[] { row.First, row.Second, row.Third }));
            var scoredOn = Words.Count(status.Scores[0].Frames, status.Scores[0].Simulated ? "simulated frame" : "frame");
            string[] names = [call.Get(first), call.Get(second)];
            return call.Answer(
                new { Models = views, status.Scores, status.Difference, status.LearntFrames, status.Data!.Unlabelled, status.Data.Unusable },
                [
                    .. TextTable.Lines(rows),
                    $"Scored on {scoredOn}, with 95% intervals. MAE and the layer counts are at each model's own threshold.",
                    .. DifferenceLines(names, status.Difference, status.Scores[0].Frames),
                    .. names.Zip(status.LearntFrames, LearntLine).OfType<string>(),
                ],
                TrainingJob.ExitCodeOf(status));
        });
    }

    private static IEnumerable<string> DifferenceLines(string[] names, ModelDifference? difference, int frames)
    {
        static string? Line(string score, ScoreDifference? change) => change is null ? null
            : $"  {score} {change.Value:+0.000;-0.000;0.000} ({change.Interval.Low:+0.000;-0.000;0.000} to {change.Interval.High:+0.000;-0.000;0.000})"
                + (change.Interval.Low > 0 || change.Interval.High < 0 ? "" : ", no clear difference");
        return difference is null || frames < 2 ? [] : new[]
        {
            $"{names[1]} less {names[0]}, with 95% intervals paired by frame:",
            Line("ODS", difference.Ods),
            Line("within 2 px", difference.StrictOds),
            Line("AP", difference.Ap),
            Line("MAE", difference.MaePx),
        }.OfType<string>();
    }

    private static string? LearntLine(string name, int? frames) => frames switch
    {
        0 => null,
        null => $"The card of {name} does not list the frames that it learnt from. If these are among them, its scores flatter it.",
        _ => $"{name} was trained or validated on {frames:N0} of these frames, so its scores flatter it.",
    };
}
