using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Campaigns;

/// <param name="Cron">When to look whether the model or the input has changed, in UTC.</param>
internal sealed record NewSchedule(string Name, string Cron, CampaignRequest Request);

internal static class ScheduleRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var schedules = api.MapGroup("/schedules").WithTags("Schedules");
        schedules.MapGet("", ListAsync).Named("ListSchedules", "Every schedule, with its state and its next tick.");
        schedules.MapPost("", AddAsync).Named("AddSchedule", "Keep a result up to date with its model's name and its input.");
        schedules.MapPost("/{name}/run", RunAsync)
            .Named("RunSchedule", "Take a tick now. It runs a campaign only if something has changed. With 'replace', frames that the input has lost are dropped.");
        schedules.MapDelete("/{name}", RemoveAsync).Named("RemoveSchedule", "Remove a schedule. Its results stay.");
    }

    private static async Task<IReadOnlyList<ScheduleView>> ListAsync(IStore store, TimeProvider time) =>
        Schedules(await new ScheduleRequest(ScheduleAction.List).CarryOutAsync(store, time.GetUtcNow()));

    private static Task<ScheduleView> AddAsync(NewSchedule schedule, SiloLink silo) =>
        OrderAsync(new ScheduleRequest(ScheduleAction.Add, schedule.Name, schedule.Cron, schedule.Request.Checked().Absolute()), silo);

    private static Task<ScheduleView> RemoveAsync(string name, SiloLink silo) => OrderAsync(new ScheduleRequest(ScheduleAction.Remove, name), silo);

    private static async Task<ScheduleView> RunAsync(string name, SiloLink silo, bool replace = false)
    {
        var schedule = await OrderAsync(new ScheduleRequest(replace ? ScheduleAction.AskToReplace : ScheduleAction.Ask, name), silo);
        await silo.Grains.GetGrain<IScheduleGrain>(schedule.Name).WakeAsync();
        return schedule;
    }

    private static async Task<ScheduleView> OrderAsync(ScheduleRequest order, SiloLink silo)
    {
        var reply = await silo.Grains.GetGrain<IScheduleRegistryGrain>(0).OrderAsync(JsonSerializer.Serialize(order, Json.Compact));
        return Schedules(JsonSerializer.Deserialize<ScheduleReply>(reply, Json.Compact)!)[0];
    }

    private static IReadOnlyList<ScheduleView> Schedules(ScheduleReply reply) => reply.Refusal is null ? reply.Schedules : throw UnusableInputException.Relayed(reply.Refusal);
}
