using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Queue;

/// <summary>The shards that one grain waits for. It checks the store and the queue, so neither a lost report nor a lost queue loses work.</summary>
internal sealed class ShardSet<TAnswer>(string run, string owner, string kind, int segment, IReadOnlyList<object> jobs)
    where TAnswer : class
{
    private const int ReadsAtOnce = 32;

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

        int[] unknown = [.. Enumerable.Range(0, jobs.Count).Where(number => Answers[number] is null).Except(backlog.Numbers)];
        foreach (var numbers in unknown.Chunk(ReadsAtOnce))
        {
            await Task.WhenAll(numbers.Select(async number => Answers[number] = await store.GetAsync<TAnswer>(Shard.AnswerKey(run, owner, number))));
        }

        Shard[] offers = [.. unknown.Where(number => Answers[number] is null)
            .Select(number => new Shard(run, owner, number, kind, JsonSerializer.Serialize(jobs[number], Json.Compact), segment))];
        if (offers.Length > 0)
        {
            await queue.OfferAsync(offers);
        }

        return Array.TrueForAll(Answers, answer => answer is not null);
    }
}
