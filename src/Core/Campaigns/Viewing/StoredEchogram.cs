using System.Text.Json;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Viewing;

/// <summary>Lays a finished transect's frames along its track again, from the previews in the store.</summary>
internal static class StoredEchogram
{
    // One at a time, a blob store's latency would be paid for each of a transect's frames.
    private const int ReadsAtOnce = 16;

    /// <summary>The echogram, or why it is not to be had.</summary>
    public static async Task<(EchogramView? View, string? Absence)> ReadAsync(IStore store, TransectRecord record)
    {
        var (plan, odometer, pieces) = (record.Plan.Deserialize<Plan>(Json.Compact)!, new Odometer(), new List<TransectPiece>());
        var (bytes, shift) = (0L, 0.0);
        await foreach (var (span, outline) in OutlinesAsync(store, plan, record.Frames))
        {
            if (outline is null)
            {
                return (null, $"This store lacks the echogram of {span.Id}. Making the result again from its frames puts it there.");
            }

            if ((bytes += outline.Preview.Length) > OpenTransect.MaxBytes)
            {
                return (null, $"The echogram is over the viewer's limit of {OpenTransect.MaxBytes >> 20} million samples. A smaller --transect-km shows it.");
            }

            var frame = new SegmentFrame(span.Id, FrameName.Parse($"{span.Id}.mat").Number, span.InputDigest, new TracedFrame(outline, []));
            var placed = odometer.Place(frame);
            if (span.FirstTrace < 0 || span.Traces < 1 || span.FirstTrace + span.Traces > placed.AlongMetres.Length)
            {
                return (null, $"The traces that the result names in {span.Id} are not those in the store.");
            }

            // The odometer starts at this transect, and distances at the start of the segment.
            shift = pieces.Count == 0 ? 1000 * (record.StartKm ?? 0) - placed.AlongMetres[span.FirstTrace] : shift;
            pieces.Add(new TransectPiece(frame, span.FirstTrace, span.FirstTrace + span.Traces, [.. placed.AlongMetres.Select(metres => metres + shift)], placed.Located, []));
        }

        var transect = new Transect("", 1, pieces, [], []);
        return (plan.Method.Results.ShowsFlattened ? EchogramView.Flattened(transect) : EchogramView.AsRecorded(transect), null);
    }

    private static async IAsyncEnumerable<(FrameSpan Span, FrameOutline? Outline)> OutlinesAsync(IStore store, Plan plan, IEnumerable<FrameSpan> frames)
    {
        foreach (var spans in frames.Chunk(ReadsAtOnce))
        {
            foreach (var read in spans.Zip(await Task.WhenAll(spans.Select(span => Task.Run(() => OutlineAsync(store, plan, span.InputDigest))))))
            {
                yield return read;
            }
        }
    }

    private static async Task<FrameOutline?> OutlineAsync(IStore store, Plan plan, string digest)
    {
        foreach (var side in FrameOutcome.SmallerTiles.Cast<int?>().Prepend(null))
        {
            if (await new FrameResults(store, plan, FrameOutcome.ResultIdOf(digest, side)).ReadInferredAsync(CancellationToken.None) is { } inferred)
            {
                return inferred.Outline;
            }
        }

        return null;
    }
}
