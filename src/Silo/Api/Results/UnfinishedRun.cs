using System.Collections.Concurrent;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Grains;
using IcePipeline.Grains.Aggregator;
using IcePipeline.Grains.Segment;
using IcePipeline.Storage;

namespace IcePipeline.Silo.Api.Results;

/// <summary>Gathers a run's transects and quarantined frames from its working documents. Each is read once, and a large run over several requests.</summary>
internal sealed class UnfinishedRun(IStore store, string run, TimeProvider time)
{
    private static readonly TimeSpan Share = TimeSpan.FromSeconds(0.3);

    private readonly Found<TransectSummary> transects = new();
    private readonly Found<ReportedFile> quarantined = new();
    private readonly Lock turn = new();
    private Task catchingUp = Task.CompletedTask;

    /// <summary>By transect id, where the files of those found so far are staged.</summary>
    public ConcurrentDictionary<string, string> Stages { get; } = [];

    public async Task<(IReadOnlyList<TransectSummary> Transects, IReadOnlyList<ReportedFile> Quarantined)> ReadAsync(CampaignStatus status)
    {
        Task reading;
        lock (turn)
        {
            reading = catchingUp = catchingUp.IsCompleted ? Task.Run(() => CatchUpAsync(status)) : catchingUp;
        }

        await reading;
        return (transects.All, quarantined.All);
    }

    private async Task CatchUpAsync(CampaignStatus status)
    {
        await GatherAsync(transects, status.Segments, () => transects.Segments.Count >= status.SegmentsAssembled, ReadTransectsAsync);
        await GatherAsync(quarantined, status.Segments, () => quarantined.Segments.Values.Sum(files => files.Count) >= status.Frames.Quarantined, async segment =>
            (await store.GetAsync<SegmentOutcome>(RunKeys.SegmentOutcome(run, segment)))?.Files
                .Where(file => file.Fate == Fate.Quarantined).Select(file => new ReportedFile(file.Path, file.Cause!)).ToList());
    }

    private async Task<List<TransectSummary>?> ReadTransectsAsync(int segment)
    {
        var assembled = await store.GetAsync<AssembledSegment>(AggregatorGrain.AssemblyKey(run, segment));
        assembled?.Stages().ToList().ForEach(stage => Stages[stage.Key] = stage.Value);
        return assembled?.Transects;
    }

    private async Task GatherAsync<T>(Found<T> found, int segments, Func<bool> enough, Func<int, Task<List<T>?>> read)
    {
        var start = time.GetTimestamp();
        for (var looked = 0; looked < segments && !enough() && time.GetElapsedTime(start) < Share; looked++)
        {
            var segment = found.Next++ % segments;
            if (!found.Segments.ContainsKey(segment) && await read(segment) is { } items)
            {
                found.Segments[segment] = items;
            }
        }

        found.All = [.. found.Segments.Values.SelectMany(items => items)];
    }

    private sealed class Found<T>
    {
        public SortedDictionary<int, List<T>> Segments { get; } = [];

        public int Next { get; set; }

        public IReadOnlyList<T> All { get; set; } = [];
    }
}
