using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Schedules;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Schedule;

internal sealed class ScheduleBookGrain(IStore store, TimeProvider time) : Grain, IScheduleBookGrain
{
    public async Task<string> OrderAsync(string order) => JsonSerializer.Serialize(
        await Task.Run(() => JsonSerializer.Deserialize<ScheduleOrder>(order, Json.Compact)!.CarryOutAsync(store, time.GetUtcNow())), Json.Compact);
}
