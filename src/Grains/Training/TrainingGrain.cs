using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Grains.Queue;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Training.Jobs;

namespace IcePipeline.Grains.Training;

internal sealed class TrainingGrain(IStore store, SiloRole role, TimeProvider time) : LoopGrain(role, time), ITrainingGrain
{
    private TrainingRun? run;

    public Task SubmitAsync(string request) => run is { Status.Running: true } ? Task.CompletedTask : StartAsync(JsonSerializer.Deserialize<TrainingRequest>(request, Json.Compact)!);

    public async Task<string?> GetStatusAsync() => (run?.Status ?? (await store.ReadJobAsync(Id))?.Status) is { } status ? Text(status) : null;

    public async Task<string?> GetRecordAsync() => await store.ReadJobAsync(Id) is { } record ? Text(run is { Status.Running: true } ? record with { Status = run.Status } : record) : null;

    public async Task CancelAsync()
    {
        // The loop may be that of a command beside this cluster.
        if (await store.ReadJobAsync(Id) is { Status.Running: true } record && record.OnCluster != Role.InCluster)
        {
            await store.CreateAsync(CampaignRecord.CancelKey(record.Run), []);
            return;
        }

        await ResumeAsync();
        await CancelLoopAsync();
    }

    protected override async Task ResumeAsync()
    {
        if (run is null && await store.GetAsync<JobRecord>(JobRecord.Key(Id)) is { Status.Running: true } record)
        {
            await StartAsync(record.Request);
        }
    }

    private static string Text<T>(T value) => JsonSerializer.Serialize(value, Json.Compact);

    private async Task StartAsync(TrainingRequest request)
    {
        if (await store.ReadJobAsync(Id) is { } before)
        {
            await GrainFactory.Queue().WithdrawAsync(before.Run);
        }

        var record = new JobRecord(RunKeys.NewRun(Id), request, new TrainingStatus(TrainingPhase.Listing)) { OnCluster = Role.InCluster, Started = Time.GetUtcNow() };
        await RemindAsync();
        await store.PutAsync(JobRecord.Key(Id), record);
        var patience = new Patience(Role, Time);
        run = new TrainingRun(Id, record, GrainFactory.Queue(), store, patience, Time);
        Launch(new JobLoop(Id, record.Run, run, store, patience, Time).RunAsync);
    }
}
