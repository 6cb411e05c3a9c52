namespace IcePipeline.Grains;

/// <summary>A grain whose long work is a background loop, which a reminder takes up again if its silo is lost.</summary>
internal abstract class LoopGrain(SiloRole role, TimeProvider time) : Grain, IRemindable, IDisposable
{
    private const string Reminder = "resume";

    private readonly CancellationTokenSource leaving = new();
    private CancellationTokenSource cancelled = new();
    private Task running = Task.CompletedTask;

    /// <summary>Returns when the work's end is recorded. If <paramref name="leaving"/> comes first, it is left for the reminder to wake.</summary>
    protected delegate Task Loop(CancellationToken cancelled, CancellationToken leaving);

    protected SiloRole Role => role;

    protected TimeProvider Time => time;

    protected string Id => this.GetPrimaryKeyString();

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        await ResumeAsync();
        if (running.IsCompleted && await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await leaving.CancelAsync();
        await Task.WhenAny(running).WaitAsync(cancellationToken);
    }

    public void Dispose()
    {
        leaving.Dispose();
        cancelled.Dispose();
    }

    /// <summary>Launches the loop if the store says that the work is under way, and none runs here.</summary>
    protected abstract Task ResumeAsync();

    /// <summary>Call it before the work is recorded. The reminder's calls also keep the grain from being collected while the loop runs.</summary>
    protected Task RemindAsync() => this.RegisterOrUpdateReminder(Reminder, role.LeaseTerm / 2, role.LeaseTerm / 2);

    protected void Launch(Loop loop)
    {
        cancelled.Dispose();
        cancelled = new CancellationTokenSource();
        var (cancel, leave) = (cancelled.Token, leaving.Token);
        running = Task.Run(() => loop(cancel, leave));
    }

    /// <summary>Waits a few seconds for the loop to record its end.</summary>
    protected async Task CancelLoopAsync()
    {
        await cancelled.CancelAsync();
        await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(5), time));
    }
}
