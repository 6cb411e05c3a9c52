using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Grains.Queue;
using IcePipeline.Storage;
using IcePipeline.Training.Jobs;

namespace IcePipeline.Grains.Training;

/// <summary>A job's durable state. All that it has achieved is in the store by content, so it resumes by starting again.</summary>
internal sealed record JobRecord(string Run, TrainingRequest Request, TrainingStatus Status)
{
    public static string Key(string job) => $"trainings/{job}";
}

internal sealed class TrainingGrain(IStore store, SiloRole role, TimeProvider time) : Grain, ITrainingGrain, IRemindable, IDisposable
{
    private const string Reminder = "resume";
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource leaving = new();
    private CancellationTokenSource cancelled = new();
    private TrainingRun? run;
    private Task running = Task.CompletedTask;

    private string Id => this.GetPrimaryKeyString();

    public Task SubmitAsync(string request) => run is { Status.Running: true } ? Task.CompletedTask : StartAsync(JsonSerializer.Deserialize<TrainingRequest>(request, Json.Compact)!);

    public async Task<string?> GetStatusAsync() => (run?.Status ?? (await ReadAsync())?.Status) is { } status ? JsonSerializer.Serialize(status, Json.Compact) : null;

    public async Task CancelAsync()
    {
        await ResumeAsync();
        await cancelled.CancelAsync();
        await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(5), time));
    }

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

    private Task<JobRecord?> ReadAsync() => store.GetAsync<JobRecord>(JobRecord.Key(Id));

    private async Task ResumeAsync()
    {
        if (run is null && await ReadAsync() is { Status.Running: true } record)
        {
            await StartAsync(record.Request);
        }
    }

    // The reminder's calls keep the grain from being collected while the loop runs.
    private async Task StartAsync(TrainingRequest request)
    {
        if (await ReadAsync() is { } before)
        {
            await GrainFactory.Queue().WithdrawAsync(before.Run);
        }

        var record = new JobRecord(RunKeys.NewRun(Id), request, new TrainingStatus(TrainingPhase.Listing));
        await this.RegisterOrUpdateReminder(Reminder, ReminderPeriod, ReminderPeriod);
        await store.PutAsync(JobRecord.Key(Id), record);
        cancelled.Dispose();
        cancelled = new CancellationTokenSource();
        var (launched, cancel, leave) = (run = new TrainingRun(Id, record, GrainFactory.Queue(), store, new Patience(role, time), time), cancelled.Token, leaving.Token);
        running = Task.Run(() => launched.RunAsync(cancel, leave));
    }
}
