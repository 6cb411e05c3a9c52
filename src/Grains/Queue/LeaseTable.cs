using IcePipeline.Campaigns.Telemetry;

namespace IcePipeline.Grains.Queue;

/// <summary>The waiting and the leased shards. Runs take turns, so that a small campaign does not wait behind a large one.</summary>
internal sealed class LeaseTable(TimeProvider time, TimeSpan? term = null)
{
    public const int MaxFailures = 3;
    public static readonly TimeSpan DefaultTerm = TimeSpan.FromSeconds(30);

    private readonly List<RunQueue> turns = [];
    private readonly Dictionary<Guid, (Entry Entry, long Renewed)> leases = [];

    public int Depth => turns.Sum(run => run.Waiting.Count) + leases.Count;

    /// <summary>Of the shard that has waited longest.</summary>
    public TimeSpan Age => turns.SelectMany(run => run.Waiting.UnorderedItems).Select(item => time.GetElapsedTime(item.Element.Since)).DefaultIfEmpty().Max();

    public void Offer(Shard shard)
    {
        if (Find(shard.Run) is not { } run)
        {
            turns.Insert(0, run = new RunQueue(shard.Run));
        }

        if (!run.Open.TryGetValue(shard.Owner, out var numbers))
        {
            run.Open[shard.Owner] = numbers = [];
        }

        if (numbers.Add(shard.Number))
        {
            new Entry(shard, run).Wait(time.GetTimestamp());
        }
    }

    public Backlog BacklogOf(string run, string owner) => new([.. Find(run)?.Open.GetValueOrDefault(owner) ?? []], Find(run)?.Failure);

    public Lease? Lease()
    {
        Expire();
        if (turns.Find(run => run.Waiting.Count > 0 && run.Failure is null) is not { } next)
        {
            return null;
        }

        turns.Remove(next);
        turns.Add(next);
        var (id, entry) = (Guid.NewGuid(), next.Waiting.Dequeue());
        leases[id] = (entry, time.GetTimestamp());
        return new Lease(id, entry.Shard, time.GetElapsedTime(entry.Since));
    }

    public bool IsHeld(Guid lease)
    {
        Expire();
        return leases.ContainsKey(lease);
    }

    public bool Renew(Guid lease)
    {
        var held = IsHeld(lease);
        if (held)
        {
            leases[lease] = (leases[lease].Entry, time.GetTimestamp());
        }

        return held;
    }

    public void Complete(Guid lease)
    {
        if (leases.Remove(lease, out var held))
        {
            var (open, shard) = (held.Entry.Run.Open, held.Entry.Shard);
            if (open[shard.Owner].Remove(shard.Number) && open[shard.Owner].Count == 0)
            {
                open.Remove(shard.Owner);
            }
        }
    }

    public void Release(Guid lease, string? failure)
    {
        if (leases.Remove(lease, out var held))
        {
            if (failure is not null)
            {
                Instruments.CountRetry(RetryReason.Failed);
                held.Entry.Run.Failure ??= ++held.Entry.Failures >= MaxFailures ? failure : null;
            }

            held.Entry.Wait(time.GetTimestamp());
        }
    }

    public void Withdraw(string run)
    {
        turns.RemoveAll(queue => queue.Id == run);
        foreach (var (id, _) in leases.Where(lease => lease.Value.Entry.Shard.Run == run).ToList())
        {
            leases.Remove(id);
        }
    }

    private RunQueue? Find(string run) => turns.Find(queue => queue.Id == run);

    private void Expire()
    {
        foreach (var (id, _) in leases.Where(lease => time.GetElapsedTime(lease.Value.Renewed) >= (term ?? DefaultTerm)).ToList())
        {
            Instruments.CountRetry(RetryReason.Expired);
            Release(id, failure: null);
        }
    }

    private sealed class RunQueue(string id)
    {
        public string Id => id;

        public PriorityQueue<Entry, (int, int)> Waiting { get; } = new();

        public Dictionary<string, HashSet<int>> Open { get; } = [];

        public string? Failure { get; set; }
    }

    private sealed record Entry(Shard Shard, RunQueue Run)
    {
        public int Failures { get; set; }

        public long Since { get; private set; }

        public void Wait(long now)
        {
            Since = now;
            Run.Waiting.Enqueue(this, (Shard.Segment, Shard.Number));
        }
    }
}
