using System.CommandLine;
using System.Text;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Models;
using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Storage;

namespace IcePipeline.Client.Training;

internal static class StudyCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var output = new Option<string>("--out") { Description = "The folder for table.md, table.csv, table.json and curves/.", HelpName = "DIR", Required = true };
        var test = new Option<string?>("--test") { Description = "Score on this folder's frames, instead of holding some out.", HelpName = "DIR" };
        var testLabels = new Option<string?>("--test-labels") { Description = "The folder of their labels. [default: --test]", HelpName = "DIR" };
        var testShare = Options.WithDefault("--test-share", 0.2, "With no --test, about this share of the frames is held out for the table.");
        var settings = new RecipeOptions();
        var verb = new Verb(
            "study",
            "Train the networks that a task's paper compares (for snow layers, the seven of Table 2) alike, and score them on held-out frames. The same command resumes a stopped run.",
            "icepipe study train --test test --recipe paper --out table-2")
        {
            output, test, testLabels, testShare,
        };
        settings.AddTo(verb, one: false);
        Array.ForEach<Option>([LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls, ClusterFlags.Detach], verb.Add);
        return verb.Does(async call =>
        {
            if (call.Get(testShare) is not (> 0 and <= 0.5) || (call.Get(test) is null && call.Get(testLabels) is not null) || string.IsNullOrWhiteSpace(call.Get(output)))
            {
                throw new UnusableInputException("--out must name a folder, --test-share must be above 0 and at most 0.5, and --test-labels needs --test.");
            }

            var (folder, store) = (call.Get(output), await TrainingJob.StoreAsync(call));
            ExportCommand.RequireFile("--out", Path.Combine(folder, "curves", "ms-cnn.json"));
            var tested = call.Get(test) is { } frames ? DataOptions.Locate(call, frames, call.Get(testLabels)) : null;
            var one = await settings.ReadAsync(call, store);
            var request = one with { Data = one.Data with { Test = tested, TestShare = tested is null ? call.Get(testShare) : 0 }, Recipes = MethodList.Of(one.Preparation).Training.Study(one.Recipes[0]) };
            var job = new TrainingJob(call, request)
            {
                EpochEnded = fit => CurveFiles.Write(Path.Combine(folder, "curves", fit.Recipe.Name().Replace(' ', '-').ToLowerInvariant()), fit),
            };
            if (call.Get(ClusterFlags.Detach))
            {
                return await job.DetachAsync();
            }

            var status = await job.RunAsync(startSilo);

            StudyRow[] rows = [.. status.Fits.Zip(status.Scores, (fit, scores) => new StudyRow(fit!.Recipe.Name(), fit.Model!, fit.Recipe, scores, fit.Curves))];
            var card = (await new ModelRegistry(store).ResolveAsync(rows[0].Model, CancellationToken.None)).Card;
            var trainedOn = card.Training!.Data + (request.Start is null ? "" : ", from a given backbone");
            var study = new Study(status.Data!.Test.Simulated, trainedOn, rows, status.Data, status.Notes, ProgramVersion.Text);
            void Write(string file, IEnumerable<string> lines) => AtomicFile.Write(Path.Combine(folder, file), Encoding.UTF8.GetBytes(string.Join('\n', lines).TrimEnd('\n') + "\n"));
            Write("table.md", StudyTable.Markdown(study));
            Write("table.csv", StudyTable.CsvLines(study));
            Write("table.json", [Json.Text(study)]);
            return call.Answer(study, StudyTable.Markdown(study), TrainingJob.ExitCodeOf(status));
        });
    }
}
