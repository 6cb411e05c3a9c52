using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Schedules;

internal enum ScheduleAction
{
    Add,
    List,
    Show,
    Remove,
    Ask,

    /// <summary>Ask for a tick that may drop frames.</summary>
    AskToReplace,
}

/// <param name="Refusal">Why nothing was done.</param>
internal sealed record ScheduleReply(IReadOnlyList<ScheduleView> Schedules, string? Refusal = null);

/// <summary>What a command wants done to a store's schedules, by itself or by a silo that has the store.</summary>
internal sealed record ScheduleRequest(ScheduleAction Action, string Name = "", string Cron = "", CampaignRequest? Request = null)
{
    public async Task<ScheduleReply> CarryOutAsync(IStore store, DateTimeOffset now)
    {
        var registry = new ScheduleRegistry(store);
        try
        {
            List<ScheduleRecord> schedules = Action switch
            {
                ScheduleAction.Add => [await registry.AddAsync(Name, Cron, Request!, now)],
                ScheduleAction.Show => [await registry.RequireAsync(Name)],
                ScheduleAction.Remove => [await registry.RemoveAsync(Name)],
                ScheduleAction.Ask or ScheduleAction.AskToReplace => [await registry.AskAsync(Name, Action == ScheduleAction.AskToReplace)],
                _ => await registry.ListAsync(),
            };
            return new(await Task.WhenAll(schedules.Select(schedule => ScheduleView.OfAsync(schedule, store, now))));
        }
        catch (UnusableInputException fault)
        {
            return new([], fault.Message);
        }
    }
}
