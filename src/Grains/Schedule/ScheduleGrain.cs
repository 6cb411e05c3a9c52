using IcePipeline.Contracts;
using IcePipeline.Grains.Jobs;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Schedule;

/// <summary>It needs no reminder: <see cref="SchedulePoller"/> calls it for as long as the schedule has work.</summary>
internal sealed class ScheduleGrain(IStore store, TimeProvider time) : BackgroundGrain, IScheduleGrain
{
    public Task<string?> WakeAsync()
    {
        if (BackgroundTask.Exception?.InnerException is { } fault && !Faults.IsPassing(fault))
        {
            // The record still has the work, so the next call takes it up again.
            BackgroundTask = Task.CompletedTask;
            return Task.FromResult<string?>(Faults.Describe(fault));
        }

        if (BackgroundTask.IsCompleted)
        {
            var (name, pass) = (Id, new SchedulePass(GrainFactory, store, time));
            RunInBackground(deactivating => pass.RunAsync(name, deactivating));
        }

        return Task.FromResult<string?>(null);
    }
}
