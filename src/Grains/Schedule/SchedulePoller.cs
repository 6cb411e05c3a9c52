using IcePipeline.Campaigns.Schedules;
using IcePipeline.Contracts;
using IcePipeline.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.Schedule;

/// <summary>Wakes the schedules that are due or in mid-run. Every serving silo looks, so it does not matter which of them live.</summary>
internal sealed partial class SchedulePoller(IGrainFactory grains, IStore store, SiloRole role, TimeProvider time, ILogger<SchedulePoller> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(role.SchedulePollInterval, time);
        do
        {
            try
            {
                var due = await (await new ScheduleRegistry(store).ListAsync(stoppingToken)).ToAsyncEnumerable()
                    .Where(async (schedule, _) => await schedule.HasWorkAsync(store, time.GetUtcNow())).ToListAsync(stoppingToken);
                var troubles = await Task.WhenAll(due.Select(schedule => grains.GetGrain<IScheduleGrain>(schedule.Name).WakeAsync())).WaitAsync(stoppingToken);
                troubles.OfType<string>().ToList().ForEach(LogFault);
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                LogFault(fault.Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "A schedule could not go on, and will be tried again: {Cause}")]
    private partial void LogFault(string cause);
}
