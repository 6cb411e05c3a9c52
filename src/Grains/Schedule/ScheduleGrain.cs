using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Schedule;

internal sealed class ScheduleGrain(IStore store, TimeProvider time) : Grain, IScheduleGrain, IDisposable
{
    private readonly CancellationTokenSource leaving = new();
    private Task pass = Task.CompletedTask;

    public Task<string?> WakeAsync()
    {
        if (pass.Exception?.InnerException is { } fault && !Faults.IsPassing(fault))
        {
            // The record still has the work, so the next call takes it up again.
            pass = Task.CompletedTask;
            return Task.FromResult<string?>(Faults.Describe(fault));
        }

        if (pass.IsCompleted)
        {
            var (name, grains, leave) = (this.GetPrimaryKeyString(), GrainFactory, leaving.Token);
            pass = Task.Run(() => new SchedulePass(grains, store, time).RunAsync(name, leave));
        }

        return Task.FromResult<string?>(null);
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await leaving.CancelAsync();
        await Task.WhenAny(pass).WaitAsync(cancellationToken);
    }

    public void Dispose() => leaving.Dispose();
}
