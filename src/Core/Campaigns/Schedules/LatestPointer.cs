using System.Text;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Schedules;

/// <summary>latest.json, in a schedule's root: which of the models' folders to read.</summary>
internal sealed record LatestPointer(int FormatVersion, string Folder, string ModelDigest, DateTimeOffset Finished, FrameCounts Frames)
{
    public const string FileName = "latest.json";

    private const int CurrentVersion = 1;

    public static LatestPointer? Read(string root)
    {
        var tree = Locations.OpenTree(root);
        var pointer = ResultDocuments.Read<LatestPointer>(tree, FileName);
        StoredVersion.Check(tree.Locate(FileName), pointer?.FormatVersion ?? 0, CurrentVersion);
        return pointer;
    }

    /// <summary>Makes the file agree with the schedule. A folder keeps its result while it is brought up to date, so the file stays meanwhile.</summary>
    public static void Update(ScheduleRecord schedule)
    {
        if (schedule.Results is not [.., var latest])
        {
            return;
        }

        var root = new ResultFolder(Locations.OpenTree(schedule.Request.Output));
        var text = Json.Text(new LatestPointer(CurrentVersion, latest.Folder, latest.ModelDigest, latest.Finished, latest.Frames));
        if (Encoding.UTF8.GetString(root.Read(FileName) ?? []) != text)
        {
            root.WriteText(FileName, text);
        }
    }
}
