namespace IcePipeline.Contracts;

/// <summary>Adds, lists and removes a cluster's schedules for clients, one order at a time. The key is 0.</summary>
[Alias("schedule-book")]
internal interface IScheduleRegistryGrain : IGrainWithIntegerKey
{
    /// <summary>From a ScheduleOrder to a ScheduleReply, both as JSON.</summary>
    Task<string> OrderAsync(string order);
}
