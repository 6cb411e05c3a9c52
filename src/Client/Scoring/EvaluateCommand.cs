using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Outputs.Report;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Client.Scoring;

internal static class EvaluateCommand
{
    private const string PageFile = "scores.html";
    private const string DocumentFile = "scores.json";

    public static Command Create()
    {
        var defaults = new ScoreSettings();
        var predictions = new Option<string>("--predictions") { Description = "Edge maps: pictures in which white is certain, or MAT files with 'img'. For a task of classes, pictures of class numbers.", HelpName = "DIR", Required = true };
        var labels = new Option<string>("--labels") { Description = "Label files, paired with the maps by name.", HelpName = "DIR", Required = true };
        var maxDistance = Options.WithDefault("--max-distance", defaults.MaxDistance, "How far a pixel may lie from its match, as a share of the picture's diagonal.");
        var thresholds = Options.WithDefault("--thresholds", defaults.Thresholds, "How many thresholds, evenly spaced.");
        var noNms = new Option<bool>("--no-nms") { Description = "The maps are thin already: skip non-maximum suppression." };
        var output = new Option<string?>("--out") { Description = "Also write a page with the curve and the worst frames.", HelpName = "DIR" };
        var verb = new Verb("evaluate", "Score any tool's edge maps against labels: ODS, OIS, AP and layer MAE.", "icepipe evaluate --predictions maps --labels labels --out scores")
        {
            predictions, labels, maxDistance, thresholds, noNms, output, TaskFlag.Option,
        };
        return verb.Does(call =>
        {
            var settings = new ScoreSettings(call.Get(thresholds), call.Get(maxDistance));
            string[] faults = [.. settings.Faults(), .. new[] { predictions, labels }.Where(option => !Directory.Exists(call.Get(option))).Select(option => $"{option.Name} {call.Get(option)}: there is no such folder.")];
            if (faults.Length > 0)
            {
                throw new UnusableInputException(faults);
            }

            var method = TaskFlag.Read(call);
            var folder = new PredictionFolder(Open(call.Get(predictions)), new LabelFolder(Open(call.Get(labels))), settings, suppress: !call.Get(noNms), method.Tracing, method.Scoring);
            Scores scores;
            using (var bar = call.Progress())
            {
                scores = folder.Score((done, total) => bar.Report("Scoring", done, total), call.Cancellation);
            }

            var lines = ScoreLines.Of(scores);
            if (call.Get(output) is { } location)
            {
                WritePage(Open(location), call.Get(predictions), scores, ScorePictures.Draw(scores, file => folder.Trace(file, scores.Threshold)));
                lines = lines.Append($"Open {Path.Combine(location, PageFile)}");
            }

            return call.Answer(scores, lines);
        });
    }

    private static IFileTree Open(string location) => Locations.OpenTree(Locations.Resolve(location));

    private static void WritePage(IFileTree tree, string predictions, Scores scores, ScorePictures pictures)
    {
        tree.Delete(DocumentFile);
        pictures.Write(tree);
        tree.Write(PageFile, stream => ReportPage.Write(stream, predictions, scores, pictures));
        new ResultFolder(tree).WriteText(DocumentFile, Json.Text(scores));
    }
}
