using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Campaign;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Silo.Serving;
using IcePipeline.Silo.Telemetry;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Runtime.Placement;

namespace IcePipeline.Silo.Api.Cluster;

/// <summary>The silo that answers.</summary>
/// <param name="State">joining, ready or draining.</param>
/// <param name="Roots">Where campaigns may be read and written.</param>
/// <param name="WaitingFor">Why it cannot work, if its store is away.</param>
internal sealed record ServerView(
    string State, string ProgramVersion, string Store, IReadOnlyList<string> Roots, IReadOnlyList<string> ReadRoots, bool NeedsToken, string? WaitingFor);

internal sealed record WorkerView(string Device, long ShardsTaken, IReadOnlyList<ShardInHand> InHand);

/// <param name="Gateway">Where clients reach it.</param>
/// <param name="Answers">False if it did not tell its figures in time, which are then null.</param>
/// <param name="CpuPercent">Of all the cores that it may use.</param>
/// <param name="WaitingFor">Why it cannot work, if its store is away.</param>
internal sealed record SiloView(
    string Gateway, SiloStatus Status, bool IsThisOne, bool Answers, double? CpuPercent, long? MemoryBytes, int? Grains, IReadOnlyList<WorkerView> Workers, string? WaitingFor);

internal static class ClusterRoutes
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(0.8);

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/server", Describe).WithTags("Cluster").Named("GetServer", "This silo's state, version, store and roots.");
        api.MapGet("/silos", ListAsync).WithTags("Cluster").Named("ListSilos", "The cluster's silos, and what each of their workers has in hand.");
        api.MapGet("/progress", GetProgressAsync).WithTags("Cluster").Named("GetProgress", "The frames that the whole cluster has left to trace, its speed, and when it will be done.");
        api.MapGet("/metrics", GetMetricsAsync).WithTags("Cluster")
            .Named("ListMetrics", "This silo's metrics over the last half hour, or their points later than 'since'. With 'cluster=true', those of all silos.");
    }

    private static ServerView Describe(SiloLink silo, IStore store, Roots roots, WebSettings settings) =>
        new(silo.State, ProgramVersion.Text, store.Location, roots.Writable, roots.ReadOnly, settings.Token is not null, silo.WaitingFor);

    private static async Task<ClusterProgress> GetProgressAsync(CampaignQueries campaigns, TimeProvider time) =>
        ClusterProgress.Of((await campaigns.ListAsync()).Where(record => record.OnCluster).Select(record => record.Status), time.GetUtcNow());

    private static async Task<IReadOnlyList<MetricSeries>> GetMetricsAsync(SiloLink silo, DateTimeOffset? since = null, bool cluster = false)
    {
        var own = silo.Services.GetRequiredService<ILocalSiloDetails>();
        var others = silo.Services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Members.Values
            .Where(member => cluster && silo.State == "ready" && member.Status == SiloStatus.Active && !member.SiloAddress.Equals(own.SiloAddress));
        var histories = await Task.WhenAll(others.Select(async member => (member.Name, await ReadMetricsAsync(silo.Grains, member.SiloAddress, since ?? default))));
        return ClusterMetrics.Merge([(own.Name, silo.Services.GetRequiredService<MetricHistory>().Read(since ?? default)), .. histories]);
    }

    private static async Task<IReadOnlyList<MetricSeries>> ReadMetricsAsync(IGrainFactory grains, SiloAddress address, DateTimeOffset since)
    {
        try
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, address);
            var json = await grains.GetGrain<IMetricHistoryGrain>(address.ToParsableString()).ReadAsync(since).WaitAsync(MetricHistory.Interval);
            return JsonSerializer.Deserialize<MetricSeries[]>(json, Json.Compact)!;
        }
        catch (Exception fault) when (PassingFaults.Includes(fault))
        {
            // The Cluster page shows that the silo does not answer.
            return [];
        }
    }

    // A silo that was restarted at the same address hides its dead predecessors.
    private static async Task<IReadOnlyList<SiloView>> ListAsync(SiloLink silo)
    {
        var (grains, own) = (silo.Grains, silo.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress);
        var members = silo.Services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Members.Values
            .OrderByDescending(member => member.SiloAddress.Generation).DistinctBy(member => member.Name)
            .OrderBy(member => member.Status == SiloStatus.Dead).ThenBy(member => member.Name, StringComparer.Ordinal);
        return await Task.WhenAll(members.Select(async member =>
        {
            var silent = new SiloView(member.Name, member.Status, member.SiloAddress.Equals(own), Answers: false, null, null, null, [], null);
            try
            {
                return member.Status == SiloStatus.Active ? await AskAsync(grains, member.SiloAddress, silent).WaitAsync(AnswerTimeout) : silent;
            }
            catch (Exception fault) when (PassingFaults.Includes(fault))
            {
                return silent;
            }
        }));
    }

    private static async Task<SiloView> AskAsync(IGrainFactory grains, SiloAddress address, SiloView silo)
    {
        var management = grains.GetGrain<IManagementGrain>(0);
        var figures = (await management.GetRuntimeStatistics([address]))[0];
        var (type, workers) = (grains.GetGrain<IGpuWorkerGrain>("any").GetGrainId().Type, new List<WorkerView>());
        foreach (var grain in (await management.GetDetailedGrainStatistics(hostsIds: [address])).Where(grain => grain.GrainId.Type == type))
        {
            var report = await grains.GetGrain<IGpuWorkerGrain>(grain.GrainId).DescribeAsync();
            silo = silo with { WaitingFor = report.WaitingFor };
            workers.Add(new WorkerView(grain.GrainId.Key.ToString().Split('/')[^1], report.ShardsTaken, report.InHand));
        }

        return silo with
        {
            Answers = true,
            CpuPercent = Math.Round(figures.EnvironmentStatistics.FilteredCpuUsagePercentage, 1),
            MemoryBytes = figures.EnvironmentStatistics.RawMemoryUsageBytes,
            Grains = figures.ActivationCount,
            Workers = [.. workers.OrderBy(worker => worker.Device, StringComparer.Ordinal)],
        };
    }
}
