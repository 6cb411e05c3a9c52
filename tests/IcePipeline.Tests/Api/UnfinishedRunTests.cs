using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Grains;
using IcePipeline.Grains.Aggregator;
using IcePipeline.Grains.Segment;
using IcePipeline.Silo.Api.Results;
using IcePipeline.Storage;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Api;

public sealed class UnfinishedRunTests
{
    private const string Run = "out/1";

    private static readonly CampaignStatus Tracing = new("out", CampaignPhase.Tracing, "in", "out") { Segments = 3 };

    [Fact]
    public async Task Transects_and_quarantined_frames_appear_as_their_segments_end_and_in_their_order()
    {
        using var folder = new TempFolder();
        var store = new FolderStore(folder.Root);
        var unfinished = new UnfinishedRun(store, Run, new FakeTimeProvider());

        await EndSegmentAsync(store, 2);
        var first = await unfinished.ReadAsync(Tracing with { SegmentsAssembled = 1, Frames = new(9, 2, 0, 1) });
        await EndSegmentAsync(store, 0);
        var (transects, quarantined) = await unfinished.ReadAsync(Tracing with { SegmentsAssembled = 2, Frames = new(9, 4, 0, 2) });

        Assert.Equal("t2", Assert.Single(first.Transects).Id);
        Assert.Equal(["t0", "t2"], transects.Select(transect => transect.Id));
        Assert.Equal([new("bad-0.mat", "empty"), new("bad-2.mat", "empty")], quarantined);
    }

    private static async Task EndSegmentAsync(IStore store, int segment)
    {
        var transect = new TransectSummary { Id = $"t{segment}", Segment = "s", LengthKm = 1, Layers = 0, Frames = 2, Traces = 2, Picks = 0, BridgedPicks = 0, MeanConfidence = null, Simulated = true };
        await store.AddAsync(RunKeys.SegmentOutcome(Run, segment), new SegmentOutcome("s", [new("good.mat", Fate.Computed), new($"bad-{segment}.mat", Fate.Quarantined, Cause: "empty")]));
        await store.AddAsync(AggregatorGrain.AssemblyKey(Run, segment), new AssembledSegment([transect], []));
    }
}
