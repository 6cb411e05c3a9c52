using IcePipeline.Storage;

namespace IcePipeline.Silo.Serving;

/// <summary>Orleans' reminders as one document of a folder store. There is one for each running campaign and each schedule.</summary>
internal sealed class StoreReminders(IStore store) : IReminderTable
{
    private const string Key = "cluster/reminders";

    public Task StartAsync(CancellationToken cancellationToken = default) => Task.CompletedTask;

    public async Task<ReminderTableData> ReadRows(GrainId grainId) => new((await ReadAsync()).Where(entry => entry.GrainId == grainId));

    // The range is (begin, end] on a ring.
    public async Task<ReminderTableData> ReadRows(uint begin, uint end) => new((await ReadAsync()).Where(entry =>
        entry.GrainId.GetUniformHashCode() is var hash && (begin < end ? hash > begin && hash <= end : hash > begin || hash <= end)));

    public async Task<ReminderEntry?> ReadRow(GrainId grainId, string reminderName) =>
        (await ReadAsync()).FirstOrDefault(entry => entry.GrainId == grainId && entry.ReminderName == reminderName);

    public async Task<string?> UpsertRow(ReminderEntry entry)
    {
        var row = new Row(entry.GrainId.ToString(), entry.ReminderName, entry.StartAt, entry.Period, Guid.NewGuid().ToString("N"));
        await store.UpdateAsync<Row[]>(Key, rows => [.. (rows ?? []).Where(other => (other.Grain, other.Name) != (row.Grain, row.Name)), row]);
        return row.ETag;
    }

    public async Task<bool> RemoveRow(GrainId grainId, string reminderName, string eTag)
    {
        var removed = false;
        await store.UpdateAsync<Row[]>(Key, rows =>
        {
            Row[] kept = [.. (rows ?? []).Where(row => (row.Grain, row.Name, row.ETag) != (grainId.ToString(), reminderName, eTag))];
            removed = kept.Length < rows?.Length;
            return kept;
        });
        return removed;
    }

    public Task TestOnlyClearTable() => store.DeleteAsync(Key);

    private async Task<IEnumerable<ReminderEntry>> ReadAsync() => (await store.GetAsync<Row[]>(Key) ?? []).Select(row =>
        new ReminderEntry { GrainId = GrainId.Parse(row.Grain), ReminderName = row.Name, StartAt = row.Start, Period = row.Period, ETag = row.ETag });

    private sealed record Row(string Grain, string Name, DateTime Start, TimeSpan Period, string ETag);
}
