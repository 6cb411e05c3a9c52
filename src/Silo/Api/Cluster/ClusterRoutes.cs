using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Plans;
using IcePipeline.Silo.Serving;
using IcePipeline.Silo.Telemetry;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace IcePipeline.Silo.Api.Cluster;

/// <summary>The silo that answers.</summary>
/// <param name="State">joining, ready or draining.</param>
/// <param name="Roots">Where campaigns may be read and written.</param>
internal sealed record ServerView(string State, string ProgramVersion, string Store, IReadOnlyList<string> Roots, IReadOnlyList<string> ReadRoots, bool NeedsToken);

internal sealed record WorkerView(string Device, long ShardsTaken, IReadOnlyList<ShardInHand> InHand);

/// <param name="Gateway">Where clients reach it.</param>
/// <param name="Answers">False if it did not tell its figures in time, which are then null.</param>
/// <param name="CpuPercent">Of all the cores that it may use.</param>
internal sealed record SiloView(string Gateway, SiloStatus Status, bool IsThisOne, bool Answers, double? CpuPercent, long? MemoryBytes, int? Grains, IReadOnlyList<WorkerView> Workers);

internal static class ClusterRoutes
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.8);

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/server", Describe).WithTags("Cluster").Named("GetServer", "This silo's state, version, store and roots.");
        api.MapGet("/silos", ListAsync).WithTags("Cluster").Named("ListSilos", "The cluster's silos, and what each of their workers has in hand.");
        api.MapGet("/metrics", History).WithTags("Cluster").Named("ListMetrics", "This silo's metrics over the last half hour, or their points later than 'since'.");
    }

    private static ServerView Describe(SiloLink silo, IStore store, Roots roots, WebSettings settings) =>
        new(silo.State, ProgramVersion.Text, store.Location, roots.Writable, roots.ReadOnly, settings.Token is not null);

    private static IReadOnlyList<MetricSeries> History(SiloLink silo, DateTimeOffset? since = null) => silo.Services.GetRequiredService<MetricHistory>().Read(since ?? default);

    // A silo that started anew at the same address stands for its dead forerunners.
    private static async Task<IReadOnlyList<SiloView>> ListAsync(SiloLink silo)
    {
        var (grains, own) = (silo.Grains, silo.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress);
        var members = silo.Services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Members.Values
            .OrderByDescending(member => member.SiloAddress.Generation).DistinctBy(member => member.Name)
            .OrderBy(member => member.Status == SiloStatus.Dead).ThenBy(member => member.Name, StringComparer.Ordinal);
        return await Task.WhenAll(members.Select(async member =>
        {
            var silent = new SiloView(member.Name, member.Status, member.SiloAddress.Equals(own), Answers: false, null, null, null, []);
            try
            {
                return member.Status == SiloStatus.Active ? await AskAsync(grains, member.SiloAddress, silent).WaitAsync(Patience) : silent;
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
