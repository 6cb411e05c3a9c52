using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Schedules;

/// <summary>A digest that changes when a frame or label is added, removed or rewritten. It reads no file's bytes.</summary>
internal static class InputState
{
    private const int MaxWaits = 3;

    // A file that has only just changed has no stamp yet. It is the file system's clock that must move, so the wait is in real time.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(2.1);

    public static async Task<string> OfAsync(PlannedCampaign campaign, string storeLocation, CancellationToken cancellation)
    {
        var request = campaign.Request;
        var walk = new InputWalk(request, storeLocation);
        var (input, labels) = (Locations.OpenTree(walk.Root), request.Labels is null ? null : Locations.OpenTree(request.Labels));
        var files = walk.Files().Where(found => found.SkipCause is null).Select(found => (Tree: input, found.Path))
            .Concat(labels?.AllFiles().Select(path => (Tree: labels, Path: path)) ?? []);

        // The plan has what the side files say. A new version of the program is no change of the input.
        var (state, waits) = (Digests.OfValues(campaign.Plan.Firn with { Version = 0 }, campaign.Plan.Grid, campaign.Plan.Selection), 0);
        foreach (var (tree, path) in files)
        {
            cancellation.ThrowIfCancellationRequested();
            var facts = tree.Describe(path);
            if (facts is { Stamp: null } && waits++ < MaxWaits)
            {
                await Task.Delay(Settling, cancellation);
                facts = tree.Describe(path);
            }

            // One that is still being written must look changed at the next tick too.
            state = Digests.OfValues(state, path, facts is null ? null : facts.Stamp ?? Guid.NewGuid().ToString());
        }

        return state;
    }
}
