using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Campaign;
using IcePipeline.Grains.Jobs;
using IcePipeline.Outputs;
using IcePipeline.Storage;
using Orleans.Concurrency;

namespace IcePipeline.Grains.Cluster;

[StatelessWorker, Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class ClusterGrain(IStore store, CampaignQueries campaigns, StoreMonitor monitor, IClusterMembershipService membership) : Grain, IClusterGrain
{
    private static readonly string[] Shared = ["models/", "model-cards/", "model-names/", StartingWeights.BackboneKey("")];

    public Task<ClusterFacts> DescribeAsync() => Task.FromResult(new ClusterFacts(
        store.Location,
        [.. membership.CurrentSnapshot.Members.Values.Where(silo => silo.Status == SiloStatus.Active).Select(silo => silo.Name).Order(StringComparer.Ordinal)],
        ProgramVersion.Text));

    // A location with a fault still gets an id, so that its submission can list that fault among the others.
    public Task<string> IdentifyAsync(string output) => Task.FromResult(CampaignRecord.IdOf(Planner.Resolve("", output, [])));

    public async Task<CampaignStatus[]> ListCampaignsAsync() => [.. (await campaigns.ListAsync()).Select(record => record.Status).OrderByDescending(status => status.Started)];

    // 'status' lists jobs with campaigns, and must be able to show those as held up while the store is away.
    public async Task<string> ListJobsAsync() => JsonSerializer.Serialize(monitor.Problem is null ? await store.ListJobsAsync() : [], Json.Compact);

    public async Task<Fetched> ReadResultAsync(string campaign, string path)
    {
        var output = (await store.RequireAsync<CampaignRecord>(CampaignRecord.Key(campaign))).Status.Output;
        try
        {
            return await Task.Run(() => new ResultFolder(Locations.OpenTree(output)).Read(path)) is { } bytes ? new Fetched(bytes) : new Fetched(null, Refusal: $"{output} has no file {path}.");
        }
        catch (Exception fault) when (fault is UnusableInputException or UnauthorizedAccessException or IOException)
        {
            return new Fetched(null, Refusal: fault.Message);
        }
    }

    public async Task<Fetched> ReadAsync(string key) => await store.ReadAsync(Permitted(key)) is { } entry ? new Fetched(entry.Bytes, entry.ETag) : new Fetched(null);

    public Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag) => store.SwapAsync(Permitted(key), bytes, expectedETag);

    public async Task<string[]> ListAsync(string folder) => await store.ListAsync(Permitted(folder)).ToArrayAsync();

    private static string Permitted(string key) => Array.Exists(Shared, folder => key.StartsWith(folder, StringComparison.Ordinal))
        ? key
        : throw new UnauthorizedAccessException($"A client has no access to the store's {key}.");
}
