using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Schedules;

/// <summary>Takes a command's orders to its cluster, or else to its store.</summary>
internal sealed class ScheduleClient(Invocation call, ClusterConnection? cluster)
{
    public ClusterConnection? Cluster => cluster;

    public static async Task<ScheduleClient> ForAsync(Invocation call) => new(call, await ClusterFlags.ConnectAsync(call));

    public async Task<IReadOnlyList<ScheduleView>> OrderAsync(ScheduleRequest order)
    {
        var reply = cluster is null
            ? await order.CarryOutAsync(LocalCampaigns.For(call).Store, DateTimeOffset.UtcNow)
            : JsonSerializer.Deserialize<ScheduleReply>(await SendAsync(cluster, order with { Request = order.Request?.Absolute() }), Json.Compact)!;
        return reply.Refusal is null ? reply.Schedules : throw UnusableInputException.Relayed(reply.Refusal);
    }

    // Adding or removing twice would be refused, so those are sent once.
    private Task<string> SendAsync(ClusterConnection to, ScheduleRequest order)
    {
        Task<string> Send() => to.Grains.GetGrain<IScheduleRegistryGrain>(0).OrderAsync(JsonSerializer.Serialize(order, Json.Compact));
        return order.Action is ScheduleAction.Add or ScheduleAction.Remove ? Send().WaitAsync(call.Cancellation) : IcePipelineClient.WithRetriesAsync(Send, call.Cancellation);
    }
}
