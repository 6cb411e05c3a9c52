using System.Text.Json;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Plans;
using IcePipeline.Schedules;

namespace IcePipeline.Client.Schedules;

/// <summary>Takes a command's orders to its cluster, or else to its store.</summary>
internal sealed class ScheduleDesk(Invocation call, ClusterConnection? cluster)
{
    public ClusterConnection? Cluster => cluster;

    public static async Task<ScheduleDesk> ForAsync(Invocation call) => new(call, await ClusterFlags.ConnectAsync(call));

    public async Task<IReadOnlyList<ScheduleView>> OrderAsync(ScheduleOrder order)
    {
        var reply = cluster is null
            ? await order.CarryOutAsync(LocalCampaigns.For(call).Store, DateTimeOffset.UtcNow)
            : JsonSerializer.Deserialize<ScheduleReply>(await SendAsync(cluster, order with { Request = order.Request?.Absolute() }), Json.Compact)!;
        return reply.Refusal is null ? reply.Schedules : throw UnusableInputException.Relayed(reply.Refusal);
    }

    // Adding or removing twice would be refused, so those are sent once.
    private Task<string> SendAsync(ClusterConnection to, ScheduleOrder order)
    {
        Task<string> Send() => to.Grains.GetGrain<IScheduleBookGrain>(0).OrderAsync(JsonSerializer.Serialize(order, Json.Compact));
        return order.Action is ScheduleAction.Add or ScheduleAction.Remove ? Send().WaitAsync(call.Cancellation) : IcePipelineClient.PatientlyAsync(Send, call.Cancellation);
    }
}
