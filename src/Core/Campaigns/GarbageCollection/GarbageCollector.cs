using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.GarbageCollection;

internal sealed record Amount(long Entries = 0, long Bytes = 0)
{
    public Amount Plus(long bytes) => new(Entries + 1, Bytes + bytes);
}

/// <param name="Freed">In a dry run, what would be.</param>
/// <param name="InGrace">Not needed, but not yet for long enough.</param>
/// <param name="Postponed">Ready to go, but for <paramref name="Running"/>.</param>
/// <param name="Running">Campaigns and training jobs that were running, or began meanwhile.</param>
internal sealed record Collected(bool DryRun, Amount Freed, Amount InGrace, Amount Postponed, long NeededEntries, IReadOnlyList<string> Running, IReadOnlyList<string> GoneResults);

/// <summary>Removes entries that nothing has needed for a grace period, of only those kinds that can be computed again.</summary>
/// <param name="campaigns">The store's campaigns, with those whose process died told from those that run.</param>
internal sealed class GarbageCollector(IStore store, Func<Task<IReadOnlyList<CampaignStatus>>> campaigns, TimeProvider time, TimeSpan grace, bool dryRun)
{
    private const int Folders = 256;

    private Amount freed = new(), inGrace = new(), postponed = new();
    private long needed;

    public async Task<Collected> CollectAsync(Action<int, int> progress, CancellationToken cancellation)
    {
        var (known, jobs, needs) = (await campaigns(), await store.ListJobsAsync(), new LiveEntries(store, cancellation));
        foreach (var status in known)
        {
            await needs.AddAsync(await store.RequireAsync<CampaignRecord>(CampaignRecord.Key(status.Campaign), cancellation));
        }

        foreach (var schedule in await new ScheduleRegistry(store).ListAsync(cancellation))
        {
            await needs.AddAsync(schedule);
        }

        var tracing = new Users(
            [.. known.Where(status => status.Running).Select(status => status.Campaign)],
            key => Task.FromResult(needs.Contains(key)),
            async () => (await campaigns()).Except(known).Select(status => status.Campaign));
        var training = new Users(
            [.. jobs.Where(job => job.Running).Select(job => job.Job)],
            new LiveTrainingEntries(store, jobs, cancellation).ContainsAsync,
            async () => (await store.ListJobsAsync()).ExceptBy(jobs.Select(job => (job.Job, job.Started)), job => (job.Job, job.Started)).Select(job => job.Job));
        for (var number = 0; number < Folders; number++)
        {
            progress(number, Folders);
            var folder = $"{number:x2}";
            await CollectAsync(folder, [$"picked/{folder}/", $"inferred/{folder}/", $"frames/{folder}/"], tracing, cancellation);
            await CollectAsync($"training-{folder}", [$"examples/{folder}/", $"labelled/{folder}/"], training, cancellation);
        }

        await CollectAsync("checkpoints", [LiveTrainingEntries.Checkpoints], training, cancellation);
        return new Collected(dryRun, freed, inGrace, postponed, needed, [.. tracing.Running.Concat(training.Running).Order(StringComparer.Ordinal)], needs.GoneResults);
    }

    // A store does not say when an entry was last used, so gc notes when it first found each one unneeded.
    private async Task CollectAsync(string part, string[] folders, Users users, CancellationToken cancellation)
    {
        var (key, now, marks) = ($"gc/marks/{part}", time.GetUtcNow(), new Dictionary<string, Mark>());
        var earlier = await store.GetAsync<Dictionary<string, Mark>>(key, cancellation);
        await foreach (var entry in folders.ToAsyncEnumerable().SelectMany(folder => store.ListAsync(folder, cancellation)))
        {
            if (await users.NeedAsync(entry))
            {
                needed++;
                continue;
            }

            marks[entry] = earlier?.GetValueOrDefault(entry) ?? new Mark(now, (await store.ReadAsync(entry, cancellation))?.Bytes.Length ?? 0);
            inGrace = now - marks[entry].Since < grace ? inGrace.Plus(marks[entry].Bytes) : inGrace;
        }

        var ripe = new Queue<string>(marks.Keys.Where(entry => now - marks[entry].Since >= grace));
        while (ripe.Count > 0 && users.Running.Count == 0)
        {
            await (dryRun ? RemoveAsync(ripe, marks, time.GetTimestamp(), cancellation) : TakeTurnAsync(ripe, marks, users, cancellation));
        }

        postponed = ripe.Aggregate(postponed, (sum, entry) => sum.Plus(marks[entry].Bytes));
        if (!dryRun && (marks.Count > 0 || earlier is not null))
        {
            await (marks.Count > 0 ? store.PutAsync(key, marks, cancellation) : store.DeleteAsync(key, cancellation));
        }
    }

    // Until a run has read all its input, it may reuse any entry at all. So deleting stops as soon as a campaign or job starts.
    private async Task TakeTurnAsync(Queue<string> ripe, Dictionary<string, Mark> marks, Users users, CancellationToken cancellation)
    {
        await DeletionLock.WaitAsync(store, time, cancellation);
        var start = time.GetTimestamp();
        if (await DeletionLock.TryAcquireAsync(store, cancellation) is not { } gate)
        {
            return;
        }

        try
        {
            users.Running.UnionWith(await users.StirredAsync());
            if (users.Running.Count > 0)
            {
                return;
            }

            if (time.GetElapsedTime(start) >= DeletionLock.MaxHold)
            {
                throw new IOException($"{store.Location} answers too slowly for entries to be removed safely. Try again later.");
            }

            await RemoveAsync(ripe, marks, start, cancellation);
        }
        finally
        {
            await DeletionLock.ReleaseAsync(store, gate);
        }
    }

    private async Task RemoveAsync(Queue<string> ripe, Dictionary<string, Mark> marks, long start, CancellationToken cancellation)
    {
        while (time.GetElapsedTime(start) < DeletionLock.MaxHold && ripe.TryDequeue(out var entry))
        {
            await (dryRun ? Task.CompletedTask : store.DeleteAsync(entry, cancellation));
            freed = freed.Plus(marks[entry].Bytes);
            marks.Remove(entry);
        }
    }

    /// <summary>Those who may reuse some kinds of entry: campaigns, or training jobs.</summary>
    /// <param name="StirredAsync">Names those that have begun or moved since gc first looked.</param>
    private sealed record Users(HashSet<string> Running, Func<string, Task<bool>> NeedAsync, Func<Task<IEnumerable<string>>> StirredAsync);

    private sealed record Mark(DateTimeOffset Since, long Bytes);
}
