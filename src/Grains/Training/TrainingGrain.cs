using System.Text.Json;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Jobs;

namespace IcePipeline.Grains.Training;

internal sealed class TrainingGrain(JobServices services) : JobGrain<JobRecord>(services), ITrainingGrain
{
    protected override string RecordKey => JobRecord.Key(Id);

    public Task SubmitAsync(string request) =>
        LiveRecord is { Running: true } ? Task.CompletedTask : StartAsync(NewRun(JsonSerializer.Deserialize<TrainingRequest>(request, Json.Compact)!));

    public async Task<string?> GetStatusAsync() => ToJson((await GetCurrentAsync())?.Status);

    public async Task<string?> GetRecordAsync() => ToJson(await GetCurrentAsync());

    public Task CancelAsync() => CancelJobAsync();

    protected override Job<JobRecord> CreateJob(JobRecord record, bool resumed) => new TrainingRun(Id, record, Services);

    // The labelled files may have changed, so it starts again. Examples and checkpoints are in the store by content.
    protected override JobRecord PrepareToResume(JobRecord record) => NewRun(record.Request) with { Started = record.Started };

    private static string? ToJson<T>(T? value) => value is null ? null : JsonSerializer.Serialize(value, Json.Compact);

    private JobRecord NewRun(TrainingRequest request)
    {
        var now = Services.Time.GetUtcNow();
        return new JobRecord(RunKeys.NewRun(Id), request, new TrainingStatus(TrainingPhase.Listing)) { Started = now, Updated = now };
    }
}
