using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Schedules;

/// <summary>Keeps a schedule from making a result the latest that lacks frames of the present one, unless it was asked to.</summary>
internal static class ScheduleLosses
{
    /// <summary>Before a run: whether the input has every frame of the latest result, and of the one in the run's own folder.</summary>
    /// <exception cref="UnusableInputException">It has not.</exception>
    public static async Task CheckInputAsync(ScheduleRecord schedule, CampaignRequest resolved, string folder, IStore store, CancellationToken cancellation)
    {
        foreach (var earlier in schedule.Results.TakeLast(1).Select(result => result.Folder).Union([folder]))
        {
            Refuse(schedule, earlier, await InputCheck.LossesAsync(resolved, schedule.Locate(earlier), store, cancellation));
        }
    }

    /// <summary>Whether a whole result has every frame of the latest.</summary>
    /// <exception cref="UnusableInputException">It has not.</exception>
    public static void CheckResult(ScheduleRecord schedule, string folder)
    {
        if (schedule.Results is [.., var latest] && latest.Folder != folder)
        {
            var frames = new Manifest(Locations.OpenTree(schedule.Locate(folder))).Results().SelectMany(part => part.Frames);
            Refuse(schedule, latest.Folder, new Losses(Locations.OpenTree(schedule.Locate(latest.Folder)), () => new FrameSet(frames)));
        }
    }

    private static void Refuse(ScheduleRecord schedule, string earlier, Losses losses)
    {
        if (losses.Frames > 0)
        {
            throw new UnusableInputException(
            [
                $"{schedule.Locate(earlier)} holds results of {Words.Count(losses.Frames, "frame")} that a new result would lack:",
                .. losses.Lines,
                $"The input lacks them, or they cannot be read. {LatestPointer.FileName} and its result stay as they are.",
                $"Mend the input, or go on without them by 'icepipe schedule run-now {schedule.Name} --replace'.",
            ]);
        }
    }
}
