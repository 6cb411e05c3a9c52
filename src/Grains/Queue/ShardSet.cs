using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Queue;

/// <summary>The shards that one grain waits for. It checks the store and the queue, so neither a lost report nor a lost queue loses work.</summary>
internal sealed class ShardSet<TAnswer>(string run, string owner, string kind, int segment, IReadOnlyList<object> jobs)
    where TAnswer : class
{
    /// <summary>In the order of the jobs; null where there is none yet.</summary>
    public TAnswer?[] Answers { get; } = new TAnswer?[jobs.Count];

    /// <summary>Collects new answers, offers what is neither answered nor queued, and says whether all are in.</summary>
    public async Task<bool> AdvanceAsync(IQueueGrain queue, IStore store)
    {
        var backlog = await queue.GetBacklogAsync(run, owner);
        if (backlog.Failure is not null)
        {
            throw new RunFailedException(backlog.Failure);
        }

        var offers = new List<Shard>();
        foreach (var number in Enumerable.Range(0, jobs.Count).Where(number => Answers[number] is null).Except(backlog.Numbers))
        {
            Answers[number] = await store.GetAsync<TAnswer>(Shard.AnswerKey(run, owner, number));
            if (Answers[number] is null)
            {
                offers.Add(new Shard(run, owner, number, kind, JsonSerializer.Serialize(jobs[number], Json.Compact), segment));
            }
        }

        if (offers.Count > 0)
        {
            await queue.OfferAsync([.. offers]);
        }

        return Array.TrueForAll(Answers, answer => answer is not null);
    }
}
