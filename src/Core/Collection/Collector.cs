using IcePipeline.Contracts;
using IcePipeline.Plans;
using IcePipeline.Schedules;
using IcePipeline.Storage;

namespace IcePipeline.Collection;

internal sealed record Amount(long Entries = 0, long Bytes = 0)
{
    public Amount Plus(long bytes) => new(Entries + 1, Bytes + bytes);
}

/// <param name="Freed">In a dry run, what would be.</param>
/// <param name="InGrace">Not needed, but not yet for long enough.</param>
/// <param name="Postponed">Ready to go, but for <paramref name="Running"/>.</param>
/// <param name="Running">Campaigns that were running, or began meanwhile.</param>
internal sealed record Collected(bool DryRun, Amount Freed, Amount InGrace, Amount Postponed, long NeededEntries, IReadOnlyList<string> Running, IReadOnlyList<string> GoneResults);

/// <summary>Removes entries that nothing has needed for a grace period, of only those kinds that can be computed again from the frames.</summary>
/// <param name="campaigns">The store's campaigns, with those whose process died told from those that run.</param>
internal sealed class Collector(IStore store, Func<Task<IReadOnlyList<CampaignStatus>>> campaigns, TimeProvider time, TimeSpan grace, bool dryRun)
{
    private const int Folders = 256;
    private static readonly string[] Kinds = ["picked", "inferred", "frames"];

    private readonly SortedSet<string> running = new(StringComparer.Ordinal);
    private Amount freed = new(), inGrace = new(), postponed = new();
    private long needed;

    public async Task<Collected> CollectAsync(Action<int, int> progress, CancellationToken cancellation)
    {
        var (known, needs) = (await campaigns(), new Needs(store, cancellation));
        running.UnionWith(known.Where(status => status.Running).Select(status => status.Campaign));
        foreach (var status in known)
        {
            await needs.AddAsync(await store.RequireAsync<CampaignRecord>(CampaignRecord.Key(status.Campaign), cancellation));
        }

        foreach (var schedule in await new ScheduleBook(store).ListAsync(cancellation))
        {
            await needs.AddAsync(schedule);
        }

        for (var folder = 0; folder < Folders; folder++)
        {
            progress(folder, Folders);
            await CollectAsync($"{folder:x2}", needs, known, cancellation);
        }

        return new Collected(dryRun, freed, inGrace, postponed, needed, [.. running], needs.GoneResults);
    }

    // A store does not say when an entry was last used, so gc notes when it first found each one unneeded.
    private async Task CollectAsync(string folder, Needs needs, IReadOnlyList<CampaignStatus> known, CancellationToken cancellation)
    {
        var (key, now, marks) = ($"gc/marks/{folder}", time.GetUtcNow(), new Dictionary<string, Mark>());
        var earlier = await store.GetAsync<Dictionary<string, Mark>>(key, cancellation);
        await foreach (var entry in Kinds.ToAsyncEnumerable().SelectMany(kind => store.ListAsync($"{kind}/{folder}/", cancellation)))
        {
            if (needs.Contains(entry))
            {
                needed++;
                continue;
            }

            marks[entry] = earlier?.GetValueOrDefault(entry) ?? new Mark(now, (await store.ReadAsync(entry, cancellation))?.Bytes.Length ?? 0);
            inGrace = now - marks[entry].Since < grace ? inGrace.Plus(marks[entry].Bytes) : inGrace;
        }

        var ripe = new Queue<string>(marks.Keys.Where(entry => now - marks[entry].Since >= grace));
        while (ripe.Count > 0 && running.Count == 0)
        {
            await (dryRun ? RemoveAsync(ripe, marks, time.GetTimestamp(), cancellation) : TakeTurnAsync(ripe, marks, known, cancellation));
        }

        postponed = ripe.Aggregate(postponed, (sum, entry) => sum.Plus(marks[entry].Bytes));
        if (!dryRun && (marks.Count > 0 || earlier is not null))
        {
            await (marks.Count > 0 ? store.PutAsync(key, marks, cancellation) : store.DeleteAsync(key, cancellation));
        }
    }

    // Until a run has read all its input, it may reuse any entry at all. So nothing goes once a campaign has stirred.
    private async Task TakeTurnAsync(Queue<string> ripe, Dictionary<string, Mark> marks, IReadOnlyList<CampaignStatus> known, CancellationToken cancellation)
    {
        await SweepGate.WaitAsync(store, time, cancellation);
        var start = time.GetTimestamp();
        if (await SweepGate.TryShutAsync(store, cancellation) is not { } gate)
        {
            return;
        }

        try
        {
            running.UnionWith((await campaigns()).Except(known).Select(status => status.Campaign));
            if (running.Count == 0 && time.GetElapsedTime(start) >= SweepGate.Turn)
            {
                throw new IOException($"{store.Location} answers too slowly for entries to be removed safely. Try again later.");
            }

            await RemoveAsync(ripe, marks, start, cancellation);
        }
        finally
        {
            await SweepGate.OpenAsync(store, gate);
        }
    }

    private async Task RemoveAsync(Queue<string> ripe, Dictionary<string, Mark> marks, long start, CancellationToken cancellation)
    {
        while (running.Count == 0 && time.GetElapsedTime(start) < SweepGate.Turn && ripe.TryDequeue(out var entry))
        {
            await (dryRun ? Task.CompletedTask : store.DeleteAsync(entry, cancellation));
            freed = freed.Plus(marks[entry].Bytes);
            marks.Remove(entry);
        }
    }

    private sealed record Mark(DateTimeOffset Since, long Bytes);
}
