using IcePipeline.Campaigns.Corrections;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Grains.Aggregator;

/// <summary>A recording's staged files, and what the campaign needs to know of them.</summary>
/// <param name="Track">Null if it has nothing to show to other flights.</param>
/// <param name="UsesOtherFlights">Whether any neighbour's reflectors matched its own.</param>
internal sealed record WrittenSegment(List<TransectSummary> Transects, ResultPart Part, IReadOnlyList<CorrectionHit> Hits, FlownTrack? Track, bool UsesOtherFlights);

/// <summary>Makes one recording's transects from its stored frames, unless the result folder has those very files.</summary>
internal sealed class SegmentAssembly
{
    private readonly IStore _store;
    private readonly IFileTree _folder;
    private readonly Plan _plan;
    private readonly string _id, _digest;
    private readonly List<(FrameName Name, string Digest, string Result, double? StartMetres)> _frames;
    private readonly List<ResultFrame> _resultFrames;
    private readonly List<Correction> _corrections;

    public SegmentAssembly(IStore store, IFileTree folder, Plan plan, string id, string root, IReadOnlyList<FrameOutcome> frames, RunCorrections corrections)
    {
        (_store, _folder, _plan, _id) = (store, folder, plan, id);
        _frames = [.. frames.Select(frame => (FrameName.Parse($"{root}/{frame.Path}"), frame.Digest!, frame.ResultId(), frame.StartMetres))];
        _resultFrames = [.. frames.Select(frame => ResultFrame.Of(root, frame))];
        _corrections = SegmentCorrections.Select(corrections.Active.Select(kept => kept.Correction), id, _frames.ConvertAll(frame => frame.Name.Id));
        var identities = _frames.Select(frame => new { frame.Name.Id, frame.Name.Number, frame.Name.Season, frame.Name.Radar, frame.Name.Waveform, frame.Result, frame.StartMetres });
        _digest = Digests.OfValues(id, identities, plan, _corrections.Select(correction => correction.Id()), ProgramVersion.Text, ProgramVersion.Build);
    }

    /// <summary>It blocks, so it runs on a work thread.</summary>
    /// <param name="neighbours">The digests of the flights near it. Null until those are known, and the files are then good with any.</param>
    public WrittenSegment Write(DensityField densities, IReadOnlyList<string>? neighbours, CancellationToken cancellation)
    {
        var key = Digests.Key("assembled", _digest);
        var earlier = _store.GetAsync<WrittenSegment>(key, cancellation).GetAwaiter().GetResult();
        var reusable = earlier is not null && Publication.IsReady(_folder, earlier.Part)
            && (earlier.Track is null || _store.ContainsAsync(FlightLineCoding.Key(_digest), cancellation).GetAwaiter().GetResult());
        if (neighbours is null)
        {
            Instruments.CountLookup(AssembleHandler.Name, reusable);
        }

        if (reusable && (neighbours is null || earlier!.Track?.Neighbours.SequenceEqual(neighbours) != false))
        {
            return earlier!;
        }

        // Most flights that pass near each other do not meet, and the files then stay as they are.
        var own = neighbours is [_, ..] ? ReadLine(_digest, cancellation) : null;
        var met = (neighbours ?? []).Where(other => FlightMeeting.Of(own!, ReadLine(other, cancellation)) is not null).ToList();
        var written = reusable && met.Count == 0 && !earlier!.UsesOtherFlights ? earlier : Assemble(densities, met, cancellation);
        written = written with { Track = written.Track is null ? null : written.Track with { Neighbours = neighbours ?? [] } };
        _store.PutAsync(key, written, cancellation).GetAwaiter().GetResult();
        return written;
    }

    // Frames are fetched as the assembler asks for them, so a segment of any length takes the memory of one transect.
    private WrittenSegment Assemble(DensityField densities, List<string> met, CancellationToken cancellation)
    {
        using var timing = Instruments.TimeStage(AssembleHandler.Name);
        var traced = ReadAhead.Of(_frames, async frame =>
        {
            cancellation.ThrowIfCancellationRequested();
            var result = await new FrameResults(_store, _plan, frame.Result).ReadTracedAsync(cancellation);
            return SegmentFrame.Of(frame.Name, frame.Digest, result) with { StartMetres = frame.StartMetres };
        });

        var corrections = new SegmentCorrections(_id, _corrections, new CorrectionLog(_folder).ReadLayerFile);
        var dated = _plan.Method.Results.Assemble(
            new SegmentInput(_id, traced, _plan.Transects, _plan.Firn, densities) { Corrections = corrections, Others = met.Select(other => ReadLine(other, cancellation)) });
        var stage = Digests.OfValues(_digest, met)[..32];
        var (writer, transects) = (new SegmentWriter(new ResultFolder(new StagedTree(_folder, stage)), _plan), new List<TransectSummary>());
        foreach (var transect in dated.Transects)
        {
            cancellation.ThrowIfCancellationRequested();
            using var span = Instruments.Span("transect")?.SetTag("icepipe.segment", _id);
            transects.Add(writer.Write(transect));
            span?.SetTag("icepipe.transect", transects[^1].Id);
        }

        if (dated.Line is not null)
        {
            _store.CreateAsync(FlightLineCoding.Key(_digest), FlightLineCoding.Encode(dated.Line), cancellation).GetAwaiter().GetResult();
        }

        var track = dated.Line is null ? null : new FlownTrack(_id, _digest, FlightMeetings.PlacesOf(dated.Line), []);
        return new WrittenSegment(transects, new ResultPart(_id, stage, _resultFrames, writer.Finish()), corrections.Hits, track, met.Count > 0);
    }

    private FlightLine ReadLine(string digest, CancellationToken cancellation) => FlightLineCoding.Decode(
        _store.ReadAsync(FlightLineCoding.Key(digest), cancellation).GetAwaiter().GetResult()?.Bytes ?? throw _store.Lost(FlightLineCoding.Key(digest)));
}
