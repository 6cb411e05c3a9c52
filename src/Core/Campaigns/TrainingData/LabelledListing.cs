using System.Text.RegularExpressions;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.TrainingData;

/// <summary>The frames of a folder that have a label file, by their names alone.</summary>
/// <param name="Frames">For each frame, the files that claim to be it, the best first.</param>
internal sealed partial record LabelledListing(IReadOnlyList<LabelledFiles[]> Frames, IReadOnlyList<ReportedFile> Unlabelled)
{
    public static LabelledListing Of(LabelledFolder folder, string storeLocation)
    {
        var walk = new InputWalk(new CampaignRequest(folder.Frames, storeLocation) { MoreInputs = folder.MoreFrames }, storeLocation);
        var rooted = new LabelledFolder(walk.Root, folder.Labels == folder.Frames ? walk.Root : folder.Labels);
        if (CorrectedPicks.List(walk, rooted) is { } corrected)
        {
            return corrected;
        }

        var (tree, labels) = (Locations.OpenTree(rooted.Frames), new LabelFolder(Locations.OpenTree(rooted.Labels)));
        var (frames, unlabelled, found) = (new List<LabelledFiles[]>(), new List<ReportedFile>(), walk.Files().ToList());
        unlabelled.AddRange(found.Where(file => file.MayHideFrames).Select(file => new ReportedFile(file.Path, file.SkipCause!)));

        // A label picture named just as its frame is would pass for a frame, with the frame as its labels.
        bool IsAmongLabels(string path) => rooted.Labels == rooted.Frames
            ? FrameName.Folders(path).Any(LabelFolderName().IsMatch)
            : Locations.IsWithin(rooted.Labels, rooted.Frames) && Locations.IsWithin(tree.Locate(path), rooted.Labels);

        var paths = found.Where(file => file.SkipCause is null && !IsAmongLabels(file.Path)).Select(file => file.Path);
        var segmenting = new Segmenting();

        // Every product that has labels is an example of its own.
        (int, string?, string?, string?) Series(string path, FrameName name) => (segmenting.IndexOf(path), name.Season, name.Radar, name.Product);
        foreach (var copies in paths.GroupBy(path => Series(path, FrameName.Parse(path))).SelectMany(Segmenting.Frames))
        {
            var (paired, causes) = (new List<LabelledFiles>(), new List<ReportedFile>());
            foreach (var path in copies)
            {
                try
                {
                    paired.Add(new LabelledFiles(rooted, path, labels.Find(tree.Locate(path)).Path));
                }
                catch (UnusableInputException fault)
                {
                    causes.Add(new ReportedFile(path, fault.CauseFor(tree.Locate(path))));
                }
            }

            frames.AddRange(paired.Count > 0 ? [[.. paired]] : []);
            unlabelled.AddRange(causes.Take(paired.Count > 0 ? 0 : 1));
        }

        return new LabelledListing(frames, unlabelled);
    }

    [GeneratedRegex(@"^(labels?|annotations?|masks?|gt|ground_?truth)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LabelFolderName();
}
