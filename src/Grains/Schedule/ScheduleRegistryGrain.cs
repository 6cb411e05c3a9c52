using System.Text.Json;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Schedule;

internal sealed class ScheduleRegistryGrain(IStore store, TimeProvider time) : Grain, IScheduleRegistryGrain
{
    public async Task<string> OrderAsync(string order) => JsonSerializer.Serialize(
        await Task.Run(() => JsonSerializer.Deserialize<ScheduleRequest>(order, Json.Compact)!.CarryOutAsync(store, time.GetUtcNow())), Json.Compact);
}
