using System.Diagnostics.Metrics;
using IcePipeline.Campaigns.Telemetry;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Counts the cluster's silos. Every silo gives the same figures, so a loss is told for as long as any is left.</summary>
internal sealed class SiloGauges(IClusterMembershipService membership, IMembershipTable table, TimeProvider time) : BackgroundService
{
    private static readonly TimeSpan Lately = TimeSpan.FromMinutes(15);

    private volatile DateTime[] losses = [];

    /// <summary>When a silo was given up for dead, or null if it lives or left properly. The last vote on a silo that left is its own.</summary>
    public static DateTime? LostAt(MembershipEntry silo) =>
        silo is { Status: SiloStatus.Dead, SuspectTimes: [_, ..] votes } && votes.MaxBy(vote => vote.Item2) is var (voter, when) && !voter.Equals(silo.SiloAddress) ? when : null;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var meter = new Meter(Instruments.Name);
        meter.CreateObservableGauge("icepipe.cluster.silos", Observe, "{silo}", "Silos that are active, and those that were lost in the last 15 minutes.");
        var known = 0;
        while (!stoppingToken.IsCancellationRequested)
        {
            // The table is read only when another silo has died.
            var dead = membership.CurrentSnapshot.Members.Values.Where(silo => silo.Status == SiloStatus.Dead).Aggregate(0, (hash, silo) => hash ^ silo.SiloAddress.GetHashCode());
            if (dead != known && await TryReadLossesAsync(stoppingToken))
            {
                known = dead;
            }

            await Task.Delay(TimeSpan.FromSeconds(1), time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static Measurement<int> Count(string state, int silos) => new(silos, new KeyValuePair<string, object?>("icepipe.state", state));

    private async Task<bool> TryReadLossesAsync(CancellationToken cancellation)
    {
        try
        {
            losses = [.. (await table.ReadAllAsync(cancellation)).Members.Select(row => LostAt(row.Item1)).OfType<DateTime>()];
            return true;
        }
        catch (Exception)
        {
            // Storage is away, and no fault of telemetry's may stop a silo.
            return false;
        }
    }

    private Measurement<int>[] Observe() =>
    [
        Count("active", membership.CurrentSnapshot.Members.Values.Count(silo => silo.Status == SiloStatus.Active)),
        Count("lost", losses.Count(loss => time.GetUtcNow().UtcDateTime - loss < Lately)),
    ];
}
