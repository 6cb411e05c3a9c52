using System.Text.Json;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Viewing;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Corrections;

/// <summary>A transect as some corrections make it, and what each of them did.</summary>
internal sealed record Redated(DatedTransect Transect, IReadOnlyList<CorrectionHit> Hits);

/// <summary>
/// Dates a finished transect again while a person corrects it. It holds the transect's traced frames, infers nothing and writes nothing.
/// It sees no other transect and no other flight, so years that came from those are missing until the campaign is run again.
/// </summary>
internal sealed class Redating
{
    private readonly SegmentInput _input;
    private readonly TransectRecord _record;
    private readonly CorrectionLog _log;
    private readonly int _number;

    private Redating(SegmentInput input, TransectRecord record, CorrectionLog log, int number) => (_input, _record, _log, _number) = (input, record, log, number);

    /// <summary>About how much memory it holds.</summary>
    public long Bytes => _input.Frames.Sum(frame => 3L * frame.Frame.Outline.Preview.Length);

    public static bool Supports(string task) => task == "layers";

    /// <param name="request">The campaign's, for the files of density and climate that it names.</param>
    /// <exception cref="UnusableInputException">The transect's files or its stored frames are absent, or it is not of snow layers.</exception>
    public static async Task<Redating> OpenAsync(IFileTree result, string transect, IStore store, CampaignRequest request)
    {
        var record = TransectRecord.Read(result, transect);
        var (plan, place) = (record.Plan.Deserialize<Plan>(Json.Compact)!, ResultDocuments.Read<Place>(result, ResultFolder.PathOf(transect, TransectFiles.Document))!);
        if (!Supports(plan.Method.Name))
        {
            throw new UnusableInputException($"{transect} is not of snow layers, and only those can be corrected.");
        }

        var frames = new SegmentFrame[record.Frames.Count];
        await Parallel.ForAsync(0, frames.Length, async (at, cancellation) => frames[at] = await ReadAsync(store, plan, record.Frames[at], cancellation));
        var input = new SegmentInput(place.Segment, frames, plan.Transects with { LengthKm = double.PositiveInfinity }, plan.Firn, FirnPlanner.Field(request.Firn, plan.Firn, []))
        {
            Counts = new CountCache { Threads = Environment.ProcessorCount },
        };
        return new Redating(input, record, new CorrectionLog(result), place.Number);
    }

    public Redated Date(IEnumerable<KeptCorrection> active)
    {
        var reaching = SegmentCorrections.Select(active.Select(kept => kept.Correction), _input.Id, [.. _record.Frames.Select(frame => frame.Id)]);
        var input = _input with { Corrections = new SegmentCorrections(_input.Id, reaching, _log.ReadLayerFile) };
        var stitched = TransectAssembler.Assemble(input.Id, input.Frames.Select(frame => PickCorrections.Apply(frame, input.Corrections)), input.Transects).Single();
        var dated = SegmentDating.Date(input, [CutAsRecorded(stitched)]).Transects.Single();
        return new Redated(dated, input.Corrections.Hits);
    }

    private static async Task<SegmentFrame> ReadAsync(IStore store, Plan plan, FrameSpan span, CancellationToken cancellation)
    {
        foreach (var side in FrameOutcome.SmallerTiles.Cast<int?>().Prepend(null))
        {
            var results = new FrameResults(store, plan, FrameOutcome.ResultIdOf(span.InputDigest, side));
            if (await results.IsTracedAsync(cancellation) && await results.ReadTracedAsync(cancellation) is var frame)
            {
                return frame.Outline.Power is not null
                    ? new SegmentFrame(span.Id, FrameName.Parse($"{span.Id}.mat").Number, span.InputDigest, frame)
                    : throw new UnusableInputException("An earlier version made this result, and did not keep the echo's power. Run the campaign again to correct it here.");
            }
        }

        throw new UnusableInputException($"The store no longer has the picks of {span.Id}. Running the campaign again brings them back.");
    }

    /// <summary>The transect may begin and end within a frame, and its distances count from the start of the segment.</summary>
    private Transect CutAsRecorded(Transect stitched)
    {
        var spans = _record.Frames.ToDictionary(span => span.Id);
        var shift = 1000 * (_record.StartKm ?? 0) - stitched.Pieces[0].AlongMetres[_record.Frames[0].FirstTrace];
        var pieces = stitched.Pieces.Select(piece => piece with
        {
            FirstTrace = Math.Max(piece.FirstTrace, spans[piece.Source.Id].FirstTrace),
            EndTrace = Math.Min(piece.EndTrace, spans[piece.Source.Id].FirstTrace + spans[piece.Source.Id].Traces),
            AlongMetres = Array.ConvertAll(piece.AlongMetres, metres => metres + shift),
        });
        return stitched with { Number = _number, Pieces = [.. pieces] };
    }

    private sealed record Place(string Segment, int Number);
}
