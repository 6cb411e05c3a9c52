using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.GarbageCollection;

/// <summary>The per-frame entries that a store's results, unfinished campaigns and schedules would reuse. It reads no frame.</summary>
internal sealed partial class LiveEntries(IStore store, CancellationToken cancellation)
{
    // Eight bytes a key. A collision only keeps an entry.
    private readonly HashSet<ulong> keys = [];

    /// <summary>Finished campaigns whose folders hold no transect any more, or cannot be seen from here.</summary>
    public List<string> GoneResults { get; } = [];

    public bool Contains(string key) => keys.Contains(Hash(key));

    public async Task AddAsync(CampaignRecord campaign)
    {
        var (request, plans) = (campaign.Setup.Request, new List<Plan> { campaign.Setup.Plan });
        var result = Locations.OpenTree(request.Output);
        var transects = result.List(ResultFolder.Transects).Where(entry => entry.IsFolder).ToList();
        if (campaign.Status.Phase is CampaignPhase.Finished or CampaignPhase.Refused && transects.Count == 0)
        {
            GoneResults.AddRange(campaign.Status.Phase == CampaignPhase.Finished ? [request.Output] : []);
            return;
        }

        // A transect has its own plan: the threshold may have been tuned, or a later run may have failed before replacing it.
        foreach (var origin in transects.Select(transect => TransectOrigin.Read(result, transect.Name)).OfType<TransectOrigin>())
        {
            cancellation.ThrowIfCancellationRequested();
            var plan = origin.Plan.Deserialize<Plan>(Json.Compact)!;
            plans = [.. plans.Append(plan).DistinctBy(known => known.PickingDigest(""))];
            origin.Frames.ToList().ForEach(frame => AddFrame(frame.InputDigest, [plan, campaign.Setup.Plan]));
        }

        if (await store.GetAsync<Plan>($"runs/{campaign.Setup.Run}-final-plan", cancellation) is { } tuned)
        {
            plans.Add(tuned);
        }

        // Any digest in an unfinished run's documents is taken for a frame's, so that their formats need not be known here.
        await foreach (var key in store.ListAsync($"runs/{campaign.Status.Campaign}/", cancellation))
        {
            foreach (Match digest in Digest().Matches(Encoding.UTF8.GetString((await store.ReadAsync(key, cancellation))?.Bytes ?? [])))
            {
                AddFrame(digest.Value, plans);
            }
        }

        await AddInputAsync(request, plans);
    }

    /// <summary>Its results are campaigns'. This adds what its next run would reuse.</summary>
    public async Task AddAsync(ScheduleRecord schedule)
    {
        Plan plan;
        try
        {
            plan = Planner.Make(schedule.Request, store.Location).Plan;
        }
        catch (UnusableInputException fault)
        {
            throw new UnusableInputException([$"What the schedule '{schedule.Name}' needs cannot be told, so nothing was removed. Mend or remove it.", .. fault.Message.Split('\n')], fault);
        }

        await AddInputAsync(schedule.Request, [plan]);
    }

    private static ulong Hash(string key) => XxHash3.HashToUInt64(Encoding.ASCII.GetBytes(key));

    [GeneratedRegex("[0-9a-f]{64}")]
    private static partial Regex Digest();

    private async Task AddInputAsync(CampaignRequest request, IReadOnlyCollection<Plan> plans)
    {
        var walk = new InputWalk(request, store.Location);
        var tree = Locations.OpenTree(walk.Root);
        foreach (var found in walk.Files().Where(found => found.SkipCause is null))
        {
            cancellation.ThrowIfCancellationRequested();
            if (await KnownDigestAsync(tree, found.Path) is { } digest)
            {
                AddFrame(digest, plans);
            }
        }
    }

    private async Task<string?> KnownDigestAsync(IFileTree tree, string path)
    {
        SourceFile file;
        try
        {
            file = new SourceFile(tree, path);
        }
        catch (UnusableInputException)
        {
            return null;
        }

        await file.RecallDigestAsync(store, cancellation);
        return file.Digest;
    }

    private void AddFrame(string digest, IEnumerable<Plan> plans)
    {
        foreach (var plan in plans)
        {
            var ids = FrameOutcome.SmallerTiles.Select(side => FrameOutcome.ResultIdOf(digest, side)).Append(digest);
            keys.UnionWith(ids.SelectMany(id => new FrameResults(store, plan, id).Keys).Append(FrameReceipt.Key(plan.InferenceDigest(digest))).Select(Hash));
        }
    }
}
